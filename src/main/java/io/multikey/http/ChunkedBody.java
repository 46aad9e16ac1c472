package io.multikey.http;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.catalog.memory.MemoryBudget;
import io.multikey.catalog.memory.Reservation;
import io.multikey.model.Bytes;
import io.multikey.model.ErrorCode;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gathers a request's body into chunks. A body of one chunk stays in memory. A longer one goes to a
 * sink on another thread, and the client is held back while that is busy, so a body of any size
 * takes a few chunks, and one that has gone silent none. All but the sink runs on the event loop.
 */
public final class ChunkedBody {
  private static final int MAX_WAITING = 6;

  /** With less free memory than this, uploads slow down before any is refused. */
  private static final long TIGHT = 8 << 20;

  private static final Duration TICK = Duration.ofSeconds(1);

  private final Call call;
  private final HttpServerRequest request;
  private final long limit;
  private final Supplier<Refusal> tooLarge;
  private final Consumer<List<Bytes>> sink;
  private final BodyDigests digests;
  private final IncomingBody<Boolean> incoming;
  private final Reservation memory;
  private final CompletableFuture<Optional<Bytes>> result = new CompletableFuture<>();
  private List<Bytes> waiting = new ArrayList<>();
  private byte[] chunk = Bytes.EMPTY.array();
  private int filled;
  private long size;
  private long activeAtNanos = System.nanoTime();
  private boolean writing;
  private boolean ended;
  private @Nullable Throwable failure;

  /** Refuses a body that cannot be taken as announced, and otherwise asks the client to send it. */
  public ChunkedBody(
      Call call,
      long limit,
      Supplier<Refusal> tooLarge,
      Supplier<Refusal> unreadable,
      Consumer<List<Bytes>> sink) {
    this(call, call.transfers().memory(), limit, tooLarge, unreadable, sink);
  }

  private ChunkedBody(
      Call call,
      MemoryBudget budget,
      long limit,
      Supplier<Refusal> tooLarge,
      Supplier<Refusal> unreadable,
      Consumer<List<Bytes>> sink) {
    this.call = call;
    this.request = call.http().request();
    this.limit = limit;
    this.tooLarge = tooLarge;
    this.sink = sink;
    this.digests = new BodyDigests(call);
    this.incoming = new IncomingBody<>(request, unreadable);
    this.memory = budget.reserve("this body");
    IncomingBody.invite(request, limit, tooLarge);
  }

  /** Reads a form of one chunk at most, within a budget of its own. */
  public static CompletionStage<Bytes> form(Call call, MemoryBudget budget) {
    Supplier<Refusal> tooLarge =
        () ->
            new Refusal(ErrorCode.TOO_LARGE, "A form may have at most " + Limits.CHUNK + " bytes");
    return new ChunkedBody(call, budget, Limits.CHUNK, tooLarge, Call::clientGone, none -> {})
        .read()
        .thenApply(Optional::orElseThrow);
  }

  /** Completes with a small body, or empty once the sink has taken all of a large one. */
  public CompletionStage<Optional<Bytes>> read() {
    return read(this::append, () -> {});
  }

  /**
   * As {@link #read()}, for a body that a decoder of Vert.x hands to {@link #decoded}.
   *
   * @param atEnd may still refuse it
   */
  public CompletionStage<Optional<Bytes>> readDecoded(Runnable atEnd) {
    return read(raw -> {}, atEnd);
  }

  public void decoded(Buffer part) {
    incoming.attempt(() -> append(part));
  }

  public void fail(Throwable cause) {
    incoming.fail(cause);
  }

