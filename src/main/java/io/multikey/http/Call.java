package io.multikey.http;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.catalog.memory.Reservation;
import io.multikey.catalog.values.Intake;
import io.multikey.catalog.view.Precondition;
import io.multikey.model.ContentType;
import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.model.Text;
import io.multikey.transfer.json.JsonParts;
import io.netty.buffer.Unpooled;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.net.impl.ConnectionBase;
import io.vertx.ext.web.RoutingContext;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One request and its response. */
public final class Call implements Executor {
  /** A socket takes so little at once, so it is not counted. */
  private static final int UNCOUNTED = 4096;

  private static final long HTTP2_INTERNAL_ERROR = 2;
  private static final String KEY = "multikey.call";
  private static final CompletionStage<Void> DONE = completedFuture(null);

  private final RoutingContext http;
  private final RequestMetrics metrics;
  private final Transfers transfers;
  private final Context context = Vertx.currentContext();
  private final Thread eventLoop = Thread.currentThread();
  private final long startNanos = System.nanoTime();
  private final String id;
  private final RequestPath path;
  private final @Nullable String accept;
  private @Nullable Parameters parameters;

  private @Nullable CompletableFuture<?> awaited;
  private @Nullable Intake intake;
  private @Nullable Consumer<String> routeListener;
  private Access access = Access.EVERYTHING;
  private boolean routed = true;
  private volatile boolean answered;
  private ErrorPages refusals = Problems::reply;

  Call(RoutingContext http, RequestMetrics metrics, Transfers transfers, String id) {
    this.http = http;
    this.transfers = transfers;
    this.metrics = metrics;
    this.id = id;
    this.path = new RequestPath(requireNonNullElse(http.request().path(), ""));
    this.accept = http.request().getHeader(HttpHeaders.ACCEPT);
    http.put(KEY, this);
  }

  public static Call of(RoutingContext http) {
    return http.get(KEY);
  }

  static boolean isKnown(RoutingContext http) {
    return http.get(KEY) != null;
  }

  public String id() {
    return id;
  }

  /** For this package and {@code raw} only. */
  public RoutingContext http() {
    return http;
  }

  public String method() {
    return http.request().method().name();
  }

  public RequestPath path() {
    return path;
  }

  public SectionName section() {
    return path.section();
  }

  /** The path and the query as they were sent, but without the service's prefix. */
  public String uri() {
    return http.request().uri();
  }

  /** By this service, or by a trusted proxy. */
  public boolean isEncrypted() {
    return http.request().isSSL() || "https".equals(http.request().scheme());
  }

  /** The host and port that the client asked for, in any version of HTTP; null if it named none. */
  public @Nullable String authority() {
    return Objects.toString(http.request().authority(), null);
  }

  /** What the caller may do. */
  public Access access() {
    return access;
  }

  public void restrictTo(Access granted) {
    access = granted;
  }

  public boolean isSafe() {
    HttpMethod method = http.request().method();
    return method.equals(HttpMethod.GET)
        || method.equals(HttpMethod.HEAD)
        || method.equals(HttpMethod.OPTIONS);
  }

  /** Refuses the call before it reaches a route. */
  public void turnAway(Throwable reason) {
    routed = false;
    fail(reason);
  }

  public Parameters parameters() {
    if (parameters == null) {
      parameters = Parameters.parse(http.request().query());
    }
    return parameters;
  }

  public @Nullable String header(CharSequence name) {
    return http.request().getHeader(name);
  }

  /** Whether the Accept header names this type itself, not just a wildcard. */
  public boolean accepts(String mediaType) {

    return accept != null && accept.toLowerCase(Locale.ROOT).contains(mediaType);
  }

  public ContentType contentType() {
    String sent = header(HttpHeaders.CONTENT_TYPE);
    return sent == null || sent.isBlank() ? ContentType.BYTES : new ContentType(sent);
  }

  public Precondition precondition() {
    MultiMap headers = http.request().headers();
    return headers.contains(HttpHeaders.IF_MATCH) || headers.contains(HttpHeaders.IF_NONE_MATCH)
        ? Precondition.ofHeaders(
            headers.getAll(HttpHeaders.IF_MATCH), headers.getAll(HttpHeaders.IF_NONE_MATCH))
        : Precondition.NONE;
  }

  /** Runs work that reads the body, and gives up what that brought once the work is done. */
  public <T> CompletionStage<T> taking(boolean dryRun, Function<Intake, CompletionStage<T>> work) {
    Intake opened = transfers.values().intake(section(), dryRun);
    intake = opened;
    return completedFuture(opened)
        .thenCompose(work)
        .whenComplete((result, failure) -> opened.close());
  }

  /** For the values inside the body, while {@link #taking} it. */
  public Intake intake() {
    return requireNonNull(intake);
  }

  /** Whether a 404 or 409 goes out without a body, as clients of multikey-storage expect. */
  public boolean wantsBareRefusals() {
    return path.isV1() && !accepts(Problems.MEDIA_TYPE);
  }

  /** Sends the reply, or the problem, when it is ready. A resource method returns the result. */
  public CompletionStage<Void> answer(CompletionStage<Reply> reply) {
    CompletableFuture<Reply> future = reply.toCompletableFuture();
    if (future.isDone() && !future.isCompletedExceptionally()) {
      return answer(future.join());
    }
    return reply
        .handleAsync((ready, failure) -> failure == null ? send(ready) : failed(failure), this)
        .thenCompose(sent -> sent);
  }

  public CompletionStage<Void> answer(Reply reply) {
    if (!isOnEventLoop()) {
      return completedFuture(reply).thenComposeAsync(this::send, this);
    }
    return send(reply);
  }

