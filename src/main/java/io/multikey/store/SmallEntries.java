package io.multikey.store;

import io.multikey.model.Bytes;
import io.multikey.model.Entry;
import io.multikey.model.Item;

/** Takes small values on the way of a read of outlines, where they cost far less than alone. */
public interface SmallEntries {
  /**
   * Of a value with its name and description. Above this, a cache does better with an object than
   * with a copy for each read.
   */
  int LARGEST = 4096;

  /** The entry as {@link Records#pack} gives it. */
  void accept(long id, byte[] packed);

  /** Passes it on if it can be packed. The item's key and tags do not matter. */
  default void offer(Item item, Bytes value) {
    if (packs(item) && value.size() == item.size()) {
      accept(item.id(), Records.pack(new Entry(item, value)));
    }
  }

  /** An item without its hash may yet change without a new stamp. */
  static boolean packs(Item item) {
    return item.size() + item.details().textBytes() <= LARGEST
        && !item.value().isBlob()
        && item.value().sha256() != null;
  }
}
