package io.multikey.ui;

import io.multikey.http.Call;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.concurrent.CompletionStage;

/** Sends a browser that knows only the host to the console. */
@Path("/")
public final class RootResource {
  @GET
  public CompletionStage<Void> get(RoutingContext http) {
    return Call.of(http).answer(Pages.redirect(Pages.HOME));
  }
}