  /** Runs a task on this request's event loop, where its id is in every log line. */
  @Override
  public void execute(Runnable task) {
    if (isOnEventLoop()) {
      task.run();
    } else {
      context.runOnContext(unused -> task.run());
    }
  }

  public void fail(Throwable failure) {
    Refusal refusal = Problems.classify(this, failure);
    if (http.response().headWritten()) {
      cut();
    } else {
      send(refusals.reply(this, refusal));
    }
  }

  /**
   * Breaks off a response that has begun, which alone can still tell the client that it is not
   * whole.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
  public void cut() {
    if (http.request().version() == HttpVersion.HTTP_2) {
      http.response().reset(HTTP2_INTERNAL_ERROR);
    } else {
      // Vert.x would first wait for the client to take what is queued.
      ((ConnectionBase) http.request().connection()).channelHandlerContext().close();
    }
  }

  /**
   * Goes on with the result on this request's event loop. What either action throws is a failure.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Every failure reaches the handler.
  public <T> void then(
      CompletionStage<T> stage, Consumer<T> action, Consumer<Throwable> onFailure) {
    stage
        .thenAcceptAsync(action, this)
        .whenCompleteAsync(
            (done, failure) -> {
              if (failure != null) {
                onFailure.accept(failure);
              }
            },
            this);
  }

  /** Ends a wait early if the client goes away. */
  public <T> CompletionStage<T> whileConnected(CompletableFuture<T> wait) {
    if (awaited == null) {
      http.addEndHandler(unused -> requireNonNull(awaited).completeExceptionally(clientGone()));
    }
    awaited = wait;
    if (http.response().closed()) {
      wait.completeExceptionally(clientGone());
    }
    return wait;
  }

  /** Starts a response of unknown length, which the caller then writes and ends. */
  public void beginStream(String contentType) {
    http.response()
        .setChunked(true)
        .putHeader(HttpHeaders.CONTENT_TYPE, contentType)
        .putHeader(Reply.CONTENT_TYPE_OPTIONS, Reply.NO_SNIFF)
        .putHeader(HttpHeaders.CACHE_CONTROL, "no-store");
    record(200);
  }

  /** As {@link #beginStream}, for parts that a proxy must pass on as they come. */
  public void beginLiveStream(String contentType) {
    http.response().putHeader("X-Accel-Buffering", "no");
    beginStream(contentType);
  }

  /** Writes part of a stream, which counts against the budget until the client has taken it. */
  @SuppressWarnings("deprecation") // Vert.x 4 has no other way to send an array without copying it.
  public CompletionStage<?> write(JsonParts part) {
    if (!part.largeValues().isEmpty()) {
      return OutgoingBody.write(this, StreamedBody.of(part), () -> {});
    }
    Reservation memory = transfers.memory().reserve("this reply");
    memory.resize(part.size());
    return http.response()
        .write(Buffer.buffer(Unpooled.wrappedBuffer(part.bytes())))
        .onComplete(done -> memory.close())
        .toCompletionStage();
  }

  public static Refusal clientGone() {
    return Refusal.badRequest("The client broke off");
  }

  @Override
  public String toString() {
    return method() + " " + Text.quote(http.request().uri());
  }

  Transfers transfers() {
    return transfers;
  }

  String route() {
    return routed ? path.route() : "UNKNOWN";
  }

  /** Makes refusals pages, if the path is one of the console's. */
  void showRefusalsOn(ErrorPages pages) {
    if (path.isConsole()) {
      refusals = pages;
    }
  }

  /** The listener is told the route once the response begins. */
  void onAnswer(Consumer<String> listener) {
    routeListener = listener;
  }

  private void record(int status) {
    metrics.record(this, status, System.nanoTime() - startNanos);
    if (routeListener != null) {
      routeListener.accept(route());
    }
  }

  private boolean isOnEventLoop() {
    return Thread.currentThread().equals(eventLoop) && context.equals(Vertx.currentContext());
  }

  /** Whether the response has been sent or begun. */
  boolean isAnswered() {
    return answered || http.response().headWritten();
  }

  /** Completes once the response is no longer being made. */
  CompletionStage<Void> send(Reply reply) {
    answered = true;
    HttpServerRequest request = http.request();
    StreamedBody streamed = reply.streamed();
    if (streamed != null && !method().equals("HEAD") && !http.response().closed()) {
      return OutgoingBody.write(
              this,
              streamed,
              () -> {
                begin(reply);
                reply.headersTo(request);
              })
          .handle(
              (written, failure) -> {
                if (failure == null) {
                  http.response().end();
                } else {
                  fail(failure);
                }
                return null;
              });
    }
    // A body stays in memory until the client has taken it. A write's reply must go out regardless.
    Reservation memory =
        reply.size() > UNCOUNTED && !http.response().closed()
            ? transfers.memory().reserve("this reply")
            : null;
    if (memory != null && !memory.tryResize(reply.size())) {
      if (isSafe()) {
        return failed(transfers.memory().exhausted("this reply"));
      }
      memory.force(reply.size());
    }
    begin(reply);
    if (!http.response().closed()) {
      Future<Void> sent = reply.sendTo(request);
      if (memory != null) {
        sent.onComplete(done -> memory.close());
      }
    } else if (memory != null) {
      memory.close();
    }
    return DONE;
  }

  private void begin(Reply reply) {
    if (!http.request().isEnded()) {
      IncomingBody.discardRest(http.request(), reply.status() == ErrorCode.STALLED.status());
    }
    record(reply.status());
  }

  private CompletionStage<Void> failed(Throwable failure) {
    fail(failure);
    return DONE;
  }
}
