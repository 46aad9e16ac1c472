package io.multikey.transfer.rows;

import io.multikey.model.ContentType;
import io.multikey.model.Details;
import io.multikey.model.Digest;
import io.multikey.model.Key;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Value;
import java.time.Instant;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one row says about an item. An absent field leaves that of an existing item alone.
 *
 * @param valueType the content type that suits the value, should the row state none
 */
public record Row(
    Key key,
    TagList tags,
    Details details,
    @Nullable Value value,
    @Nullable ContentType contentType,
    ContentType valueType,
    @Nullable Instant createdAt,
    @Nullable Instant updatedAt,
    @Nullable Instant expiresAt) {

  /** The type of a value that is only there because the row has a URL. */
  public static final ContentType LINK = new ContentType("text/uri-list");

  public Row with(Value kept) {
    return new Row(
        key, tags, details, kept, contentType, valueType, createdAt, updatedAt, expiresAt);
  }

  /**
   * A key from the content, so that a second import finds the row again and no other row does. That
   * must hold across releases, so this never changes. No part can hold the NUL that joins them.
   */
  static Key derivedKey(
      TagList tags, Details details, @Nullable Value value, @Nullable ContentType contentType) {
    String content =
        Stream.of(
                tags.stream().sorted().map(Tag::name).collect(Collectors.joining("\n")),
                details.name(),
                details.description(),
                details.type(),
                contentType,
                value == null ? null : value.sha256())
            .map(part -> Objects.toString(part, ""))
            .collect(Collectors.joining("\0"));
    return new Key(Digest.of(content).toString());
  }
}
