package io.multikey.testing;

import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/** The seeds of random tests. A failure names its seed, and -Dseed=N replays it. */
public final class Seeds {
  private Seeds() {}

  /** Runs the test with this many fixed seeds; -Dseeds=N runs N times as many. */
  public static void each(int count, Consumer<Random> test) {
    Long only = Long.getLong("seed");
    LongStream seeds =
        only != null
            ? LongStream.of(only)
            : LongStream.rangeClosed(1, count * Long.getLong("seeds", 1));
    seeds.forEach(
        seed -> {
          try {
            // Neighbouring seeds would begin with nearly the same numbers.
            test.accept(new Random(seed * 0x9E3779B97F4A7C15L));
          } catch (AssertionError | RuntimeException e) {
            throw new AssertionError("Failed with -Dseed=" + seed + ": " + e.getMessage(), e);
          }
        });
  }

  public static <T> T pick(Random random, List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
