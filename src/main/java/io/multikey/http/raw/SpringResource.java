package io.multikey.http.raw;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.catalog.Catalog;
import io.multikey.catalog.layers.Merged;
import io.multikey.catalog.layers.Merging;
import io.multikey.document.Document;
import io.multikey.document.Syntax;
import io.multikey.document.Trees;
import io.multikey.http.Call;
import io.multikey.http.Explanations;
import io.multikey.http.Reply;
import io.multikey.model.At;
import io.multikey.model.Bytes;
import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import io.multikey.syntax.AtSyntax;
import io.multikey.transfer.json.Json;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.ParameterIn;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tags;
import org.jspecify.annotations.Nullable;

/** A section's layers, as a Spring Cloud Config server gives them. */
@RegisterForReflection
@Path("/spring/{section}")
@Tags(refs = "Spring Cloud Config")
public final class SpringResource {
  private static final String V2_JSON = "application/vnd.spring-cloud.config-server.v2+json";
  private static final Set<String> PRESENT = Set.of("main", "master");
  private static final String FILL = "resolvePlaceholders";

  /** The last two are about git's clone, and have nothing to do here. */
  private static final List<String> PARAMETERS = List.of(FILL, "forceRefresh", "useDefaultLabel");

  /** The answer to a client. The sources are kept as JSON, and go out as they are. */
  @Schema(name = "SpringEnvironment")
  public record Environment(
      String name,
      List<String> profiles,
      @JsonInclude(JsonInclude.Include.ALWAYS) @Schema(nullable = true) @Nullable String label,
      @Schema(description = "The revision.") String version,
      @JsonRawValue @Schema(type = SchemaType.ARRAY, implementation = Source.class)
          String propertySources) {}

  /** One document of a layer. */
  @Schema(name = "SpringPropertySource")
  public record Source(
      String name,
      @Schema(example = "{\"db.pool\": 4, \"hosts[0]\": \"a\"}") Map<String, JsonNode> source) {}

  private final Catalog catalog;

  SpringResource(Catalog catalog) {
    this.catalog = catalog;
  }

  @GET
  @Path("{file}")
  @Operation(
      summary = "Get the merged document of an application",
      description = "Its placeholders are filled from itself.")
  @APIResponse(
      responseCode = "200",
      description = "The document, which is empty if no layer fits.",
      content = {
        @Content(
            mediaType = "application/json",
            schema = @Schema(type = SchemaType.OBJECT, additionalProperties = Schema.True.class)),
        @Content(mediaType = "application/yaml", schema = @Schema(type = SchemaType.STRING)),
        @Content(mediaType = "text/plain", schema = @Schema(type = SchemaType.STRING))
      })
  @APIResponse(responseCode = "404", ref = "NotFound")
  @APIResponse(responseCode = "409", ref = "Conflict")
  @Parameter(
      name = "file",
      in = ParameterIn.PATH,
      required = true,
      description = "`APPLICATION-PROFILES.yml`, `.yaml`, `.properties` or `.json`.",
      schema = @Schema(type = SchemaType.STRING))
  @Parameter(
      name = FILL,
      in = ParameterIn.QUERY,
      schema = @Schema(type = SchemaType.BOOLEAN, defaultValue = "true"))
  public CompletionStage<Void> getSpringDocument(@Context RoutingContext http) {
    return answer(Call.of(http));
  }

  @GET
  @Path("{application}/{profiles}")
  @Operation(
      summary = "Get the property sources of an application",
      description =
          "The context is `app=APPLICATION` and a `profile=` for each profile. A path of the form"
              + " `LABEL/APPLICATION-PROFILES.yml` gives the merged document at that label"
              + " instead.")
  @APIResponse(
      responseCode = "200",
      description = "The layers that fit, strongest first.",
      content = {
        @Content(
            mediaType = "application/json",
            schema = @Schema(implementation = Environment.class)),
        @Content(mediaType = V2_JSON, schema = @Schema(implementation = Environment.class)),
        @Content(mediaType = "application/yaml", schema = @Schema(type = SchemaType.STRING)),
        @Content(mediaType = "text/plain", schema = @Schema(type = SchemaType.STRING))
      })
  @APIResponse(responseCode = "404", ref = "NotFound")
  @APIResponse(responseCode = "409", ref = "Conflict")
  @Parameter(ref = "application")
  @Parameter(ref = "profiles")
  public CompletionStage<Void> getSpringEnvironment(@Context RoutingContext http) {
    return answer(Call.of(http));
  }

