package io.multikey.catalog.view;

import io.multikey.model.ContentType;
import io.multikey.model.Details;
import io.multikey.model.Item;
import io.multikey.model.TagList;
import io.multikey.model.Value;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * What a write gives an item.
 *
 * @param value null keeps the item's value, or leaves a new item empty
 */
public record Content(
    TagList tags,
    Details details,
    ContentType contentType,
    @Nullable Value value,
    @Nullable Instant expiresAt) {
  public static final Content BLANK =
      new Content(TagList.EMPTY, Details.NONE, ContentType.BYTES, null, null);

  /** The content that leaves an item as it is. */
  public static Content of(Item item) {
    return new Content(item.tags(), item.details(), item.contentType(), null, item.expiresAt());
  }

  public Content with(TagList newTags) {
    return new Content(newTags, details, contentType, value, expiresAt);
  }

  public Content with(Details newDetails) {
    return new Content(tags, newDetails, contentType, value, expiresAt);
  }

  public Content with(ContentType newType, @Nullable Value newValue) {
    return new Content(tags, details, newType, newValue, expiresAt);
  }

  public Content expiring(@Nullable Instant time) {
    return new Content(
        tags,
        details,
        contentType,
        value,
        time == null ? null : time.truncatedTo(ChronoUnit.MILLIS));
  }
}
