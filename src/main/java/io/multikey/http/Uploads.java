package io.multikey.http;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.model.Bytes;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.transfer.json.Json;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Function;
import java.util.function.Supplier;

/** Reads request bodies into memory, each within its limit and all together within a budget. */
public final class Uploads {
  /**
   * A value is in memory twice or so while it is stored, and JSON is also held as text and tree.
   */
  private static final int VALUE_WEIGHT = 2;

  private static final int JSON_WEIGHT = 8;
  private static final int JSON_OVERHEAD = 1 << 20;
  private static final int PARSED_ON_THE_EVENT_LOOP = 1 << 14;

  private final int maxValueBytes;
  private final BodyBudget budget;

  public Uploads(int maxValueBytes, BodyBudget budget) {
    this.maxValueBytes = maxValueBytes;
    this.budget = budget;
  }

  /** Hands the body to the work, unparsed whatever its type. */
  public <T> CompletionStage<T> value(Call call, Function<Bytes, CompletionStage<T>> work) {
    return read(call, maxValueBytes, VALUE_WEIGHT, work);
  }

  /**
   * Hands the body to the work as JSON, whatever its type says. There is room for a value in
   * Base64.
   */
  public <T> CompletionStage<T> json(Call call, Function<JsonNode, CompletionStage<T>> work) {
    return read(
        call,
        maxValueBytes / 3L * 4 + JSON_OVERHEAD,
        JSON_WEIGHT,
        body -> {
          Executor where =
              body.size() <= PARSED_ON_THE_EVENT_LOOP ? Runnable::run : ForkJoinPool.commonPool();
          return completedFuture(body)
              .thenComposeAsync(bytes -> work.apply(Json.parse("The body", bytes.array())), where);
        });
  }

  public int maxValueBytes() {
    return maxValueBytes;
  }

  /** Refuses a body that says it is too large, and otherwise asks the client to send it. */
  public static void invite(HttpServerRequest request, long limit, Supplier<Refusal> tooLarge) {
    if (declaredLength(request) > limit) {
      throw tooLarge.get();
    }
    if (awaitsInvitation(request)) {
      request.headers().remove(HttpHeaders.EXPECT);
      request.response().writeContinue();
    }
  }

  /** Keeps the connection in step after a reply that came before the end of the body. */
  static void discardRest(HttpServerRequest request) {
    if (awaitsInvitation(request)) {
      // The client may or may not go on to send the body, so the connection cannot be used again.
      request
          .response()
          .putHeader(HttpHeaders.CONNECTION, HttpHeaders.CLOSE)
          .bodyEndHandler(unused -> request.connection().close());
    }
    request.handler(null).resume();
  }

  private static boolean awaitsInvitation(HttpServerRequest request) {
    return request.headers().contains(HttpHeaders.EXPECT, HttpHeaders.CONTINUE, true);
  }

  /** The Content-Length, which Netty has checked, or 0. */
  private static long declaredLength(HttpServerRequest request) {
    String length = request.getHeader(HttpHeaders.CONTENT_LENGTH);
    return length == null ? 0 : Long.parseLong(length.strip());
  }

  private <T> CompletionStage<T> read(
      Call call, long limit, int weight, Function<Bytes, CompletionStage<T>> work) {
    HttpServerRequest request = call.http().request();
    invite(request, limit, () -> Limits.valueTooLarge(maxValueBytes));
    if (request.isEnded()) {
      return work.apply(Bytes.EMPTY);
    }
    Body body = new Body(declaredLength(request) > 0 ? declaredLength(request) : limit, weight);
    request.handler(body::append).endHandler(unused -> body.end());
    request.exceptionHandler(failure -> body.whole.completeExceptionally(Call.clientGone()));
    request.resume();
    return body.whole
        .thenCompose(work)
        .whenComplete((result, failure) -> budget.giveBack(body.charged));
  }

  /** Grows with what arrives, so that a client who only announces much takes little. */
  private final class Body {
    private final CompletableFuture<Bytes> whole = new CompletableFuture<>();
    private final long limit;
    private final int weight;
    private byte[] bytes = Bytes.EMPTY.array();
    private int size;
    private long charged;

    Body(long limit, int weight) {
      this.limit = limit;
      this.weight = weight;
    }

    void append(Buffer chunk) {
      long needed = (long) size + chunk.length();
      if (whole.isDone() || (needed > bytes.length && !grow(needed))) {
        bytes = Bytes.EMPTY.array();
        return;
      }
      chunk.getBytes(bytes, size);
      size += chunk.length();
    }

    void end() {
      if (!whole.isDone()) {
        whole.complete(new Bytes(size == bytes.length ? bytes : Arrays.copyOf(bytes, size)));
      }
    }

    private boolean grow(long needed) {
      if (needed > limit) {
        whole.completeExceptionally(Limits.valueTooLarge(maxValueBytes));
        return false;
      }
      int capacity = (int) Math.min(limit, Math.max(needed, 4L * bytes.length));
      long more = (long) capacity * weight - charged;
      if (!budget.take(more, charged)) {
        whole.completeExceptionally(BodyBudget.exhausted());
        return false;
      }
      charged += more;
      bytes = Arrays.copyOf(bytes, capacity);
      return true;
    }
  }
}
