package io.multikey.model;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How the values of a dimension compare. Searches, sorting and lookups all ask here, with either
 * index. The names are stored.
 */
public enum ValueOrder {
  VERSION("a version such as 1.10, v2.0.0-rc.1 or 1.0.Final"),
  NUMBER("a number such as 42 or -0.5"),
  DATE("a date such as 2026, 2026-01, 2026-01-31 or 2026-01-31T12:00:00Z"),
  TEXT("text");

  /** What counts as a number. */
  public static final Pattern DECIMAL = Pattern.compile("[-+]?([0-9]+([.][0-9]*)?|[.][0-9]+)");

  private static final Pattern NAME_OF_A_VERSION =
      Pattern.compile("(?i:(.*[^\\p{L}\\p{N}])?version)|.*[\\p{L}\\p{N}]Version");

  private final String takes;

  ValueOrder(String takes) {
    this.takes = takes;
  }

  /** The order that a dimension has by its name alone, if any. */
  public static @Nullable ValueOrder impliedBy(String dimension) {
    return NAME_OF_A_VERSION.matcher(dimension).matches() ? VERSION : null;
  }

  /**
   * The test of a comparison in a dimension that has no order of its own, so that the operand
   * decides.
   */
  static Predicate<String> byOperand(Query.Operator operator, String operand) {
    Predicate<String> plain =
        (VersionText.hasThreeParts(operand) ? VERSION : NUMBER.fits(operand) ? NUMBER : TEXT)
            .comparing(operator, operand);
    if (!TimeSpan.isYearOrMonth(operand)) {
      return plain;
    }
    Predicate<String> byDate = DATE.comparing(operator, operand);
    return value -> (value.contains("-") && DATE.fits(value) ? byDate : plain).test(value);
  }

  /** Finds the order that suits some values of a dimension that has none of its own. */
  public static final class Guess {
    private final Set<ValueOrder> fitting = EnumSet.allOf(ValueOrder.class);
    private final Set<ValueOrder> seen = EnumSet.noneOf(ValueOrder.class);

    public void add(String value) {
      fitting.removeIf(order -> !order.fits(value));
      seen.add(
          NUMBER.fits(value)
              ? NUMBER
              : DATE.fits(value) ? DATE : VersionText.hasThreeParts(value) ? VERSION : TEXT);
    }

    /** One that all the values fit. */
    public ValueOrder forAll() {
      return Stream.of(NUMBER, DATE, seen.contains(VERSION) ? VERSION : TEXT)
          .filter(fitting::contains)
          .findFirst()
          .orElse(TEXT);
    }

    /**
     * As {@link #forAll}, but a word among numbers, dates or versions is a misfit, and does not
     * make them all text.
     */
    public ValueOrder forMost() {
      return forAll() != TEXT
          ? forAll()
          : Stream.of(VERSION, DATE, NUMBER).filter(seen::contains).findFirst().orElse(TEXT);
    }
  }

  /** What fits, in words for a message. */
  public String takes() {
    return takes;
  }

  public boolean fits(String value) {
    return position(value) != null;
  }

  /** Null for a value that does not fit. */
  public @Nullable Position position(String value) {
    return switch (this) {
      case VERSION -> VersionText.position(value);
      case NUMBER -> DECIMAL.matcher(value).matches() ? Position.of(new BigDecimal(value)) : null;
      case DATE -> {
        TimeSpan span = TimeSpan.of(value);
        yield span == null ? null : span.first();
      }
      case TEXT -> new Position(BigDecimal.ZERO, value, false);
    };
  }

  /**
   * A value that does not fit passes no comparison. A year, month or day stands for all the time in
   * it.
   */
  Predicate<String> comparing(Query.Operator operator, String operand) {
    Position first = position(operand);
    if (first == null) {
      throw Refusal.badRequest(
          "The dimension has "
              + Words.of(this)
              + " order, so it compares with "
              + takes
              + ", not "
              + Text.quote(operand)
              + ". The section setting 'dimensions' can give it another");
    }
    Position last = this == DATE ? requireNonNull(TimeSpan.of(operand)).last() : first;
    return value -> {
      Position own = position(value);
      return own != null
          && operator.accepts(own.compareTo(first) < 0 ? -1 : Math.max(0, own.compareTo(last)));
    };
  }
}
