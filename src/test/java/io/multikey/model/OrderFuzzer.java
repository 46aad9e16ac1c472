package io.multikey.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Objects;

/** A target for Jazzer; docs/development.md says how to run it. */
public final class OrderFuzzer {
  private OrderFuzzer() {}

  /**
   * Each line is a version, a number or a date, or is none, and those that are one have a
   * consistent order.
   */
  public static void fuzzerTestOneInput(byte[] input) {
    List<String> values =
        new String(input, UTF_8)
            .lines()
            .limit(3)
            .filter(line -> line.length() <= Limits.TAG_LENGTH)
            .toList();
    for (ValueOrder order : ValueOrder.values()) {
      List<Position> sorted =
          values.stream().map(order::position).filter(Objects::nonNull).sorted().toList();
      for (int low = 0; low < sorted.size(); low++) {
        for (int high = low; high < sorted.size(); high++) {
          int up = Integer.signum(sorted.get(low).compareTo(sorted.get(high)));
          if (up > 0 || up != -Integer.signum(sorted.get(high).compareTo(sorted.get(low)))) {
            throw new AssertionError(values + " have no order as " + order);
          }
        }
      }
    }
  }
}
