package io.multikey.http;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.catalog.view.Precondition;
import io.multikey.model.ContentType;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.model.Text;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One request and its response. */
public final class Call implements Executor {
  private static final String KEY = "multikey.call";
  private static final CompletionStage<Void> DONE = completedFuture(null);

  private final RoutingContext http;
  private final RequestMetrics metrics;
  private final BodyBudget budget;
  private final Context context = Vertx.currentContext();
  private final Thread eventLoop = Thread.currentThread();
  private final long startNanos = System.nanoTime();
  private final String id;
  private final RequestPath path;
  private final @Nullable String accept;
  private @Nullable Parameters parameters;

  private @Nullable CompletableFuture<?> awaited;
  private Access access = Access.EVERYTHING;
  private boolean routed = true;
  private volatile boolean answered;
  private ErrorPages refusals = Problems::reply;

  Call(RoutingContext http, RequestMetrics metrics, BodyBudget budget, String id) {
    this.http = http;
    this.budget = budget;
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

  /** The path and the query, as they were sent. */
  public String uri() {
    return http.request().uri();
  }

  public boolean isEncrypted() {
    return http.request().isSSL();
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
    return reply.handleAsync(
        (ready, failure) -> {
          if (failure == null) {
            send(ready);
          } else {
            fail(failure);
          }
          return null;
        },
        this);
  }

  public CompletionStage<Void> answer(Reply reply) {
    if (!isOnEventLoop()) {
      return CompletableFuture.runAsync(() -> send(reply), this);
    }
    send(reply);
    return DONE;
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
      // Only a broken connection can still tell the client that the response is not whole.
      http.response().reset();
    } else {
      send(refusals.reply(this, refusal));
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
    metrics.record(this, 200, System.nanoTime() - startNanos);
  }

  /** As {@link #beginStream}, for parts that a proxy must pass on as they come. */
  public void beginLiveStream(String contentType) {
    http.response().putHeader("X-Accel-Buffering", "no");
    beginStream(contentType);
  }

  /** Writes part of a stream, which counts against the budget until the client has taken it. */
  public CompletionStage<Void> write(Buffer part) {
    int size = part.length();
    if (!budget.take(size, 0)) {
      throw BodyBudget.exhausted();
    }
    return http.response()
        .write(part)
        .onComplete(done -> budget.giveBack(size))
        .toCompletionStage();
  }

  public static Refusal clientGone() {
    return Refusal.badRequest("The client broke off");
  }

  @Override
  public String toString() {
    return method() + " " + Text.quote(http.request().uri());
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

  private boolean isOnEventLoop() {
    return Thread.currentThread().equals(eventLoop) && context.equals(Vertx.currentContext());
  }

  /** Whether the response has been sent or begun. */
  boolean isAnswered() {
    return answered || http.response().headWritten();
  }

  void send(Reply reply) {
    answered = true;
    // A body stays in memory until the client has taken it. A write's reply must go out regardless.
    long held =
        reply.size() > BodyBudget.SMALL && method().equals("GET") && !http.response().closed()
            ? reply.size()
            : 0;
    if (held > 0 && !budget.take(held, 0)) {
      fail(BodyBudget.exhausted());
      return;
    }
    HttpServerRequest request = http.request();
    if (!request.isEnded()) {
      IncomingBody.discardRest(request);
    }
    if (!http.response().closed()) {
      Future<Void> sent = reply.sendTo(request);
      if (held > 0) {
        sent.onComplete(done -> budget.giveBack(held));
      }
    }
    metrics.record(this, reply.status(), System.nanoTime() - startNanos);
  }
}
