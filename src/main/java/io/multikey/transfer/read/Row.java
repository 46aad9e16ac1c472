package io.multikey.transfer.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.multikey.model.Bytes;
import io.multikey.model.ContentType;
import io.multikey.model.Details;
import io.multikey.model.Digest;
import io.multikey.model.Key;
import io.multikey.model.TagList;
import io.multikey.transfer.json.Json;
import java.time.Instant;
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
    @Nullable Bytes value,
    @Nullable ContentType contentType,
    ContentType valueType,
    @Nullable Instant createdAt,
    @Nullable Instant updatedAt) {

  static final ContentType LINK = new ContentType("text/uri-list");

  /** A key from the content, so that a second import finds the row again and no other row does. */
  static Key derivedKey(
      TagList tags, Details details, @Nullable Bytes value, @Nullable ContentType contentType) {
    ArrayNode content = Json.texts(tags.stream().sorted().toList());
    content
        .add(details.name())
        .add(details.description())
        .add(details.type())
        .add(contentType == null ? null : contentType.text());
    content.add(value == null ? null : Digest.sha256().digest(value.array()));
    return new Key(Digest.of(new String(Json.toBytes(content), UTF_8)).toString());
  }
}
