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

  private static final long ERASED = -2;

  static ValueRef erased(long size) {
    return new ValueRef(size, null, ERASED);
  }

  public boolean isBlob() {
    return blob != IN_ROW && blob != ERASED;
  }

  boolean isErased() {
    return blob == ERASED;
  }

  /** Whether the bytes are known to be the same, wherever they are kept. */
  public boolean hasBytesOf(ValueRef other) {
    return sha256 != null && sha256.equals(other.sha256);
  }
}
