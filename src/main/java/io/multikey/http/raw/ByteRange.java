package io.multikey.http.raw;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a value from one offset up to another. It is empty if it starts beyond the value.
 */
record ByteRange(long from, long to) {
  private static final Pattern ONE =
      Pattern.compile("(?i)bytes=\\s*([0-9]{0,18})-([0-9]{0,18})\\s*");

  /** Reads the header Range; null if there is none to honour, as RFC 9110 allows for several. */
  static @Nullable ByteRange parse(@Nullable String header, long size) {
    Matcher matcher = header == null ? null : ONE.matcher(header);
    if (matcher == null || !matcher.matches()) {
      return null;
    }
    String first = matcher.group(1);
    String last = matcher.group(2);
    if (first.isEmpty()) {
      return last.isEmpty() ? null : new ByteRange(Math.max(0, size - Long.parseLong(last)), size);
    }
    long from = Long.parseLong(first);
    if (last.isEmpty()) {
      return new ByteRange(from, size);
    }
    return Long.parseLong(last) < from
        ? null
        : new ByteRange(from, Math.min(size, Long.parseLong(last) + 1));
  }

  boolean isEmpty() {
    return from >= to;
  }
}
