package io.multikey.model;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How much history a section keeps. A part that is null follows the service's default.
 *
 * @param keep an ISO 8601 duration, as it was written
 */
public record Retention(@Nullable String keep, @Nullable Long maxBytes) {
  public static final Retention UNSET = new Retention(null, null);
  public static final Duration LONGEST = Duration.ofDays(365_000);
  private static final Pattern WEEKS = Pattern.compile("P([0-9]{1,9})W", Pattern.CASE_INSENSITIVE);

  /** A retention with nothing left open, in the form that writes need. */
  public record Bounds(long millis, long bytes) {
    public boolean keepNothing() {
      return millis == 0 || bytes == 0;
    }
  }

  public Retention {
    if (keep != null) {
      millisOf(keep);
      keep = keep.toUpperCase(Locale.ROOT);
    }
  }

  public static Retention of(Duration keep, long maxBytes) {
    boolean inDays = !keep.isZero() && keep.equals(Duration.ofDays(keep.toDays()));
    return new Retention(inDays ? "P" + keep.toDays() + "D" : keep.toString(), maxBytes);
  }

  /** This retention, and the other where this says nothing. */
  public Retention orElse(Retention other) {
    return equals(UNSET)
        ? other
        : new Retention(
            keep != null ? keep : other.keep, maxBytes != null ? maxBytes : other.maxBytes);
  }

  /** Both parts must be set. */
  public Bounds bounds() {
    return new Bounds(millisOf(requireNonNull(keep)), requireNonNull(maxBytes));
  }

  private static long millisOf(String text) {
    Matcher weeks = WEEKS.matcher(text);
    Duration duration;
    try {
      duration =
          weeks.matches()
              ? Duration.ofDays(7 * Long.parseLong(weeks.group(1)))
              : Duration.parse(text);
    } catch (DateTimeParseException e) {
      throw unreadable(text);
    }
    if (text.contains("-")
        || text.length() > Limits.TYPE_LENGTH
        || duration.compareTo(LONGEST) > 0) {
      throw unreadable(text);
    }
    return duration.toMillis();
  }

  private static Refusal unreadable(String text) {
    return Refusal.badRequest(
        "'keep' must be an ISO 8601 duration of up to "
            + LONGEST.toDays()
            + " days, such as P7D, P2W, PT12H or PT0S, not "
            + Text.quote(text)
            + ". Months and years have no fixed length");
  }
}
