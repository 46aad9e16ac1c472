package io.multikey.http;

import io.multikey.catalog.Precondition;
import io.multikey.model.ContentType;
import io.multikey.model.Entry;
import io.multikey.model.ErrorCode;
import io.multikey.model.Item;
import io.multikey.model.Refusal;
import io.vertx.core.http.HttpHeaders;
import java.nio.ByteBuffer;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Stored bytes as a response. */
public final class ValueReplies {
  private static final CharSequence POLICY = HttpHeaders.createOptimized("Content-Security-Policy");

  /** Stored HTML gets no origin, script or form, and so cannot act as the service. */
  private static final CharSequence SANDBOX = HttpHeaders.createOptimized("sandbox");

  private static final Pattern ONE_RANGE =
      Pattern.compile("(?i)bytes=\\s*([0-9]{0,18})-([0-9]{0,18})\\s*");
  private static final DateTimeFormatter HTTP_DATE =
      DateTimeFormatter.ofPattern("EEE, dd MMM yyyy HH:mm:ss 'GMT'", Locale.US)
          .withZone(ZoneOffset.UTC);

  private ValueReplies() {}

  public static Reply bytes(int status, ContentType contentType, ByteBuffer bytes) {
    return new Reply(status).body(contentType.text(), bytes).header(POLICY, SANDBOX);
  }

  /** The value and its ETag, or 304. */
  public static Reply plain(Call call, Entry entry) {
    Item item = entry.item();
    Reply reply =
        isKnown(call, item)
            ? new Reply(304)
            : bytes(200, item.contentType(), ByteBuffer.wrap(entry.value().array()));
    return reply.etag(item.version());
  }

  /** As {@link #plain}, and also says whose value it is, and honours Range. */
  public static Reply full(Call call, Entry entry) {
    Item item = entry.item();
    Reply part = isKnown(call, item) ? null : part(call, entry);
    return (part == null ? plain(call, entry) : part.etag(item.version()))
        .header(HttpHeaders.LAST_MODIFIED, HTTP_DATE.format(item.updatedAt()))
        .header(HttpHeaders.CONTENT_LOCATION, Urls.item(call.section(), item.key()))
        // With Last-Modified alone, a cache would guess that an old value stays good for long.
        .header(HttpHeaders.CACHE_CONTROL, "no-cache")
        .header(HttpHeaders.ACCEPT_RANGES, "bytes");
  }

  /** Whether the client has this version of the item already. */
  public static boolean isKnown(Call call, Item item) {
    Precondition condition = call.precondition();
    condition.checkMatch("The item", item.version());
    return condition.excludes(item.version());
  }

  /** The reply to a Range; null if there is none to honour, as RFC 9110 allows for several. */
  private static @Nullable Reply part(Call call, Entry entry) {
    String range = call.header("Range");
    Matcher matcher = range == null ? null : ONE_RANGE.matcher(range);
    String ifRange = call.header("If-Range");
    if (matcher == null
        || !matcher.matches()
        || (ifRange != null && !ifRange.equals(entry.item().version().etag()))) {
      return null;
    }
    int size = entry.value().size();
    boolean suffix = matcher.group(1).isEmpty();
    boolean open = matcher.group(2).isEmpty();
    if (suffix
        ? open
        : !open && Long.parseLong(matcher.group(2)) < Long.parseLong(matcher.group(1))) {
      return null;
    }
    long first =
        suffix
            ? Math.max(0, size - Long.parseLong(matcher.group(2)))
            : Long.parseLong(matcher.group(1));
    long last = suffix || open ? size - 1 : Math.min(size - 1, Long.parseLong(matcher.group(2)));
    if (first >= size) {
      Refusal refusal =
          new Refusal(ErrorCode.RANGE_NOT_SATISFIABLE, "The value has only " + size + " bytes");
      return Problems.reply(call, refusal).header(HttpHeaders.CONTENT_RANGE, "bytes */" + size);
    }
    return bytes(
            206,
            entry.item().contentType(),
            ByteBuffer.wrap(entry.value().array(), (int) first, (int) (last - first + 1)))
        .header(HttpHeaders.CONTENT_RANGE, "bytes " + first + "-" + last + "/" + size);
  }
}
