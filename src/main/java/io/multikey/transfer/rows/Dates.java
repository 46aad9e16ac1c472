package io.multikey.transfer.rows;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.model.Refusal;
import io.multikey.model.Text;
import io.multikey.model.Words;
import io.multikey.syntax.TimeSyntax;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the dates of one column, in the usual spellings. A time without a zone is in UTC. */
public final class Dates {
  /** How to read 01/02/2024. */
  public enum Order {
    DAY_FIRST,
    MONTH_FIRST
  }

  /** Day 0 of spreadsheets, for all dates after the 29 February 1900 that they believe in. */
  public static final LocalDate SERIAL_EPOCH = LocalDate.of(1899, 12, 30);

  private static final long MILLIS_FROM_1601 = 11_644_473_600_000L;
  private static final int LONGEST = 80;
  private static final Pattern NUMBER = Pattern.compile("[0-9]{1,19}(\\.[0-9]{1,12})?");

  /** Three parts, of which one may be a month's name, then perhaps a time and a zone. */
  private static final Pattern SPELT =
      Pattern.compile(
          "(?i)(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?"
              + " )?([0-9]{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?([-/.,"
              + " ]{1,2})([0-9]{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., ]{1,2}([0-9]{1,4})(?:(?:[T"
              + " :]|, | at )([0-9]{1,2}):([0-9]{2})(?::([0-9]{2})(?:[.,]([0-9]{1,9}))?)?"
              + " ?(?:([ap])\\.?m\\.?)?)? ?(?:Z|UTC|GMT)?([-+][0-9]{2}(?::?[0-9]{2})?)?");

  private final @Nullable Order order;
  private final boolean given;

  /** Without a given order, it is the one that the sample shows, if that shows only one. */
  Dates(@Nullable Order given, List<JsonNode> sample) {
    Set<Order> shown = EnumSet.noneOf(Order.class);
    for (JsonNode cell : sample) {
      Matcher date = SPELT.matcher(bare(cell.asText()));
      if (date.matches() && isYearLast(date) && shownBy(date) != null) {
        shown.add(shownBy(date));
      }
    }
    this.given = given != null;
    order = given == null && shown.size() == 1 ? shown.iterator().next() : given;
  }

  /** Null if the cell says that there is no date. Refuses what is none, or could be two. */
  @Nullable Instant read(String cell) {
    String text = bare(cell);
    if (text.isEmpty() || text.equals("0")) {
      return null;
    }
    try {
      Matcher date = SPELT.matcher(text);
      if (NUMBER.matcher(text).matches()) {
        return TimeSyntax.inRange("The date", ofNumber(text));
      } else if (date.matches()) {
        return TimeSyntax.inRange(
            "The date",
            dayOf(date)
                .atTime(timeOf(date))
                .toInstant(ZoneOffset.of(requireNonNullElse(date.group(10), "Z"))));
      }
    } catch (DateTimeException | NumberFormatException | ArithmeticException e) {
      throw Refusal.badRequest(
          Text.quote(cell)
              + " is no date"
              + (order == null ? "" : " in the column's order, " + Words.of(order)));
    }
    throw Refusal.badRequest(
        Text.quote(cell) + " is no date in a known spelling, such as 2026-01-31 12:00");
  }

  private static String bare(String cell) {
    String text = Text.trim(cell);
    text = text.startsWith("[") && text.endsWith("]") ? text.substring(1, text.length() - 1) : text;
    return text.length() > LONGEST ? "?" : text.replace('\u202F', ' ').replace('\u00A0', ' ');
  }

