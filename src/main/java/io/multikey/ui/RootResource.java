package io.multikey.ui;

import io.multikey.http.Reply;
import io.multikey.http.TypedResource;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.common.annotation.NonBlocking;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.jboss.resteasy.reactive.server.Cancellable;

/** Sends a browser that knows only the host to the console. */
@TypedResource
@Cancellable(false)
@RegisterForReflection
@Path("/")
public final class RootResource {
  @GET
  @NonBlocking
  public Reply get() {
    return Pages.redirect(Pages.home());
  }
}
