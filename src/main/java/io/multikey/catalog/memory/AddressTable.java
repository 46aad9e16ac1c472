package io.multikey.catalog.memory;

/** Addresses under their hashes, in one array with linear probing. No hash may be 0. */
final class AddressTable {
  private static final int FEWEST_SLOTS = 16;

  /** The hash in the high half, and the address in the low. Free is 0. */
  private long[] slots = new long[FEWEST_SLOTS];

  private int size;

  /** The first slot with this hash, or -1. */
  int first(int hash) {
    return next(hash, home(hash) - 1);
  }

  /** The next slot with this hash, or -1. */
  int next(int hash, int after) {
    int slot = following(after);
    while (slots[slot] != 0 && hashOf(slots[slot]) != hash) {
      slot = following(slot);
    }
    return slots[slot] == 0 ? -1 : slot;
  }

  int addressAt(int slot) {
    return (int) slots[slot];
  }

  void add(int hash, int address) {
    if (++size > slots.length / 4 * 3) {
      resize(2 * slots.length);
    }
    place((long) hash << Integer.SIZE | address);
  }

  /** It must be there. Those behind it move up, so that no search ends early. */
  void remove(int hash, int address) {
    int hole = first(hash);
    while (addressAt(hole) != address) {
      hole = next(hash, hole);
    }
    int mask = slots.length - 1;
    for (int slot = following(hole); slots[slot] != 0; slot = following(slot)) {
      if (((slot - home(hashOf(slots[slot]))) & mask) >= ((slot - hole) & mask)) {
        slots[hole] = slots[slot];
        hole = slot;
      }
    }
    slots[hole] = 0;
    size--;
  }

  /** Shrinks if it is mostly free. */
  void trim() {
    if (size < slots.length / 8 && slots.length > FEWEST_SLOTS) {
      resize(Math.max(FEWEST_SLOTS, 4 * Integer.highestOneBit(size)));
    }
  }

  long sizeInBytes() {
    return (long) Long.BYTES * slots.length;
  }

  private void resize(int length) {
    long[] old = slots;
    slots = new long[length];
    for (long entry : old) {
      if (entry != 0) {
        place(entry);
      }
    }
  }

  private void place(long entry) {
    int slot = home(hashOf(entry));
    while (slots[slot] != 0) {
      slot = following(slot);
    }
    slots[slot] = entry;
  }

  private int home(int hash) {
    return (int) ((Integer.toUnsignedLong(hash) * slots.length) >>> Integer.SIZE);
  }

  private int following(int slot) {
    return (slot + 1) & (slots.length - 1);
  }

  private static int hashOf(long entry) {
    return (int) (entry >>> Integer.SIZE);
  }
}
