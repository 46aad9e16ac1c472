package io.multikey.http;

import io.vertx.core.http.HttpHeaders;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Times as HTTP writes them. */
public final class HttpDates {
  private static final DateTimeFormatter FORMAT =
      DateTimeFormatter.ofPattern("EEE, dd MMM yyyy HH:mm:ss 'GMT'", Locale.US)
          .withZone(ZoneOffset.UTC);

  private record Second(long epoch, CharSequence text) {}

  /** Every response has the time, and formatting it costs about as much as a lookup. */
  private static volatile Second latest = new Second(0, "");

  private HttpDates() {}

  public static String format(Instant time) {
    return FORMAT.format(time);
  }

  static CharSequence now() {
    long epoch = System.currentTimeMillis() / 1000;
    Second known = latest;
    if (known.epoch() != epoch) {
      known = new Second(epoch, HttpHeaders.createOptimized(format(Instant.ofEpochSecond(epoch))));
      latest = known;
    }
    return known.text();
  }
}
