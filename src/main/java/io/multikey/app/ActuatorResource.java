package io.multikey.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micrometer.prometheus.PrometheusMeterRegistry;
import io.multikey.catalog.Catalog;
import io.multikey.http.Call;
import io.multikey.http.Reply;
import io.multikey.transfer.json.Json;
import io.smallrye.common.annotation.Blocking;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** Health and metrics at the paths that multikey-storage has them. */
@Path("/actuator")
@Blocking
@SuppressWarnings(
    "deprecation") // This is the registry that Quarkus's Prometheus extension provides.
public final class ActuatorResource {
  private final StorageReadiness readiness;
  private final Catalog catalog;
  private final PrometheusMeterRegistry registry;

  ActuatorResource(
      @Readiness StorageReadiness readiness, Catalog catalog, PrometheusMeterRegistry registry) {
    this.readiness = readiness;
    this.catalog = catalog;
    this.registry = registry;
  }

  @GET
  @Path("health")
  public CompletionStage<Void> health(RoutingContext http) {
    HealthCheckResponse.Status status =
        catalog.isStopping() ? HealthCheckResponse.Status.DOWN : readiness.call().getStatus();
    ObjectNode json = Json.object().put("status", status.name());
    json.putObject("components").putObject("storage").put("status", status.name());
    return Call.of(http)
        .answer(Reply.json(status == HealthCheckResponse.Status.UP ? 200 : 503, json));
  }

  @GET
  @Path("prometheus")
  public CompletionStage<Void> prometheus(RoutingContext http) {

    return Call.of(http)
        .answer(
            new Reply(200)
                .body(
                    "text/plain; version=0.0.4; charset=utf-8", registry.scrape().getBytes(UTF_8)));
  }
}
