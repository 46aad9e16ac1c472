package io.multikey.bench;

import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How much to measure. Without properties it is the tiny form, which only shows that its main parts
 * work.
 *
 * @param only a pattern for the names of the parts to run
 * @param peer the URL of another /v1 server, or empty
 * @param before the runnable jar of an earlier build, or empty
 * @param executable a native one of this build, or empty
 * @param executableBefore and of the earlier build
 */
record Plan(
    List<Integer> sizes,
    int seconds,
    int warmUpSeconds,
    int runs,
    String only,
    String peer,
    int valueMebibytes,
    String before,
    String executable,
    String executableBefore) {
  static Plan fromProperties() {
    return new Plan(
        Stream.of(System.getProperty("benchmark.items", "400").split(","))
            .map(Integer::valueOf)
            .sorted()
            .toList(),
        Integer.getInteger("benchmark.seconds", 1),
        Integer.getInteger("benchmark.warmup", 0),
        Integer.getInteger("benchmark.runs", 1),
        System.getProperty("benchmark.only", "dummy|sqlite|growth|headline-postgres"),
        System.getProperty("benchmark.peer", ""),
        Integer.getInteger("benchmark.value", 4),
        System.getProperty("benchmark.before", ""),
        System.getProperty("benchmark.native", ""),
        System.getProperty("benchmark.nativeBefore", ""));
  }

  boolean includes(String part) {
    return part.matches(only);
  }

  /** For programs that need to warm only their caches, and no compiler. */
  Plan withShortWarmUp() {
    return new Plan(
        sizes,
        seconds,
        Math.min(seconds, warmUpSeconds),
        runs,
        only,
        peer,
        valueMebibytes,
        before,
        executable,
        executableBefore);
  }

  int largest() {
    return sizes.get(sizes.size() - 1);
  }

  /** Warms up, and gives the median of the runs. The function runs for so many seconds. */
  Figure median(IntFunction<Figure> run) {
    return medians(List.of(warm(run))).get(0);
  }

  IntFunction<Figure> warm(IntFunction<Figure> run) {
    if (warmUpSeconds > 0) {
      run.apply(warmUpSeconds);
    }
    return run;
  }

  /** The sides of a ratio take turns, so that a slow minute of the machine slows them all. */
  List<Figure> medians(List<IntFunction<Figure>> sides) {
    List<List<Figure>> rounds =
        Stream.generate(() -> sides.stream().map(side -> side.apply(seconds)).toList())
            .limit(runs)
            .toList();
    return IntStream.range(0, sides.size())
        .mapToObj(side -> middle(rounds.stream().map(round -> round.get(side)).iterator()::next))
        .toList();
  }

  Figure middle(Supplier<Figure> run) {
    return Stream.generate(run)
        .limit(runs)
        .sorted(Comparator.comparing(Figure::value))
        .toList()
        .get(runs / 2);
  }

  /**
   * The time of one call. A quick one is repeated, until each run has taken a fifth of the usual
   * time.
   */
  Figure timed(Runnable call) {
    return median(repeating(call));
  }

  static IntFunction<Figure> repeating(Runnable call) {
    return allowed -> {
      long start = System.nanoTime();
      int calls = 0;
      do {
        call.run();
        calls++;
      } while (System.nanoTime() - start < allowed * 200_000_000L);
      return Figure.of((System.nanoTime() - start) / 1e6 / calls, "ms");
    };
  }

  static double secondsOf(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e9;
  }
}
