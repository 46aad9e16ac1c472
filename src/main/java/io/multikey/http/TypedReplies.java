package io.multikey.http;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import org.jboss.resteasy.reactive.server.ServerResponseFilter;
import org.jboss.resteasy.reactive.server.core.ResteasyReactiveRequestContext;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveContainerRequestContext;
import org.jboss.resteasy.reactive.server.spi.ServerRestHandler;

/**
 * Sends what a resource method returned the way that all replies go, so that it counts against the
 * budget for bodies, is timed, and has its length under HEAD.
 */
public class TypedReplies {
  @TypedResource
  @ServerResponseFilter
  void send(
      ContainerResponseContext response,
      ResteasyReactiveContainerRequestContext request,
      RoutingContext http) {
    Call call = Call.of(http);
    if (!call.isAnswered()) {
      call.send(Reply.of(response.getStatus(), response.getEntity(), response.getStringHeaders()));
    }
    // Quarkus REST's remaining steps would change the headers while they are on their way.
    ((ResteasyReactiveRequestContext) request.getServerRequestContext())
        .restart(new ServerRestHandler[0], true);
  }
}
