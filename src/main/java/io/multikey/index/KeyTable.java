package io.multikey.index;

import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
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

  /** Random, so that nobody can choose keys that collide. */
  private final long seed = ThreadLocalRandom.current().nextLong();

  private int used;

  /** A key that is created and deleted over and over piles up slots in one place. */
  private long steps;

  /** A table with room for half as many keys again. */
  KeyTable(int keys) {
    slots = new int[Math.max(MIN_SLOTS, keys * 5 / 2)];
  }

  /** The ordinal of the live row with this key, or -1. */
  int find(byte[] key, IntFunction<byte @Nullable []> rows) {
    for (int slot = home(key); slots[slot] != 0; slot = (slot + 1) % slots.length) {
      byte[] row = rows.apply(slots[slot] - 1);
      if (row != null && Row.isLive(row) && Arrays.equals(Row.key(row), key)) {
        return slots[slot] - 1;
      }
    }
    return -1;
  }

  /** Returns false, and adds nothing, if the table must be rebuilt. */
  synchronized boolean add(byte[] key, int ordinal) {
    if (isWorn()) {
      return false;
    }
    int slot = home(key);
    while (slots[slot] != 0) {
      steps++;
      slot = (slot + 1) % slots.length;
    }
    slots[slot] = ordinal + 1;
    used++;
    return true;
  }

  synchronized boolean isWorn() {
    return used >= slots.length * 3L / 5 || steps > 4L * slots.length + 1000;
  }

  long sizeInBytes() {
    return (long) Integer.BYTES * slots.length;
  }

  private int home(byte[] key) {
    long hash = seed;
    for (byte b : key) {
      hash = (hash ^ b) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> 32;
    }
    return (int) (((hash >>> 33) * slots.length) >>> 31);
  }
}
