package io.multikey.store.memory;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Seeds;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class IdMapTest {
  @Test
  void everyVersionAgreesWithASortedMap() {
    Seeds.each(
        20,
        random -> {
          long range = 1L << (3 + random.nextInt(40));
          Map<IdMap<Long>, NavigableMap<Long, Long>> versions = new HashMap<>();
          IdMap<Long> map = new IdMap<>();
          NavigableMap<Long, Long> model = new TreeMap<>();
          for (int step = 0; step < 600; step++) {
            long id = 1 + random.nextLong(random.nextBoolean() ? range : 100);
            Long stored = model.ceilingKey(id);
            if (stored != null && random.nextInt(3) == 0) {
              map = map.with(stored, null);
              model.remove(stored);
            } else {
              model.put(id, random.nextLong());
              map = map.with(id, model.get(id));
            }
            if (step % 60 == 0) {
              versions.put(map, new TreeMap<>(model));
            }
          }
          versions.forEach(
              (version, expected) -> {
                assertThat(version.after(0, 1000)).isEqualTo(List.copyOf(expected.values()));
                Stream.concat(model.keySet().stream(), Stream.of(0L, 2 * range))
                    .forEach(
                        id -> {
                          assertThat(version.get(id)).isEqualTo(expected.get(id));
                          assertThat(version.after(id, 3))
                              .isEqualTo(
                                  expected.tailMap(id, false).values().stream().limit(3).toList());
                        });
              });
        });
  }
}
