package io.multikey.index;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Finds a tag's term by its UTF-8. Two flat arrays stay in the processor's cache, where a map's
 * nodes and strings do not. It only grows; one thread adds at a time, and readers take no lock.
 */
final class TagTable {
  private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(long[].class);
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int HEADER = 2 * Integer.BYTES;

  private final Hasher hasher = new Hasher();

  /** A name's hash in the high half and its place in {@link #names} in the low. Free is 0. */
  private volatile long[] slots = new long[8];

  /** For each tag its term, the length of its name, and the name. */
  private volatile byte[] names = new byte[0];

  private int end;
  private int size;

  /** The term of the name in this range, or -1. */
  int find(byte[] text, int from, int to) {
    int hash = hasher.of(text, from, to);
    long[] table = slots;
    for (int slot = Hasher.home(hash, table.length); ; slot = (slot + 1) & (table.length - 1)) {
      long entry = (long) SLOT.getAcquire(table, slot);
      if (entry == 0) {
        return -1;
      }
      if (hashOf(entry) == hash) {
        byte[] known = names;
        int name = (int) entry;
        if (Arrays.equals(
            known, name, name + (int) INT.get(known, name - Integer.BYTES), text, from, to)) {
          return (int) INT.get(known, name - HEADER);
        }
      }
    }
  }

  /** The name must be new. */
  void add(byte[] text, int from, int to, int term) {
    int name = end + HEADER;
    end = Math.addExact(name, to - from);
    byte[] known = names;
    if (end > known.length) {
      known = Arrays.copyOf(known, Math.max(end, end + end / 2));
    }
    INT.set(known, name - HEADER, term);
    INT.set(known, name - Integer.BYTES, to - from);
    System.arraycopy(text, from, known, name, to - from);
    names = known;
    if (++size > slots.length / 2) {
      grow();
    }
    place(slots, (long) hasher.of(text, from, to) << Integer.SIZE | name);
  }

  private void grow() {
    long[] larger = new long[2 * slots.length];
    for (long entry : slots) {
      if (entry != 0) {
        place(larger, entry);
      }
    }
    slots = larger;
  }

  private static void place(long[] table, long entry) {
    int slot = Hasher.home(hashOf(entry), table.length);
    while (table[slot] != 0) {
      slot = (slot + 1) & (table.length - 1);
    }
    SLOT.setRelease(table, slot, entry);
  }

  private static int hashOf(long entry) {
    return (int) (entry >>> Integer.SIZE);
  }
}
