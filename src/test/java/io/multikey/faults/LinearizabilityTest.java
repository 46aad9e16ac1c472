package io.multikey.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.faults.Operation.Kind;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** A checker that accepts everything would prove nothing. */
class LinearizabilityTest {
  private static Operation put(int item, String value, long start, long end, String seen) {
    return new Operation(Kind.PUT, item, value, null, start, end, seen);
  }

  private static Operation read(Kind kind, long start, String seen) {
    return new Operation(kind, 0, null, null, start, start + 1, seen);
  }

  private static boolean holds(Operation... history) {
    return Linearizability.holds(List.of(history));
  }

  @Test
  void aStaleReadIsRejectedUnlessItOverlapsTheWrite() {
    assertThat(
            holds(put(0, "a", 0, 1, "201"), put(0, "b", 2, 3, "200"), read(Kind.GET, 4, "200 a")))
        .isFalse();
    assertThat(
            holds(put(0, "a", 0, 1, "201"), put(0, "b", 2, 9, "200"), read(Kind.GET, 4, "200 a")))
        .isTrue();
  }

  @Test
  void aValueMayGoOnlyOnceItIsDueAndOnlyIfItIsStillThere() {
    Operation put = put(0, "a", 0, 1, "201");
    Operation expiry = new Operation(Kind.EXPIRE, 0, "a", null, 10, Operation.NEVER, null);
    assertThat(holds(put, expiry, read(Kind.GET, 12, "404"))).isTrue();
    assertThat(holds(put, expiry, read(Kind.GET, 4, "404"))).isFalse();
    assertThat(holds(put, expiry, put(0, "b", 2, 3, "200"), read(Kind.GET, 12, "404"))).isFalse();
  }

  @Test
  void aRollbackBringsBackTheValueButNotItsEtag() {
    Operation first = put(0, "a", 0, 1, "201");
    Operation second = put(0, "b", 2, 3, "200");
    Operation rollback = new Operation(Kind.ROLL_BACK, 0, null, "a", 4, 5, "200 1");
    assertThat(holds(first, second, rollback, read(Kind.GET, 6, "200 a"))).isTrue();
    assertThat(holds(first, second, rollback, read(Kind.GET, 6, "200 b"))).isFalse();
    assertThat(holds(first, second, rollback, new Operation(Kind.WATCH, 0, null, "a", 6, 7, "304")))
        .isFalse();
  }

  @Test
  void aLostWriteIsRejected() {
    assertThat(holds(put(1, "a", 0, 1, "201"), read(Kind.SEARCH, 2, "200 [-, -]"))).isFalse();
  }

  @Test
  void twoWinnersOfOneCompareAndSetAreRejected() {
    Function<String, Operation> swap =
        value -> new Operation(Kind.COMPARE_AND_SET, 0, value, "a", 2, 5, "200");
    assertThat(holds(put(0, "a", 0, 1, "201"), swap.apply("b"), swap.apply("c"))).isFalse();
  }

  @Test
  void aWriteOfUnknownOutcomeMayApplyLateOrNeverButNotUndoItself() {
    Operation unknown = put(0, "a", 0, Operation.NEVER, null);
    assertThat(holds(unknown, read(Kind.GET, 2, "404"))).isTrue();
    assertThat(holds(unknown, read(Kind.GET, 2, "404"), read(Kind.GET, 4, "200 a"))).isTrue();
    assertThat(holds(unknown, read(Kind.GET, 2, "200 a"), read(Kind.GET_EITHER, 4, "404")))
        .isFalse();
  }
}
