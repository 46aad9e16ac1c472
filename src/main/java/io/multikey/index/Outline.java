package io.multikey.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.model.Bytes;
import io.multikey.model.Item;
import org.jspecify.annotations.Nullable;

/**
 * What an index needs of an item. A store can read this without building the item, which would take
 * most of the time of a load.
 *
 * @param revision of the last write. An index of earlier states keeps their places here.
 * @param key as UTF-8
 * @param tags as UTF-8, one to a line, since no tag holds a line end
 * @param essence of the content type
 */
public record Outline(
    long id,
    long revision,
    long stamp,
    long updatedMillis,
    Bytes key,
    Bytes tags,
    @Nullable String type,
    @Nullable String searchName,
    String essence,
    long size,
    int textBytes) {
  /** What this takes while a page of it is read. */
  public long weight() {
    return 300L + key.size() + tags.size() + (searchName == null ? 0 : 2L * searchName.length());
  }

  public Outline withRevision(long other) {
    return new Outline(
        id, other, stamp, updatedMillis, key, tags, type, searchName, essence, size, textBytes);
  }

  public static Outline of(Item item) {
    return new Outline(
        item.id(),
        item.version().revision(),
        item.version().stamp(),
        item.updatedAt().toEpochMilli(),
        new Bytes(item.key().text().getBytes(UTF_8)),
        new Bytes(String.join("\n", item.tags().names()).getBytes(UTF_8)),
        item.details().type(),
        item.details().searchName(),
        item.contentType().essence(),
        item.size(),
        item.details().textBytes());
  }
}