  @GET
  @Path("{application}/{profiles}/{label}")
  @Operation(summary = "Get the property sources of an application at a label")
  @APIResponse(
      responseCode = "200",
      description = "The layers that fit, strongest first.",
      content = {
        @Content(
            mediaType = "application/json",
            schema = @Schema(implementation = Environment.class)),
        @Content(mediaType = V2_JSON, schema = @Schema(implementation = Environment.class))
      })
  @APIResponse(responseCode = "404", ref = "NotFound")
  @APIResponse(responseCode = "409", ref = "Conflict")
  @APIResponse(responseCode = "410", ref = "Gone")
  @Parameter(ref = "application")
  @Parameter(ref = "profiles")
  @Parameter(
      name = "label",
      in = ParameterIn.PATH,
      required = true,
      description =
          "What `at` takes. `main` and `master` mean now, unless a snapshot has that name.",
      schema = @Schema(type = SchemaType.STRING))
  public CompletionStage<Void> getSpringEnvironmentAt(@Context RoutingContext http) {
    return answer(Call.of(http));
  }

  private CompletionStage<Void> answer(Call call) {
    call.parameters().allowOnly(PARAMETERS);
    SpringRequest request = SpringRequest.of(call.path().withinSection());
    boolean fill = call.parameters().text(FILL) == null || call.parameters().flag(FILL);
    Merging merging =
        request.syntax() == null
            ? new Merging(request.context(), Syntax.JSON, Merging.Form.SPRING_SOURCES)
            : new Merging(
                request.context(),
                request.syntax(),
                fill ? Merging.Form.SPRING_FILLED : Merging.Form.SPRING_DOCUMENT);
    return call.answer(
        pointOf(call, request.label())
            .thenCompose(
                at ->
                    catalog
                        .merge(call.section(), at, merging, call)
                        .exceptionallyCompose(failure -> explained(call, at, failure))
                        .thenApply(merged -> reply(call, request, at, merged))));
  }

  private CompletionStage<At> pointOf(Call call, @Nullable String label) {
    if (label == null) {
      return completedFuture(At.now());
    }
    At at;
    try {
      at = AtSyntax.parse("label", label);
    } catch (Refusal e) {
      throw e.as(ErrorCode.NOT_FOUND);
    }
    return at instanceof At.Name named && PRESENT.contains(label)
        ? catalog
            .hasSnapshot(call.section(), named.name(), call)
            .thenApply(has -> has ? at : At.now())
        : completedFuture(at);
  }

  /**
   * A client goes on to its next label after a 404 only. A point that was there and is gone stays a
   * 410.
   */
  private CompletionStage<Merged> explained(Call call, At at, Throwable failure) {
    if (!(Refusal.unwrapped(failure) instanceof Refusal refusal)) {
      return CompletableFuture.failedFuture(failure);
    }
    Refusal unknown = refusal.as(ErrorCode.NOT_FOUND);
    if (at instanceof At.Name named && refusal.code() == ErrorCode.GONE) {
      return catalog
          .hasSnapshot(call.section(), named.name(), call)
          .thenCompose(has -> CompletableFuture.failedFuture(has ? refusal : unknown));
    }
    return CompletableFuture.failedFuture(
        !at.isNow() && refusal.code() == ErrorCode.BAD_REQUEST ? unknown : refusal);
  }

  private static Reply reply(Call call, SpringRequest request, At at, Merged merged) {
    Refusal refusal = merged.outcome().refusal();
    if (refusal != null && refusal.code() != ErrorCode.NOT_FOUND) {
      throw Explanations.ofMerge(call.section(), at, refusal);
    }
    Bytes body = merged.outcome().body();
    if (request.syntax() != null) {
      return new Reply(200)
          .body(
              request.syntax().contentType(),
              refusal == null
                  ? body.array()
                  : Document.write(Trees.object(), request.syntax(), bytes -> {}));
    }
    Environment environment =
        new Environment(
            request.application(),
            request.profiles(),
            request.label(),
            Long.toString(merged.version().revision()),
            refusal == null ? new String(body.array(), UTF_8) : "[]");
    return new Reply(200)
        .body(call.accepts(V2_JSON) ? V2_JSON : "application/json", Json.toBytes(environment));
  }
}
