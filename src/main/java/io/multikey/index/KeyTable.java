package io.multikey.index;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds an item's ordinal by its key. Versions of an index share one table and only add to it, so a
 * slot is just a hint: the caller's own rows say whether it is right.
 */
final class KeyTable {
  private static final int MIN_SLOTS = 16;

  /** Each holds an ordinal plus one, or 0 when free. */
  private final int[] slots;

  private final Hasher hasher = new Hasher();
  private int used;

  /** A key that is created and deleted over and over piles up slots in one place. */
  private long steps;

  /** A table with room for half as many keys again. */
  KeyTable(int keys) {
    slots = new int[slotsFor(keys)];
  }

  static long bytesFor(int keys) {
    return (long) Integer.BYTES * slotsFor(keys);
  }

  private static int slotsFor(int keys) {
    return Math.max(MIN_SLOTS, keys * 5 / 2);
  }

  /** The ordinal of the live row with this key, or -1. */
  int find(byte[] key, IntFunction<byte @Nullable []> rows) {
    for (int slot = home(hasher.of(key, 0, key.length));
        slots[slot] != 0;
        slot = (slot + 1) % slots.length) {
      byte[] row = rows.apply(slots[slot] - 1);
      if (row != null && Row.isLive(row) && Row.hasKey(row, key)) {
        return slots[slot] - 1;
      }
    }
    return -1;
  }

  /** Adds the live rows in this range of ordinals. Returns false if the table must be rebuilt. */
  synchronized boolean add(int from, int to, IntFunction<byte[]> rows) {
    // Hashing first leaves a loop so short that the processor waits for many slots at once.
    int[] homes = new int[to - from];
    for (int i = 0; i < homes.length; i++) {
      byte[] row = rows.apply(from + i);
      homes[i] = Row.isLive(row) ? home(Row.hashOfKey(row, hasher)) : -1;
    }
    for (int i = 0; i < homes.length; i++) {
      if (worn()) {
        return false;
      }
      if (homes[i] >= 0) {
        place(homes[i], from + i);
      }
    }
    return true;
  }

  synchronized boolean isWorn() {
    return worn();
  }

  private boolean worn() {
    return used >= slots.length * 3L / 5 || steps > 4L * slots.length + 1000;
  }

  long sizeInBytes() {
    return (long) Integer.BYTES * slots.length;
  }

  private void place(int home, int ordinal) {
    int slot = home;
    while (slots[slot] != 0) {
      steps++;
      slot = (slot + 1) % slots.length;
    }
    slots[slot] = ordinal + 1;
    used++;
  }

  private int home(int hash) {
    return Hasher.home(hash, slots.length);
  }
}
