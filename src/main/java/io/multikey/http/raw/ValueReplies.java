package io.multikey.http.raw;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import io.multikey.catalog.addresses.Answer;
import io.multikey.http.Call;
import io.multikey.http.HttpDates;
import io.multikey.http.Problems;
import io.multikey.http.Reply;
import io.multikey.http.schema.Urls;
import io.multikey.model.ContentType;
import io.multikey.model.EntityTag;
import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import io.vertx.core.http.HttpHeaders;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Supplier;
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

  /**
   * A write is dated when it begins, by its replica's clock. So another value may yet come to have
   * the same second as a fresh one.
   */
  private static final Duration SETTLED = Duration.ofMinutes(1);

  private ValueReplies() {}

  public static Reply bytes(int status, ContentType contentType, ByteBuffer bytes) {
    return new Reply(status).body(contentType.text(), bytes).header(POLICY, SANDBOX);
  }

  /** The value and its ETag, or 304. */
  public static Reply plain(Call call, Answer.Found found) {
    return unlessKnown(call, found, () -> whole(found));
  }

  /**
   * As {@link #plain}, and also says whose value it is, and honours Range. It has no date: an
   * address may come to give an older item, which a client that compares dates would pass over.
   */
  public static Reply full(Call call, Answer.Found found) {
    return unlessKnown(
            call, found, () -> requireNonNullElseGet(part(call, found), () -> whole(found)))
        .header(HttpHeaders.CONTENT_LOCATION, Urls.item(call.section(), found.item().key()))
        .header(HttpHeaders.ACCEPT_RANGES, "bytes");
  }

  /** As {@link #full}, with the item's date once that is {@link #SETTLED}. */
  public static Reply dated(Call call, Answer.Found found) {
    Instant updated = found.item().updatedAt();
    Reply reply = full(call, found);
    return updated.plus(SETTLED).isBefore(Instant.now())
        ? reply.header(HttpHeaders.LAST_MODIFIED, HttpDates.format(updated))
        : reply;
  }

  private static Reply unlessKnown(Call call, Answer.Found found, Supplier<Reply> reply) {
    EntityTag current = EntityTag.of(found.item());
    return (call.precondition().isKnown("The item", current) ? new Reply(304) : reply.get())
        .etag(current);
  }

  private static Reply whole(Answer.Found found) {
    return bytes(
        200, found.item().contentType(), ByteBuffer.wrap(requireNonNull(found.value()).array()));
  }

  /** The reply to a Range; null if there is none to honour, as RFC 9110 allows for several. */
  private static @Nullable Reply part(Call call, Answer.Found found) {
    String range = call.header("Range");
    Matcher matcher = range == null ? null : ONE_RANGE.matcher(range);
    String ifRange = call.header("If-Range");
    if (matcher == null
        || !matcher.matches()
        || (ifRange != null && !ifRange.equals(EntityTag.of(found.item()).toString()))) {
      return null;
    }
    int size = found.item().size();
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
            found.item().contentType(),
            ByteBuffer.wrap(
                requireNonNull(found.value()).array(), (int) first, (int) (last - first + 1)))
        .header(HttpHeaders.CONTENT_RANGE, "bytes " + first + "-" + last + "/" + size);
  }
}
