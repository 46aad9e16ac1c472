package io.multikey.http;

import io.quarkus.resteasy.reactive.server.runtime.ResteasyReactiveRecorder;
import io.quarkus.vertx.http.runtime.RouteConstants;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jboss.resteasy.reactive.server.mapping.RuntimeResource;
import org.jboss.resteasy.reactive.server.util.RuntimeResourceVisitor;

/**
 * The methods that a path takes. Quarkus REST names none in a 405, and for OPTIONS those of a whole
 * resource class.
 */
@Singleton
final class AllowedMethods {
  /** After the check of tokens and the routes under /q, and before Quarkus REST. */
  private static final int ORDER = RouteConstants.ROUTE_ORDER_BEFORE_DEFAULT;

  void answerOptions(@Observes Router router) {
    router
        .options()
        .order(ORDER)
        .handler(
            http -> {
              Call call = Call.of(http);
              String allowed = of(call.path());
              if (allowed.isEmpty()) {
                call.turnAway(Problems.noSuchRoute());
              } else {
                call.answer(new Reply(200).header(HttpHeaders.ALLOW, allowed));
              }
            });
  }

  /** The value of the header Allow; empty if no route has this path. */
  static String of(RequestPath path) {
    Set<String> methods = new TreeSet<>();
    RuntimeResourceVisitor.visitRuntimeResources(
        "",
        ResteasyReactiveRecorder.getCurrentDeployment().getClassMappers(),
        new RuntimeResourceVisitor() {
          @Override
          public void visitRuntimeResource(
              String method, String template, RuntimeResource resource) {
            if (path.fits(template)) {
              methods.addAll(
                  method.equals("GET")
                      ? List.of(method, "HEAD", "OPTIONS")
                      : List.of(method, "OPTIONS"));
            }
          }
        });
    return String.join(", ", methods);
  }
}