  private CompletionStage<Optional<Bytes>> read(Consumer<Buffer> action, Runnable atEnd) {
    CompletableFuture<Boolean> received =
        incoming.read(
            raw -> {
              activeAtNanos = System.nanoTime();
              digests.add(raw);
              action.accept(raw);
            },
            () -> {
              atEnd.run();
              digests.check();
              return true;
            });
    long timer =
        call.http()
            .vertx()
            .setPeriodic(TICK.toMillis(), unused -> incoming.attempt(this::checkActivity));
    Consumer<@Nullable Throwable> end =
        cause -> {
          call.http().vertx().cancelTimer(timer);
          ended = true;
          failure = failure != null ? failure : cause;
          advance();
        };
    call.then(call.whileConnected(received), whole -> end.accept(null), end);
    return result;
  }

  private void append(Buffer part) {
    if (part.length() > limit - size) {
      throw tooLarge.get();
    }
    for (int from = 0; from < part.length(); ) {
      if (filled == Limits.CHUNK) {
        cut();
      }
      int length = Math.min(part.length() - from, Limits.CHUNK - filled);
      if (filled + length > chunk.length) {
        grow(filled + length);
      }
      part.getBytes(from, from + length, chunk, filled);
      filled += length;
      size += length;
      from += length;
    }
    advance();
  }

  /**
   * The first chunk grows with what arrives, so that a client who only announces much takes little.
   */
  private void grow(int needed) {
    int capacity =
        size >= Limits.CHUNK
            ? Limits.CHUNK
            : (int) Math.min(Limits.CHUNK, Math.max(needed, 4L * chunk.length));
    memory.grow((long) capacity - chunk.length);
    chunk = Arrays.copyOf(chunk, capacity);
  }

  private void cut() {
    if (filled > 0) {
      waiting.add(gathered());
    }
    memory.grow((long) filled - chunk.length);
    chunk = Bytes.EMPTY.array();
    filled = 0;
  }

  private Bytes gathered() {
    return new Bytes(filled == chunk.length ? chunk : Arrays.copyOf(chunk, filled));
  }

  private void checkActivity() {
    long idle = writing ? 0 : System.nanoTime() - activeAtNanos;
    Duration timeout = call.transfers().timeout();
    if (idle > timeout.toNanos()) {
      throw new Refusal(
          ErrorCode.STALLED,
          "The upload stalled for "
              + timeout.toSeconds()
              + " seconds (mkstorage.transfer.timeout). Nothing was stored");
    }
    if (idle > TICK.toNanos() && isLarge()) {
      cut();
      advance();
    }
  }

  private boolean isLarge() {
    return size > Limits.CHUNK;
  }

  /**
   * The result waits for the sink even after a failure, so that what it wrote can be taken back.
   */
  private void advance() {
    if (ended && failure == null && isLarge()) {
      cut();
    }
    if (writing) {
      if (!ended
          && waiting.size() >= (call.transfers().memory().free() < TIGHT ? 1 : MAX_WAITING)) {
        request.pause();
      }
    } else if (failure == null && !waiting.isEmpty()) {
      write();
    } else if (ended) {
      finish();
    }
  }

  private void write() {
    List<Bytes> chunks = waiting;
    waiting = new ArrayList<>();
    writing = true;
    Consumer<@Nullable Throwable> done =
        cause -> {
          writing = false;
          activeAtNanos = System.nanoTime();
          memory.grow(-chunks.stream().mapToLong(Bytes::size).sum());
          if (cause != null) {
            failure = failure != null ? failure : cause;
            incoming.fail(cause);
          }
          advance();
          if (!ended) {
            request.resume();
          }
        };
    call.then(
        completedFuture(chunks)
            .thenAcceptAsync(sink, call.transfers().values().threads().uploads()),
        written -> done.accept(null),
        done);
  }

  /** The request still holds this while the rest of a refused body is being discarded. */
  private void finish() {
    Optional<Bytes> small =
        failure != null || isLarge() ? Optional.empty() : Optional.of(gathered());
    chunk = Bytes.EMPTY.array();
    filled = 0;
    waiting.clear();
    memory.close();
    if (failure != null) {
      result.completeExceptionally(failure);
    } else {
      result.complete(small);
    }
  }
}
