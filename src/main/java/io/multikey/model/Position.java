package io.multikey.model;

import java.math.BigDecimal;

/**
 * Where a value stands in a {@link ValueOrder}: by the number, and then by the text.
 *
 * @param prerelease whether it is a version that comes before its release
 */
public record Position(BigDecimal number, String text, boolean prerelease)
    implements Comparable<Position> {
  static Position of(BigDecimal number) {
    return new Position(number, "", false);
  }

  @Override
  public int compareTo(Position other) {
    int order = number.compareTo(other.number);
    return order != 0 ? order : Text.compare(text, other.text);
  }
}
