package io.multikey.http;

import io.multikey.http.schema.Problem;
import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import io.multikey.transfer.json.Json;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.sql.SQLException;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** The one place where a failure becomes a response, as in RFC 9457, and is logged. */
public class Problems {
  static final String MEDIA_TYPE = "application/problem+json";

  private static final Logger LOG = Logger.getLogger(Problems.class);

  /** Takes what a resource method throws, and the router's own refusals. */
  @ServerExceptionMapper
  Response map(Throwable failure, RoutingContext http) {
    Call call = Call.of(http);
    if (failure instanceof WebApplicationException
        && failure.getCause() instanceof Refusal badParameter) {
      call.fail(badParameter);
    } else if (failure instanceof WebApplicationException unrouted) {
      call.turnAway(refusal(call, unrouted.getResponse().getStatus()));
    } else {
      call.fail(failure);
    }
    // The response is out already, and this one is dropped.
    return Response.noContent().build();
  }

  /** The failure as a refusal. Anything unforeseen is logged here, and only here. */
  public static Refusal classify(Call call, Throwable failure) {
    Throwable cause = Refusal.unwrapped(failure);
    if (cause instanceof OutOfMemoryError) {
      LOG.errorf(cause, "The heap ran out during %s", call);
      return new Refusal(
          call.isSafe() ? ErrorCode.OVERLOADED : ErrorCode.OUTCOME_UNKNOWN,
          "The service ran out of memory during this request");
    }
    if (!(cause instanceof Refusal refusal)) {
      LOG.errorf(cause, "Unexpected failure of %s", call);
      return new Refusal(
          ErrorCode.INTERNAL, "The service failed; its log has the cause under this request's id");
    }
    if (refusal.getCause() != null) {
      LOG.warnf(
          "Answering %s with %s: %s", call, refusal.code().code(), rootOf(refusal).toString());
    } else if (LOG.isDebugEnabled()) {
      // What is wrong with a body may quote it.
      LOG.debugf(
          "Refusing %s: %s",
          call,
          call.isSafe() && refusal.code() != ErrorCode.NOT_MERGEABLE
              ? refusal.detail()
              : refusal.code().code());
    }
    return refusal;
  }

  public static Reply reply(Call call, Refusal refusal) {
    int status = refusal.code().status();
    Reply reply = new Reply(status);
    if (call.wantsBareRefusals() && (status == 404 || status == 409)) {
      return reply;
    }
    if (refusal.code() == ErrorCode.UNAVAILABLE || refusal.code() == ErrorCode.OVERLOADED) {
      reply.header(HttpHeaders.RETRY_AFTER, "1");
    }
    if (refusal.code() == ErrorCode.UNAUTHENTICATED) {
      reply.header("WWW-Authenticate", "Bearer realm=\"multikey\"");
      // Some clients send a password only when asked. A script in a page must not cause a dialog.
      if (!"empty".equals(call.header("Sec-Fetch-Dest"))) {
        reply.header("WWW-Authenticate", "Basic realm=\"multikey\", charset=\"UTF-8\"");
      }
    }
    refusal.fact(Problem.ETAG).ifPresent(tag -> reply.header(HttpHeaders.ETAG, tag));
    return reply.body(MEDIA_TYPE, Json.toBytes(body(call, refusal)));
  }

  public static Problem body(Call call, Refusal refusal) {
    return Problem.of(refusal, call.id());
  }

  static Refusal noSuchRoute() {
    return new Refusal(
        ErrorCode.NOT_FOUND, "There is no such route. Write a '/' inside a tag or key as %2F");
  }

  private static Refusal refusal(Call call, int status) {
    if (status != 404 && status != 405) {
      return Refusal.badRequest(
          "A header of the request cannot be read: " + HttpResponseStatus.valueOf(status));
    }
    // Where two classes share a path, Quarkus REST takes a wrong method for a wrong path.
    String allowed = AllowedMethods.of(call.path());
    if (allowed.isEmpty()) {
      return noSuchRoute();
    }
    call.http().response().putHeader(HttpHeaders.ALLOW, allowed);
    return new Refusal(
        ErrorCode.METHOD_NOT_ALLOWED,
        "This route does not take " + call.method() + ", but " + allowed);
  }

  private static Throwable rootOf(Throwable failure) {
    return failure.getCause() == null || failure instanceof SQLException
        ? failure
        : rootOf(failure.getCause());
  }
}
