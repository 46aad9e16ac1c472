package io.multikey.http;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import org.jboss.resteasy.reactive.server.ServerResponseFilter;

/**
 * Sends what a resource method returned the way that all replies go, so that it counts against the
 * budget for bodies, is timed, and has its length under HEAD.
 */
public class TypedReplies {
  @Typed
  @ServerResponseFilter
  void send(ContainerResponseContext response, RoutingContext http) {
    Call call = Call.of(http);
    if (!call.isAnswered()) {
      call.send(Reply.of(response.getStatus(), response.getEntity(), response.getStringHeaders()));
    }
    response.setEntity(null);
  }
}
