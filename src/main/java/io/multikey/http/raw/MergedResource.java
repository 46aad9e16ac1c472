package io.multikey.http.raw;

import static java.util.Objects.requireNonNullElse;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.layers.Merged;
import io.multikey.catalog.layers.Merging;
import io.multikey.catalog.view.Precondition;
import io.multikey.document.Syntax;
import io.multikey.http.Call;
import io.multikey.http.Explanations;
import io.multikey.http.LongPoll;
import io.multikey.http.Parameters;
import io.multikey.http.Reply;
import io.multikey.http.schema.Problem;
import io.multikey.model.At;
import io.multikey.model.Refusal;
import io.multikey.model.Words;
import io.multikey.syntax.AddressSyntax;
import io.multikey.syntax.AtSyntax;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.ParameterIn;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.headers.Header;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tags;

/**
 * The document that the layers of a context make. It is asked for as often as a lookup, and so
 * binds its parameters itself.
 */
@Path("/v2/sections/{section}/merged/{address}")
@Tags(refs = "Layers")
public final class MergedResource {
  private final Catalog catalog;

  MergedResource(Catalog catalog) {
    this.catalog = catalog;
  }

  @GET
  @Operation(
      summary = "Merge all layers that fit a context",
      description =
          "A layer is a JSON, YAML, properties or `.env` document whose tags are all in the"
              + " context. With `If-None-Match` and `wait`, waits until the answer is another.")
  @APIResponse(
      responseCode = "200",
      description =
          "The document. With `explain`, it is in `document`, beside `layers`, weakest first, and"
              + " `origins`, which maps each JSON Pointer to the `key` of the layer that won and"
              + " those that it `overrides`.",
      headers = @Header(ref = "ETag"),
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
      name = "format",
      in = ParameterIn.QUERY,
      schema =
          @Schema(
              type = SchemaType.STRING,
              enumeration = {"json", "yaml", "properties", "env"},
              defaultValue = "json"))
  @Parameter(
      name = "explain",
      in = ParameterIn.QUERY,
      description = "Says where each value came from, in JSON.",
      schema = @Schema(type = SchemaType.BOOLEAN, defaultValue = "false"))
  @Parameter(ref = "at")
  @Parameter(ref = "wait")
  @Parameter(ref = "If-Match")
  @Parameter(ref = "If-None-Match")
  public CompletionStage<Void> getMerged(@Context RoutingContext http) {
    Call call = Call.of(http);
    Parameters parameters = call.parameters();
    parameters.allowOnly(List.of("format", "explain", "at", "wait"));
    Syntax syntax =
        Words.parse(
            "format", requireNonNullElse(parameters.text("format"), "json"), Syntax.values());
    boolean explain = parameters.flag("explain");
    Merging merging =
        new Merging(
            AddressSyntax.parse(call.path().subject()),
            syntax,
            explain ? Merging.Form.EXPLAINED : Merging.Form.DOCUMENT);
    if (explain && syntax != Syntax.JSON) {
      throw Refusal.badRequest("explain=true answers in JSON; leave out 'format'");
    }
    At at = AtSyntax.parse("at", parameters.text("at"));
    Precondition condition = call.precondition();
    return call.answer(
        LongPoll.untilAnother(
                call,
                catalog,
                at,
                () -> catalog.merge(call.section(), at, merging, call),
                Merged::version,
                now -> !isKnown(condition, now.outcome()))
            .thenApply(
                last -> {
                  Merged.Outcome outcome = last.outcome();
                  if (outcome.refusal() != null) {
                    throw Explanations.ofMerge(call.section(), at, outcome.refusal())
                        .with(Problem.ETAG, outcome.etag());
                  }
                  return (isKnown(condition, outcome)
                          ? new Reply(304)
                          : new Reply(200).body(syntax.contentType(), outcome.body().array()))
                      .header(HttpHeaders.ETAG, outcome.etag());
                }));
  }

  private static boolean isKnown(Precondition condition, Merged.Outcome outcome) {
    return outcome.refusal() == null
        ? condition.isKnown("The document", outcome.etag())
        : condition.knowsRefusal(outcome.etag());
  }
}
