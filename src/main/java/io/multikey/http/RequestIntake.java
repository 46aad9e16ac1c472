package io.multikey.http;

import io.multikey.model.ErrorCode;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.syntax.PercentEncoding;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.instrumentation.api.semconv.http.HttpServerRoute;
import io.opentelemetry.instrumentation.api.semconv.http.HttpServerRouteSource;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import org.jboss.logging.MDC;

/** Sees every request first: gives it an id, and makes sure that it is routed as it was sent. */
@Singleton
public final class RequestIntake {
  private static final CharSequence REQUEST_ID = HttpHeaders.createOptimized("X-Request-ID");
  private static final CharSequence NO_CACHE = HttpHeaders.createOptimized("no-cache");
  private static final int MAX_ID_LENGTH = 200;
  static final int BEFORE_ALL_FILTERS = 1000;

  /** So that a page can read a refusal. Quarkus has 300 for CORS, and tokens are checked at 200. */
  private static final int AFTER_CORS = 250;

  private final RequestMetrics metrics;
  private final Transfers transfers;

  private final CrossSiteGuard crossSite;
  private final ErrorPages errorPages;
  private final HttpOptions options;

  RequestIntake(
      RequestMetrics metrics,
      CrossSiteGuard crossSite,
      Transfers transfers,
      ErrorPages errorPages,
      HttpOptions options) {
    this.options = options;
    this.metrics = metrics;
    this.transfers = transfers;
    this.crossSite = crossSite;
    this.errorPages = errorPages;
  }

  void install(@Observes Filters filters) {
    filters.register(this::receive, BEFORE_ALL_FILTERS);
    if (options.cors()) {
      filters.register(http -> check(Call.of(http)), AFTER_CORS);
    }
  }

  /** Takes the refusals of filters, such as the check of tokens. */
  void catchRefusals(@Observes Router router) {
    router
        .route()
        .order(Integer.MIN_VALUE)
        .failureHandler(
            http -> {
              if (http.failure() instanceof Refusal refusal) {
                Call.of(http).turnAway(refusal);
              } else if (http.statusCode() == 400 && !Call.isKnown(http)) {
                // Vert.x refuses these before any filter runs.
                begin(http)
                    .turnAway(
                        Refusal.badRequest("The request lacks a valid Host header, or a path"));
              } else {
                http.next();
              }
            });
  }

  private Call begin(RoutingContext http) {
    String id = requestId(http.request());
    MDC.put("requestId", id);

    http.response().putHeader(REQUEST_ID, id);
    http.addHeadersEndHandler(unused -> complete(http.response().headers()));
    Call call = new Call(http, metrics, transfers, id);
    call.showRefusalsOn(errorPages);
    if (options.traces()) {
      io.opentelemetry.context.Context trace = io.opentelemetry.context.Context.current();
      Span.fromContext(trace).setAttribute("http.request.id", id);
      call.onAnswer(
          route -> HttpServerRoute.update(trace, HttpServerRouteSource.CONTROLLER, route));
    }
    return call;
  }

  private void receive(RoutingContext http) {
    Call call = begin(http);
    try {
      crossSite.check(call);
    } catch (Refusal e) {
      call.turnAway(e);
      return;
    }
    if (options.cors()) {
      http.next();
    } else {
      check(call);
    }
  }

  private static void check(Call call) {
    RoutingContext http = call.http();
    HttpServerRequest request = http.request();
    try {
      if (request.uri().length() > Limits.REQUEST_LINE) {
        throw new Refusal(
            ErrorCode.URI_TOO_LONG,
            "The request line has more than " + Limits.REQUEST_LINE + " bytes");
      }
      call.path().check();
      call.parameters();
    } catch (Refusal e) {
      call.turnAway(e);
      return;
    }
    String path = request.path();
    String escaped = path == null ? null : PercentEncoding.escapeStrays(path);
    if (escaped != null && !escaped.equals(path)) {
      // Quarkus REST would take ';' for the start of a matrix parameter, and raw bytes for Latin-1.
      http.reroute(escaped + (request.query() == null ? "" : "?" + request.query()));
      return;
    }
    if (!call.path().isQuarkus()) {
      // No route refuses a request for its Accept, as Quarkus REST would. The call has kept it.
      request.headers().remove(HttpHeaders.ACCEPT);
    }
    http.next();
  }

  /** A cache that is told nothing may keep a reply, and hand it to anyone without asking. */
  private static void complete(MultiMap headers) {
    headers.set(HttpHeaders.DATE, HttpDates.now());
    if (!headers.contains(HttpHeaders.CACHE_CONTROL, "no-store", false)) {
      headers.set(HttpHeaders.CACHE_CONTROL, NO_CACHE);
    }
  }

  private static String requestId(HttpServerRequest request) {
    String sent = request.getHeader(REQUEST_ID);
    if (sent != null
        && !sent.isEmpty()
        && sent.length() <= MAX_ID_LENGTH
        && sent.chars().noneMatch(Character::isISOControl)) {
      return sent;
    }
    // An id need not be secret, and a secure generator is a lock that all event loops share.
    ThreadLocalRandom random = ThreadLocalRandom.current();
    return new UUID(
            (random.nextLong() & ~0xF000L) | 0x4000L, (random.nextLong() >>> 2) | Long.MIN_VALUE)
        .toString();
  }
}
