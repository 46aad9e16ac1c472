package io.multikey.catalog.memory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SlabsTest {
  private static final int MIB = 1 << 20;

  private final MemoryBudget budget = new MemoryBudget(64 * MIB);

  /**
   * The live strings take about 3 MiB. Owners 1 and 2 have the same hashes for neighbouring ids.
   */
  @ParameterizedTest
  @ValueSource(ints = {0, 2, 16})
  void aStringIsTheLastThatWasPutAndIsLostOnlyForLackOfRoom(int mebibytes) {
    Slabs slabs = new Slabs((long) mebibytes * MIB, budget);
    Map<List<Long>, byte[]> model = new HashMap<>();
    Random random = new Random(mebibytes);
    int lost = 0;
    for (int step = 0; step < 200_000; step++) {
      long owner = 1 + random.nextInt(2);
      long id = random.nextInt(4000);
      int choice = random.nextInt(20_000);
      if (choice == 0) {
        slabs.removeAll(owner);
        model.keySet().removeIf(key -> key.get(0) == owner);
      } else if (choice < 2000) {
        slabs.remove(owner, id);
        model.remove(List.of(owner, id));
      } else if (choice < 10_000) {
        byte[] string = new byte[random.nextInt(random.nextInt(100) == 0 ? Slabs.LARGEST : 700)];
        random.nextBytes(string);
        slabs.put(owner, id, string);
        model.put(List.of(owner, id), string);
      } else if (slabs.has(owner, id)) {
        assertThat(slabs.get(owner, id)).isNotNull().isEqualTo(model.get(List.of(owner, id)));
      } else if (model.containsKey(List.of(owner, id))) {
        lost++;
      }
    }
    assertThat(lost == 0).isEqualTo(mebibytes == 16);
    assertThat(budget.taken()).isLessThanOrEqualTo((long) Math.min(mebibytes, 8) * MIB);
  }

  @Test
  void whatIsReadOutlivesAScan() {
    Slabs slabs = new Slabs(4 * MIB, budget);
    for (long id = 0; id < 50_000; id++) {
      slabs.put(1, id, new byte[500]);
      assertThat(slabs.get(1, id % 100)).isNotNull();
    }
    assertThat(slabs.has(1, 100)).isFalse();
  }

  @Test
  void itGivesWayToOtherWork() {
    Slabs slabs = new Slabs(Long.MAX_VALUE, budget);
    LongStream.range(0, 100_000).forEach(id -> slabs.put(1, id, new byte[1000]));
    assertThat(slabs.room()).isZero();
    assertThat(budget.taken()).isBetween(40L * MIB, budget.largest());

    try (Reservation work = budget.reserve("work")) {
      work.resize(budget.largest() - 3 * MIB);
      assertThat(slabs.sizeInBytes()).isLessThanOrEqualTo(3 * MIB);
      assertThat(slabs.has(1, 99_999)).isTrue();
    }
    assertThat(slabs.room()).isPositive();
  }
}
