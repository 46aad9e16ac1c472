package io.multikey.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Searches for one order of a history that fits both the model and real time, after Wing and Gong.
 */
final class Linearizability {
  private record Reached(long done, List<String> state) {}

  private final List<Operation> history;
  private final Set<Reached> deadEnds = new HashSet<>();

  private Linearizability(List<Operation> history) {
    this.history = history;
  }

  static boolean holds(List<Operation> history) {
    assertThat(history).hasSizeLessThan(Long.SIZE);
    return new Linearizability(history).canFinish(0, List.of(Operation.ABSENT, Operation.ABSENT));
  }

  private boolean canFinish(long done, List<String> state) {
    long firstEnd =
        pending(done).mapToLong(i -> history.get(i).end()).min().orElse(Operation.NEVER);
    if (firstEnd == Operation.NEVER) {
      return true;
    }
    // Only what began before every other had ended can come next.
    return deadEnds.add(new Reached(done, state))
        && pending(done)
            .filter(i -> history.get(i).start() <= firstEnd)
            .anyMatch(
                i -> {
                  List<String> next = history.get(i).apply(state);
                  boolean pointless = history.get(i).end() == Operation.NEVER && state.equals(next);
                  return next != null && !pointless && canFinish(done | 1L << i, next);
                });
  }

  private IntStream pending(long done) {
    return IntStream.range(0, history.size()).filter(i -> (done & 1L << i) == 0);
  }
}
