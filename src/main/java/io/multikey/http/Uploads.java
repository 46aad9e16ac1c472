package io.multikey.http;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.model.Bytes;
import io.multikey.model.ErrorCode;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.transfer.json.Json;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import java.util.Arrays;
import java.util.concurrent.CompletionStage;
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
        Limits.asJson(maxValueBytes),
        JSON_WEIGHT,
        body ->
            completedFuture(body)
                .thenComposeAsync(
                    bytes -> withinMemory(() -> work.apply(Json.parse("The body", bytes.array()))),
                    isLarge(body.size()) ? ForkJoinPool.commonPool() : Runnable::run));
  }

  /** Runs a step that unpacks a body, before any write has begun. */
  public static <T> T withinMemory(Supplier<T> step) {
    try {
      return step.get();
    } catch (OutOfMemoryError e) {
      throw noMemory(e);
    }
  }

  static Refusal noMemory(OutOfMemoryError cause) {
    return new Refusal(
        ErrorCode.OVERLOADED,
        "The service has no memory for this body now; nothing was stored",
        cause);
  }

  /** Whether JSON of this size would hold up the event loop. */
  static boolean isLarge(long bytes) {
    return bytes > PARSED_ON_THE_EVENT_LOOP;
  }

  public int maxValueBytes() {
    return maxValueBytes;
  }

  private <T> CompletionStage<T> read(
      Call call, long limit, int weight, Function<Bytes, CompletionStage<T>> work) {
    HttpServerRequest request = call.http().request();
    IncomingBody.invite(request, limit, () -> Limits.valueTooLarge(maxValueBytes));
    long declared = IncomingBody.declaredLength(request);
    Body body = new Body(declared > 0 ? declared : limit, weight);
    return new IncomingBody<Bytes>(request, Call::clientGone)
        .read(body::append, body::bytes)
        .thenCompose(work)
        .whenComplete((result, failure) -> body.release());
  }

  /** Grows with what arrives, so that a client who only announces much takes little. */
  private final class Body {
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
      if (needed > bytes.length) {
        grow(needed);
      }
      chunk.getBytes(bytes, size);
      size += chunk.length();
    }

    Bytes bytes() {
      return new Bytes(size == bytes.length ? bytes : Arrays.copyOf(bytes, size));
    }

    /** The request still holds this while the rest of a refused body is being discarded. */
    void release() {
      bytes = Bytes.EMPTY.array();
      budget.giveBack(charged);
    }

    private void grow(long needed) {
      if (needed > limit) {
        throw Limits.valueTooLarge(maxValueBytes);
      }
      int capacity = (int) Math.min(limit, Math.max(needed, 4L * bytes.length));
      long more = (long) capacity * weight - charged;
      if (!budget.take(more, charged)) {
        throw BodyBudget.exhausted();
      }
      charged += more;
      bytes = Arrays.copyOf(bytes, capacity);
    }
  }
}
