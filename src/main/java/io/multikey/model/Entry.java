package io.multikey.model;

import org.jspecify.annotations.Nullable;

/**
 * An item together with its value.
 *
 * @param value null if it is large, and so has to be read in pieces
 */
public record Entry(Item item, @Nullable Bytes value) {
  /**
   * No entry is made of a state that was erased, so no read can take its lack of bytes for a value.
   */
  public Entry {
    item = item.whole();
  }
}
