package io.multikey.model;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A year, month, day or moment in ISO 8601, from its first nanosecond to its last. Without an
 * offset it is in UTC.
 */
record TimeSpan(Position first, Position last) {
  private static final Pattern FORM =
      Pattern.compile(
          "([0-9]{4})(?:-([0-9]{2})(?:-([0-9]{2})(?:[Tt ]([0-9:.]+)([Zz]|[-+][0-9:]+)?)?)?)?");
  private static final int YEAR_AND_MONTH = "2026-01".length();

  static boolean isYearOrMonth(String text) {
    return text.length() <= YEAR_AND_MONTH && of(text) != null;
  }

  static @Nullable TimeSpan of(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      return null;
    }
    try {
      LocalDate day =
          LocalDate.of(
              Integer.parseInt(parts.group(1)), orOne(parts.group(2)), orOne(parts.group(3)));
      if (parts.group(4) != null) {
        ZoneOffset offset =
            ZoneOffset.of(requireNonNullElse(parts.group(5), "Z").toUpperCase(Locale.ROOT));
        Position moment = positionOf(day.atTime(LocalTime.parse(parts.group(4))).toInstant(offset));
        return new TimeSpan(moment, moment);
      }
      LocalDate next =
          parts.group(3) != null
              ? day.plusDays(1)
              : parts.group(2) != null ? day.plusMonths(1) : day.plusYears(1);
      return new TimeSpan(positionOf(startOf(day)), positionOf(startOf(next).minusNanos(1)));
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static int orOne(@Nullable String digits) {
    return digits == null ? 1 : Integer.parseInt(digits);
  }

  private static Instant startOf(LocalDate day) {
    return day.atStartOfDay(ZoneOffset.UTC).toInstant();
  }

  private static Position positionOf(Instant time) {
    return Position.of(
        BigDecimal.valueOf(time.getEpochSecond()).add(BigDecimal.valueOf(time.getNano(), 9)));
  }
}
