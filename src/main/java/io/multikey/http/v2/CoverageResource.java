package io.multikey.http.v2;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.addresses.Selector;
import io.multikey.catalog.layers.Coverage;
import io.multikey.http.MatchOptions;
import io.multikey.http.TypedResource;
import io.multikey.model.Dimensions;
import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Key;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.model.TagList;
import io.multikey.model.Words;
import io.multikey.syntax.AddressSyntax;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tags;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** Which contexts would fail, before any application asks for one. */
@TypedResource
@Cancellable(false)
@RegisterForReflection
@Path("/v2/sections/{section}/coverage")
@Tags(refs = "Layers")
public final class CoverageResource {
  private static final String MERGED = "merged";

  /** One address, and what a lookup of it would be. */
  @Schema(name = "CoverageCell")
  public record Cell(
      TagList address,
      Coverage.Verdict outcome,
      @Schema(description = "The item that is found; for `merged`, the strongest layer.")
          @Nullable Key key,
      @Schema(description = "Why a merge is a 409.") @Nullable ErrorCode code,
      @Schema(description = "The setting that it fails on.") @Nullable String path) {
    static Cell of(Coverage.Cell cell) {
      Refusal refusal = cell.refusal();
      return new Cell(
          cell.address(),
          cell.verdict(),
          cell.key(),
          refusal == null ? null : refusal.code(),
          refusal == null ? null : refusal.fact(Fact.PATH).orElse(null));
    }
  }

  /** The counts are of all cells, whichever are listed. */
  @Schema(name = "Coverage")
  public record Grid(
      long total,
      long found,
      long missing,
      long ambiguous,
      List<Cell> cells,
      @Schema(description = "Those of `over` of which no item has a value, which leaves no cell.")
          List<String> unusedDimensions) {}

  private final Catalog catalog;

  CoverageResource(Catalog catalog) {
    this.catalog = catalog;
  }

  @GET
  @Operation(
      summary = "Try every combination of the values in use of some dimensions",
      description = "Up to 10,000 of them.")
  @APIResponse(responseCode = "200", description = "The cells.")
  public CompletionStage<Grid> getCoverage(
      @PathParam("section") SectionName section,
      @QueryParam("over")
          @Parameter(
              description = "Names of dimensions, separated by commas.",
              required = true,
              example = "os,arch")
          @Nullable String over,
      @QueryParam("with") @Parameter(description = "An address whose tags every cell has as well.")
          @Nullable String with,
      @QueryParam("match")
          @DefaultValue("unique")
          @Parameter(description = "Any kind of match of `/values`, or `merged`.")
          String match,
      @BeanParam MatchOptions options,
      @QueryParam("outcome") @Parameter(description = "Lists only these cells.")
          Coverage.@Nullable Verdict outcome,
      @BeanParam When when) {
    if (over == null || over.isBlank()) {
      throw Refusal.badRequest("'over' must name at least one dimension, as in over=os,arch");
    }
    Coverage coverage =
        new Coverage(
            AddressSyntax.parse(over).stream()
                .map(name -> Dimensions.checked(name.name()))
                .toList(),
            with == null || with.isBlank() ? TagList.EMPTY : AddressSyntax.parse(with),
            selector(match, options));
    return catalog
        .cover(section, when.point(), coverage)
        .thenApply(
            grid ->
                new Grid(
                    grid.cells().size(),
                    count(grid, Coverage.Verdict.FOUND),
                    count(grid, Coverage.Verdict.MISSING),
                    count(grid, Coverage.Verdict.AMBIGUOUS),
                    grid.cells().stream()
                        .filter(cell -> outcome == null || cell.verdict() == outcome)
                        .map(Cell::of)
                        .toList(),
                    grid.unused()));
  }

  private static @Nullable Selector selector(String word, MatchOptions options) {
    boolean merged = word.equals(MERGED);
    // Layers take the parameters that the most specific one does, which are none.
    Selector selector =
        options.selector(
            merged
                ? Match.SPECIFIC
                : Words.parse("Unless it is " + MERGED + ", match", word, Match.onV2()));
    return merged ? null : selector;
  }

  private static long count(Coverage.Grid grid, Coverage.Verdict verdict) {
    return grid.cells().stream().filter(cell -> cell.verdict() == verdict).count();
  }
}
