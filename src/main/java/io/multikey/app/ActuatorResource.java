package io.multikey.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.prometheus.PrometheusMeterRegistry;
import io.multikey.catalog.Catalog;
import io.multikey.http.Reply;
import io.multikey.http.TypedResource;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.common.annotation.Blocking;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.Map;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Liveness;
import org.eclipse.microprofile.health.Readiness;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirements;
import org.eclipse.microprofile.openapi.annotations.tags.Tags;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.RestResponse.ResponseBuilder;
import org.jspecify.annotations.Nullable;

/** Health and metrics at the paths that multikey-storage has them. */
@TypedResource
@RegisterForReflection
@Path("/actuator")
@Tags(refs = "Operations")
@Blocking
@SuppressWarnings(
    "deprecation") // This is the registry that Quarkus's Prometheus extension provides.
public final class ActuatorResource {
  /** The state of the service, and of its parts. */
  public record Health(
      @Schema(enumeration = {"UP", "DOWN"}) String status,
      @Schema(example = "{\"storage\": {\"status\": \"UP\"}}")
          @Nullable Map<String, Health> components) {}

  private final StorageReadiness readiness;
  private final ThreadLiveness liveness;
  private final Catalog catalog;
  private final PrometheusMeterRegistry registry;

  ActuatorResource(
      @Readiness StorageReadiness readiness,
      @Liveness ThreadLiveness liveness,
      Catalog catalog,
      PrometheusMeterRegistry registry) {
    this.readiness = readiness;
    this.liveness = liveness;
    this.catalog = catalog;
    this.registry = registry;
  }

  @GET
  @Path("health")
  @Operation(summary = "Check the service and its storage")
  @APIResponse(responseCode = "200", description = "Up.")
  @APIResponse(
      responseCode = "503",
      description = "Down.",
      content =
          @Content(mediaType = "application/json", schema = @Schema(implementation = Health.class)))
  @SecurityRequirements
  public RestResponse<Health> getHealth() {
    boolean up =
        !catalog.isStopping()
            && liveness.isAlive()
            && readiness.call().getStatus() == HealthCheckResponse.Status.UP;
    String status = up ? "UP" : "DOWN";
    return ResponseBuilder.<Health>create(up ? 200 : 503)
        .entity(new Health(status, Map.of("storage", new Health(status, null))))
        .build();
  }

  @GET
  @Path("prometheus")
  @Operation(summary = "Get metrics in Prometheus's text format")
  @APIResponse(
      responseCode = "200",
      description = "The service's own metrics begin with `storage_`.",
      content =
          @Content(
              mediaType = "text/plain",
              schema = @Schema(type = SchemaType.STRING),
              example =
                  """
                  storage_total_item_quantity 128.0
                  storage_error_not_found_counter_total{operation="get"} 3.0
                  """))
  public Reply getMetrics() {
    return new Reply(200)
        .body("text/plain; version=0.0.4; charset=utf-8", registry.scrape().getBytes(UTF_8));
  }
}
