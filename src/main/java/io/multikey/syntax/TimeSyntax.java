package io.multikey.syntax;

import io.multikey.model.Refusal;
import io.multikey.model.Text;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** Points in time, written as in ISO 8601. */
public final class TimeSyntax {
  /** Every engine can store the years 1 to 9999. */
  private static final Instant EARLIEST = Instant.parse("0001-01-01T00:00:00Z");

  private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59.999Z");

  private TimeSyntax() {}

  /** Reads a time with its offset, or a date, which stands for its start in UTC. */
  public static Instant parse(String what, String text) {
    return inRange(what, anyTime(what, text));
  }

  /**
   * Reads a time in an item's JSON, which must have its offset. On PostgreSQL the first release let
   * the earliest dates drift into the year 0, which must not keep a whole section from being
   * restored.
   */
  public static Instant parseExported(String what, String text) {
    Instant time = withOffset(text);
    if (time == null) {
      throw Refusal.badRequest(
          what
              + " must be a time with its offset, such as 2026-01-31T12:00:00Z, not "
              + Text.quote(text));
    }
    return inRange(what, time.isBefore(EARLIEST) ? EARLIEST : time);
  }

  /** The plus of an offset arrives in a query as a space, unless the client encoded it. */
  public static String fromQuery(String text) {
    return text.strip()
        .replaceFirst(" (?=[0-9]{2}(:?[0-9]{2})?$)(?<=[T ][0-9]{2}:[0-9:.]{2,15} )", "+");
  }

  /** Null unless the text is a time with its offset. */
  static @Nullable Instant withOffset(String text) {
    try {
      // Also with a space for the T, and with the offset as +0000 or +00.
      return OffsetDateTime.parse(
              text.replaceFirst("^(.{10}) ", "$1T")
                  .replaceFirst("(T.*[-+][0-9]{2})([0-9]{2})$", "$1:$2"))
          .toInstant();
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static Instant anyTime(String what, String text) {
    Instant time = withOffset(text);
    try {
      return time != null ? time : LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant();
    } catch (DateTimeException e) {
      throw Refusal.badRequest(
          what
              + " must be a time with its offset, such as 2026-01-31T12:00:00Z, or a date, not "
              + Text.quote(text));
    }
  }

  public static Instant inRange(String what, Instant time) {
    if (time.isBefore(EARLIEST) || time.isAfter(LATEST)) {
      throw Refusal.badRequest(what + " must lie in the years 1 to 9999");
    }
    return time;
  }
}
