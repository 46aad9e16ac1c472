package io.multikey.http.raw;

import static java.util.Objects.requireNonNull;

import io.multikey.catalog.addresses.Answer;
import io.multikey.http.Call;
import io.multikey.http.HttpDates;
import io.multikey.http.Problems;
import io.multikey.http.Reply;
import io.multikey.http.StreamedBody;
import io.multikey.http.schema.Urls;
import io.multikey.model.ContentType;
import io.multikey.model.EntityTag;
import io.multikey.model.ErrorCode;
import io.multikey.model.Item;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.model.Sha256;
import io.vertx.core.http.HttpHeaders;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** Stored bytes as a response. */
public final class ValueReplies {
  private static final CharSequence POLICY = HttpHeaders.createOptimized("Content-Security-Policy");

  /** Stored HTML gets no origin, script or form, and so cannot act as the service. */
  private static final CharSequence SANDBOX = HttpHeaders.createOptimized("sandbox");

  private static final CharSequence DIGEST = HttpHeaders.createOptimized("Repr-Digest");

  /**
   * A write is dated when it begins, by its replica's clock. So another value may yet come to have
   * the same second as a fresh one.
   */
  private static final Duration SETTLED = Duration.ofMinutes(1);

  /**
   * A large value has been stored before its write begins, and is what clients ask about by date.
   */
  private static final Duration LARGE_SETTLED = Duration.ofSeconds(3);

  private ValueReplies() {}

  public static Reply bytes(int status, ContentType contentType, ByteBuffer bytes) {
    return new Reply(status).body(contentType.text(), bytes).header(POLICY, SANDBOX);
  }

  /** The value and its ETag, or 304. */
  static Reply plain(Call call, Answer.Found found) {
    EntityTag current = EntityTag.of(found.item());
    return (call.precondition().isKnown("The item", current)
            ? new Reply(304)
            : part(200, call, found, new ByteRange(0, found.item().size())))
        .etag(current);
  }

  /** The reply of /v2 to a key. */
  static Reply byKey(Call call, Answer.Found found, boolean download) {
    return full(call, found, found.item().updatedAt(), download);
  }

  /**
   * The reply of /v2 to an address. That may come to give an older item, which a client that
   * compares dates would pass over. So the date is that of the section, and is worth having only
   * for a large value.
   */
  static Reply byAddress(Call call, Answer.Found found, boolean download) {
    long changed = found.head().changedAt();
    return full(
        call,
        found,
        isLarge(found.item()) && changed > 0 ? Instant.ofEpochMilli(changed) : null,
        download);
  }

  private static Reply full(
      Call call, Answer.Found found, @Nullable Instant changed, boolean download) {
    Item item = found.item();
    EntityTag current = EntityTag.of(item);
    String date =
        changed != null
                && changed.plus(isLarge(item) ? LARGE_SETTLED : SETTLED).isBefore(Instant.now())
            ? HttpDates.format(changed)
            : null;
    // Only the very date counts, as in nginx, since an import can put an older item in another's
    // place.
    boolean known =
        call.precondition().isKnown("The item", current)
            || (date != null
                && call.header(HttpHeaders.IF_NONE_MATCH) == null
                && date.equals(call.header(HttpHeaders.IF_MODIFIED_SINCE)));
    Reply reply = known ? new Reply(304) : content(call, found, date, download);
    reply
        .etag(current)
        .header(HttpHeaders.CONTENT_LOCATION, Urls.item(call.section(), item.key()))
        .header(HttpHeaders.ACCEPT_RANGES, "bytes");
    return date == null ? reply : reply.header(HttpHeaders.LAST_MODIFIED, date);
  }

  private static Reply content(
      Call call, Answer.Found found, @Nullable String date, boolean download) {
    Item item = found.item();
    String ifRange = call.header("If-Range");
    boolean same =
        ifRange == null || ifRange.equals(date) || ifRange.equals(EntityTag.of(item).toString());
    ByteRange range = same ? ByteRange.parse(call.header("Range"), item.size()) : null;
    if (range != null && range.isEmpty()) {
      Refusal refusal =
          new Refusal(
              ErrorCode.RANGE_NOT_SATISFIABLE, "The value has only " + item.size() + " bytes");
      return Problems.reply(call, refusal)
          .header(HttpHeaders.CONTENT_RANGE, "bytes */" + item.size());
    }
    Reply reply =
        range == null
            ? part(200, call, found, new ByteRange(0, item.size()))
            : part(206, call, found, range)
                .header(
                    HttpHeaders.CONTENT_RANGE,
                    "bytes " + range.from() + "-" + (range.to() - 1) + "/" + item.size());
    Sha256 sha256 = item.value().sha256();
    if (sha256 != null) {
      reply.header(
          DIGEST, "sha-256=:" + Base64.getEncoder().encodeToString(sha256.toBytes()) + ":");
    }
    if (item.contentType().encoding() != null) {
      reply.header(HttpHeaders.CONTENT_ENCODING, item.contentType().encoding());
    }
    return download ? reply.header(HttpHeaders.CONTENT_DISPOSITION, Attachment.of(item)) : reply;
  }

  private static Reply part(int status, Call call, Answer.Found found, ByteRange range) {
    ContentType type = found.item().contentType();
    if (isLarge(found.item())) {
      return new Reply(status)
          .body(type.text(), StreamedBody.of(call, found.entry(), range.from(), range.to()))
          .header(POLICY, SANDBOX);
    }
    return bytes(
        status,
        type,
        ByteBuffer.wrap(
            requireNonNull(found.entry().value()).array(),
            (int) range.from(),
            (int) (range.to() - range.from())));
  }

  private static boolean isLarge(Item item) {
    return item.size() > Limits.CHUNK;
  }
}
