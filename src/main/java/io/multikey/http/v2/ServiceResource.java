package io.multikey.http.v2;

import static java.util.Objects.requireNonNullElse;

import io.multikey.catalog.graph.Decoders;
import io.multikey.catalog.graph.WellKnown;
import io.multikey.http.TypedResource;
import io.multikey.model.TagList;
import io.multikey.syntax.FreeText;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.common.annotation.NonBlocking;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tags;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** The routes that belong to no section. */
@TypedResource
@Cancellable(false)
@RegisterForReflection
@Path("/v2")
@NonBlocking
public final class ServiceResource {
  /** Tags, and a text that parses back to them. */
  public record ParsedTags(TagList tags, @Schema(ref = "FreeText") String text) {}

  /** A built-in name. */
  public record Term(String name, String description) {}

  /** The built-in names. */
  @Schema(name = "WellKnown")
  public record Terms(List<Term> relations, List<Term> types, List<Term> encodings) {}

  @GET
  @Path("tag-input")
  @Operation(summary = "Split free text into tags")
  @Tags(refs = "Tags")
  @APIResponse(responseCode = "200", description = "The tags, and a text that parses back to them.")
  public ParsedTags parseTags(
      @QueryParam("text") @Parameter(schema = @Schema(ref = "FreeText")) @Nullable String text,
      @QueryParam("split") @DefaultValue("auto") @Parameter(ref = "split") FreeText.Split split) {
    TagList tags = FreeText.parse(requireNonNullElse(text, ""), split);
    return new ParsedTags(tags, FreeText.print(tags));
  }

  @GET
  @Path("well-known")
  @Operation(summary = "List the built-in relations, types and encodings")
  @Tags(refs = "Tag graph")
  @APIResponse(responseCode = "200", description = "The built-in names.")
  public Terms getWellKnown() {
    return new Terms(
        Stream.of(WellKnown.values())
            .map(each -> new Term(each.tag().name(), each.description()))
            .toList(),
        Decoders.ALL.stream().map(each -> new Term(each.type(), each.description())).toList(),
        Decoders.ENCODINGS.entrySet().stream()
            .map(each -> new Term(each.getKey(), "Text in " + each.getValue().name()))
            .toList());
  }
}
