package io.multikey.catalog.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MemoryBudgetTest {
  private static final long MIB = 1 << 20;

  private final MemoryBudget budget = new MemoryBudget(100 * MIB);

  @Test
  void largeWorkLeavesRoomForSmallAndATrifleAlwaysPasses() {
    budget.reserve("large").resize(90 * MIB);
    assertThatThrownBy(() -> budget.reserve("this upload").resize(2 * MIB))
        .hasMessageContaining("no memory for this upload within its budget of 100 MiB");
    assertThat(Stream.generate(() -> budget.reserve("small").tryResize(MIB)).limit(11))
        .containsOnlyOnce(false)
        .endsWith(false);
    assertThat(budget.reserve("trifle").tryResize(1000)).isTrue();
    assertThat(budget.part(0.5).reserve("index").tryResize(1000)).isFalse();
  }

  @Test
  void whatCanLeaveIsAskedInOrderAndOnlyIfThatCouldHelp() {
    List<String> asked = new ArrayList<>();
    for (String name : List.of("first", "second")) {
      Reservation cache = budget.reserve(name);
      cache.resize(40 * MIB);
      budget.onShortage(
          bytes -> {
            asked.add(name + " " + bytes / MIB);
            cache.force(0);
          });
    }
    assertThat(budget.reserve("hopeless").tryResize(91 * MIB)).isFalse();
    assertThat(budget.reserve("work").tryResize(30 * MIB)).isTrue();
    assertThat(asked).containsExactly("first 20");
    assertThat(budget.taken()).isEqualTo(70 * MIB);
  }

  @Test
  void aPartCountsAgainstTheWholeAndAClosedReservationAgainstNothing() {
    MemoryBudget part = budget.part(0.5);
    Reservation index = part.reserve("index");
    assertThat(
            List.of(
                index.tryResize(51 * MIB),
                index.tryResize(50 * MIB),
                budget.reserve("work").tryResize(41 * MIB)))
        .containsExactly(false, true, false);
    index.close();
    index.grow(MIB);
    assertThat(List.of(part.taken(), budget.taken())).containsOnly(0L);
  }
}
