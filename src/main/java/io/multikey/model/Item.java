package io.multikey.model;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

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
    Instant updatedAt,
    @Nullable Instant expiresAt) {
  /** Of the value, in bytes. */
  public long size() {
    return value.size();
  }

  /** The same state of the item, with the same bytes kept in another way. */
  public Item with(ValueRef kept) {
    return new Item(
        id, key, tags, details, contentType, kept, version, createdAt, updatedAt, expiresAt);
  }

  /** The same state without its value, name and description. */
  public Item erased() {
    return new Item(
        id,
        key,
        tags,
        new Details(null, null, details.type()),
        contentType,
        ValueRef.erased(size()),
        version,
        createdAt,
        updatedAt,
        expiresAt);
  }

  public boolean isErased() {
    return value.isErased();
  }

  /** Refuses a state that was erased. */
  public Item whole() {
    if (isErased()) {
      throw new Refusal(
          ErrorCode.GONE,
          "The state that the item "
              + Text.quote(key.text())
              + " got in revision "
              + version.revision()
              + " has been erased");
    }
    return this;
  }
}