  /** Its size tells the unit. Chrome counts microseconds from 1601, and a spreadsheet days. */
  private static Instant ofNumber(String text) {
    if (text.matches("(19|20)[0-9]{2}[01][0-9][0-3][0-9]")) {
      return LocalDate.parse(text, DateTimeFormatter.BASIC_ISO_DATE)
          .atStartOfDay(ZoneOffset.UTC)
          .toInstant();
    }
    if (text.matches("(19|20)[0-9]{2}(0[1-9]|1[0-2])[0-3][0-9][0-2][0-9]([0-5][0-9]){1,2}")) {
      return LocalDateTime.parse(
              (text + "00").substring(0, 14), DateTimeFormatter.ofPattern("uuuuMMddHHmmss"))
          .toInstant(ZoneOffset.UTC);
    }
    BigDecimal number = new BigDecimal(text);
    int digits = number.precision() - number.scale();
    if (digits == 5) {
      return SERIAL_EPOCH
          .atStartOfDay(ZoneOffset.UTC)
          .plusSeconds(Math.round(number.doubleValue() * 86_400))
          .toInstant();
    }
    if (digits < 7) {
      throw new DateTimeException("too small");
    }
    long millis =
        number
            .movePointRight(digits <= 11 ? 3 : digits <= 14 ? 0 : digits <= 17 ? -3 : -6)
            .longValue();
    return Instant.ofEpochMilli(digits == 17 ? millis - MILLIS_FROM_1601 : millis);
  }

  private LocalDate dayOf(Matcher date) {
    String first = date.group(1);
    String second = date.group(3);
    if (first.length() == 4 && !isWord(first)) {
      return LocalDate.of(Integer.parseInt(first), month(second), Integer.parseInt(date.group(4)));
    }
    if (date.group(4).length() % 2 != 0) {
      throw new DateTimeException("no year");
    }
    if (!given && date.group().matches("[0-9]{2}-[0-9]{2}-[0-9]{2}(?![0-9]).*")) {
      throw Refusal.badRequest(
          Text.quote(date.group())
              + " could begin or end with its year. Write that in full, or give dates= if it ends"
              + " with it");
    }
    int year = Integer.parseInt(date.group(4));
    year += date.group(4).length() == 4 ? 0 : year < 69 ? 2000 : 1900;
    return (isYearLast(date) ? orderOf(date) == Order.MONTH_FIRST : isWord(first))
        ? LocalDate.of(year, month(first), Integer.parseInt(second))
        : LocalDate.of(year, month(second), Integer.parseInt(first));
  }

  private Order orderOf(Matcher date) {
    Order known = order != null ? order : shownBy(date);
    if (known == null
        && !date.group(2).startsWith(".")
        && month(date.group(1)) != month(date.group(3))) {
      throw Refusal.badRequest(
          Text.quote(date.group())
              + " could be two dates; say which with dates=day-first or dates=month-first. An item"
              + " that exists keeps its time, so first undo this import");
    }
    return requireNonNullElse(known, Order.DAY_FIRST);
  }

  private static boolean isYearLast(Matcher date) {
    return date.group(1).length() <= 2 && !isWord(date.group(3));
  }

  private static @Nullable Order shownBy(Matcher date) {
    return Integer.parseInt(date.group(1)) > 12
        ? Order.DAY_FIRST
        : Integer.parseInt(date.group(3)) > 12 ? Order.MONTH_FIRST : null;
  }

  private static LocalTime timeOf(Matcher date) {
    if (date.group(5) == null) {
      return LocalTime.MIDNIGHT;
    }
    int hour = Integer.parseInt(date.group(5));
    return LocalTime.of(
        date.group(9) == null ? hour : hour % 12 + (date.group(9).equalsIgnoreCase("p") ? 12 : 0),
        Integer.parseInt(date.group(6)),
        Integer.parseInt(requireNonNullElse(date.group(7), "0")),
        Integer.parseInt((requireNonNullElse(date.group(8), "") + "000000000").substring(0, 9)));
  }

  private static int month(String text) {
    return !isWord(text)
        ? Integer.parseInt(text)
        : Stream.of(Month.values())
            .filter(month -> month.name().startsWith(text.toUpperCase(Locale.ROOT)))
            .findFirst()
            .orElseThrow(() -> new DateTimeException("no month"))
            .getValue();
  }

  private static boolean isWord(String text) {
    return text.charAt(0) > '9';
  }
}
