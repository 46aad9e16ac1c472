package io.multikey.model;

import org.jspecify.annotations.Nullable;

/**
 * Names the bytes of a value, so that any number of an item's states can share them.
 *
 * @param sha256 null for a value of the first format that has not been hashed yet
 * @param blob the id under which the bytes are kept in chunks, or {@link #IN_ROW}
 */
public record ValueRef(long size, @Nullable Sha256 sha256, long blob) {
  /** In place of a blob, for bytes that are stored with their item. */
  public static final long IN_ROW = 0;

  public boolean isBlob() {
    return blob != IN_ROW;
  }
}
