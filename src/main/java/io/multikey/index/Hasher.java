package io.multikey.index;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.concurrent.ThreadLocalRandom;

/** Hashes text for a table, with a random seed so that nobody can choose texts that collide. */
final class Hasher {
  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final long seed = ThreadLocalRandom.current().nextLong();
  private final long factor = ThreadLocalRandom.current().nextLong() | 1;

  /** A hash of 31 bits. */
  int of(byte[] bytes, int from, int to) {
    long hash = mix(seed + to - from);
    int i = from;
    for (; i + Long.BYTES <= to; i += Long.BYTES) {
      hash = mix(hash ^ (long) WORD.get(bytes, i));
    }
    long rest = 0;
    for (; i < to; i++) {
      rest = (rest << Byte.SIZE) | (bytes[i] & 0xFF);
    }
    // The fixed factor spreads the bits even if the random one happens to be poor.
    return (int) ((mix(hash ^ rest) * 0x9E3779B97F4A7C15L) >>> 33);
  }

  /** Where a hash belongs in a table of this size. */
  static int home(int hash, int slots) {
    return (int) (((long) hash * slots) >>> 31);
  }

  private long mix(long value) {
    return (value * factor) ^ Math.multiplyHigh(value, factor);
  }
}
