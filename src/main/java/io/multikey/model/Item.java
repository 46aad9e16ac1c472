package io.multikey.model;

import java.time.Instant;

/**
 * Everything about a stored item but its value's bytes.
 *
 * @param id internal; rises with every new item of a section, so it orders items by age
 * @param version of the last write to this item
 */
public record Item(
    long id,
    Key key,
    TagList tags,
    Details details,
    ContentType contentType,
    ValueRef value,
    Version version,
    Instant createdAt,
    Instant updatedAt) {
  /** Of the value, in bytes. */
  public long size() {
    return value.size();
  }

  /** The same state of the item, with the same bytes kept in another way. */
  public Item with(ValueRef kept) {
    return new Item(id, key, tags, details, contentType, kept, version, createdAt, updatedAt);
  }
}
