package io.multikey.http;

import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import io.multikey.model.Text;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.net.impl.ConnectionBase;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A request's body on its way in. It counts as received only if every byte that was announced, and
 * every byte that arrived, was taken without a failure. Vert.x itself logs what a handler throws,
 * and goes on with the next chunk.
 */
public final class IncomingBody<T> {
  /** Tells an HTTP/2 client that the response is whole, and the rest of its body unwanted. */
  private static final long NO_ERROR = 0;

  /** curl 7.88 drops a response that it reads together with the reset of its stream. */
  private static final Duration BEFORE_RESET = Duration.ofSeconds(3);

  private final HttpServerRequest request;
  private final Supplier<Refusal> unreadable;
  private final CompletableFuture<T> whole = new CompletableFuture<>();
  private long taken;

  /** The supplier words a failure of the connection, or of a decoder that Vert.x runs. */
  public IncomingBody(HttpServerRequest request, Supplier<Refusal> unreadable) {
    this.request = request;
    this.unreadable = unreadable;
  }

  /** Refuses a body that cannot be taken as announced, and otherwise asks the client to send it. */
  static void invite(HttpServerRequest request, long limit, Supplier<Refusal> tooLarge) {
    if (declaredLength(request) > limit) {
      throw tooLarge.get();
    }
    if (request.version() == HttpVersion.HTTP_1_0
        && declaredLength(request) < 0
        && !request.headers().contains(HttpHeaders.TRANSFER_ENCODING)) {
      // Netty would take the body for a further request, and this one for empty.
      throw Refusal.badRequest("In HTTP/1.0, a request with a body needs a Content-Length");
    }
    for (String coding : request.headers().getAll(HttpHeaders.TRANSFER_ENCODING)) {
      // With any other, and no length, Netty takes the request to have no body.
      if (!coding.strip().matches(declaredLength(request) < 0 ? "(?i)chunked" : "(?i)identity")) {
        throw Refusal.badRequest(
            "The Transfer-Encoding may only be chunked, not " + Text.quote(coding));
      }
    }
    if (awaitsInvitation(request)) {
      request.headers().remove(HttpHeaders.EXPECT);
      request.response().writeContinue();
    }
  }

  /** Keeps the connection in step after a reply that came before the end of the body. */
  static void discardRest(HttpServerRequest request, boolean stalled) {
    boolean unsure = stalled || awaitsInvitation(request);

    // The client may or may not go on to send the body. Only HTTP/2 can tell it from a new request.
    if (unsure && request.version() == HttpVersion.HTTP_2) {
      Vertx.currentContext()
          .owner()
          .setTimer(BEFORE_RESET.toMillis(), timer -> request.response().reset(NO_ERROR));
    } else if (unsure) {
      request
          .response()
          .putHeader(HttpHeaders.CONNECTION, HttpHeaders.CLOSE)
          .bodyEndHandler(unused -> request.connection().close());
    }
    request.handler(null).resume();
  }

  /** The Content-Length, which Netty has checked, or -1. */
  static long declaredLength(HttpServerRequest request) {
    String length = request.getHeader(HttpHeaders.CONTENT_LENGTH);
    return length == null ? -1 : Long.parseLong(length.strip());
  }

  /** Hands each chunk to the sink. Completes with what {@code end} makes, or the first failure. */
  public CompletableFuture<T> read(Consumer<Buffer> sink, Supplier<T> end) {
    // No handler would hear of it any more. An HTTP/2 stream that was reset counts as ended, and
    // Vert.x does not tell a request that waited behind another that their connection has closed.
    if (request.response().closed()
        || !((ConnectionBase) request.connection()).channel().isActive()) {
      fail(Call.clientGone());
      return whole;
    }
    if (request.isEnded()) {
      attempt(() -> finish(end));
      return whole;
    }
    request.handler(
        chunk ->
            attempt(
                () -> {
                  sink.accept(chunk);
                  taken += chunk.length();
                }));
    request.endHandler(unused -> attempt(() -> finish(end)));
    request.exceptionHandler(
        failure -> fail(failure instanceof Error ? failure : unreadable.get()));
    request.resume();
    return whole;
  }

  /** Runs a step of the reading, unless an earlier one has failed. */
  public void attempt(Runnable step) {
    try {
      if (!whole.isDone()) {
        step.run();
      }
    } catch (RuntimeException | Error e) {
      fail(e);
    }
  }

  public void fail(Throwable failure) {
    whole.completeExceptionally(
        failure instanceof OutOfMemoryError lack ? Uploads.noMemory(lack) : failure);
  }

  private void finish(Supplier<T> end) {
    long sent = Math.max(declaredLength(request), request.bytesRead());
    if (taken != sent) {
      throw new Refusal(
          ErrorCode.UNAVAILABLE,
          "Only " + taken + " of the body's " + sent + " bytes were received; nothing was stored");
    }
    whole.complete(end.get());
  }

  private static boolean awaitsInvitation(HttpServerRequest request) {
    return request.headers().contains(HttpHeaders.EXPECT, HttpHeaders.CONTINUE, true);
  }
}
