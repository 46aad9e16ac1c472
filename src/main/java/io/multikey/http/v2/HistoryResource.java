package io.multikey.http.v2;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.multikey.catalog.Catalog;
import io.multikey.catalog.history.Diff;
import io.multikey.catalog.history.Rollback;
import io.multikey.catalog.history.Shown;
import io.multikey.catalog.history.Versions;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Precondition;
import io.multikey.http.TypedResource;
import io.multikey.http.WriteOptions;
import io.multikey.http.Writes;
import io.multikey.http.schema.DryRun;
import io.multikey.http.schema.ItemReply;
import io.multikey.http.schema.NextCursor;
import io.multikey.http.schema.NoteReply;
import io.multikey.model.At;
import io.multikey.model.EntityTag;
import io.multikey.model.Hit;
import io.multikey.model.Key;
import io.multikey.model.Query;
import io.multikey.model.SectionName;
import io.multikey.model.ValueLimits;
import io.multikey.syntax.AtSyntax;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.headers.Header;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tags;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.RestResponse.ResponseBuilder;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** What became of an item, what changed between two points, and going back to one. */
@TypedResource
@Cancellable(false)
@RegisterForReflection
@Path("/v2/sections/{section}")
@Tags(refs = "History")
public final class HistoryResource {
  /** What a revision did to an item. */
  @Schema(name = "VersionKind")
  public enum Op {
    PUT,
    DELETE
  }

  /** A put or a delete. */
  @Schema(
      description =
          "`by` and `message` are forgotten with the revision, also for the present state.")
  public record ItemVersion(
      @Schema(ref = "Revision") long revision,
      Instant at,
      Op op,
      @JsonUnwrapped NoteReply note,
      @Nullable ItemReply item) {
    static ItemVersion of(SectionName section, Versions.ItemVersion version) {
      return new ItemVersion(
          version.revision(),
          version.at(),
          version.state() == null ? Op.DELETE : Op.PUT,
          NoteReply.of(version.note()),
          shown(section, version.state()));
    }
  }

  /** A page of versions. */
  public record VersionPage(
      long total, List<ItemVersion> versions, @NextCursor @Nullable String next) {}

  /** How many states were erased. */
  public record Erased(long erased) implements DryRun.Counts {}

  /** An item at two points. */
  @Schema(description = "A side at which the key has no item is left out.")
  public record Difference(Key key, @Nullable ItemReply before, @Nullable ItemReply after) {}

  /** A page of differences. */
  public record DifferencePage(
      long total, List<Difference> differences, @NextCursor @Nullable String next) {}

  /** How many items came back, got another state, and went. */
  public record RolledBack(
      long created, long updated, long deleted, @Schema(ref = "Revision") long revision)
      implements DryRun.Counts {}

  private final Catalog catalog;
  private final Writes writes;

  HistoryResource(Catalog catalog, Writes writes) {
    this.catalog = catalog;
    this.writes = writes;
  }

  @GET
  @Path("items/{key}/history")
  @Operation(
      summary = "List what became of a key, newest first",
      description = "It goes back to the section's `oldestRevision`, and works for a deleted item.")
  @APIResponse(responseCode = "200", description = "The versions.")
  @APIResponse(responseCode = "404", ref = "NotFound")
  public CompletionStage<VersionPage> listVersions(
      @PathParam("section") SectionName section,
      @PathParam("key") Key key,
      @QueryParam("include") @Parameter(ref = "include") @Nullable Include include,
      @BeanParam PageOptions paging) {
    Versions versions = new Versions(paging.checked(), limits(include));
    return catalog
        .read(section, At.now(), view -> versions.of(view, key))
        .thenApply(
            page ->
                new VersionPage(
                    page.total(),
                    page.each(version -> ItemVersion.of(section, version)),
                    page.next()));
  }

  @DELETE
  @Path("items/{key}/history")
  @Operation(
      summary = "Erase the values, names and descriptions of a key's earlier states",
      description =
          "From history, snapshots and the feed. Their tags stay, and so does the present state."
              + " Needs `force=true` unless it is a dry run.")
  @APIResponse(responseCode = "200", description = "How many states were erased.")
  @APIResponse(responseCode = "404", ref = "NotFound")
  public CompletionStage<RestResponse<Erased>> eraseVersions(
      @PathParam("section") SectionName section,
      @PathParam("key") Key key,
      @QueryParam("force") @Parameter(ref = "force") boolean force,
      @BeanParam WriteOptions options) {
    options.require(force, "Erasing history");
    return Writes.answer(
        section,
        catalog.erase(section, options.dryRun(), key, options.precondition()),
        outcome -> ResponseBuilder.ok(new Erased(outcome.result())));
  }

  @GET
  @Path("diff")
  @Operation(
      summary = "List the items that differ between two points",
      description = "An item that was only written again as it was does not.")
  @APIResponse(responseCode = "200", description = "The differences.")
  @APIResponse(responseCode = "410", ref = "Gone")
  public CompletionStage<DifferencePage> listDifferences(
      @PathParam("section") SectionName section,
      @QueryParam("from") @Parameter(description = "What `at` takes.", required = true)
          @Nullable String from,
      @QueryParam("to") @Parameter(description = "The same; by default the present.")
          @Nullable String to,
      @QueryParam("include") @Parameter(ref = "include") @Nullable Include include,
      @BeanParam PageOptions paging) {
    return catalog
        .diff(
            section,
            required("from", from),
            AtSyntax.parse("to", to),
            new Diff(paging.checked(), limits(include)))
        .thenApply(
            page ->
                new DifferencePage(
                    page.total(),
                    page.each(
                        each ->
                            new Difference(
                                each.key(),
                                shown(section, each.before()),
                                shown(section, each.after()))),
                    page.next()));
  }

  @POST
  @Path("rollback")
  @Operation(
      summary = "Bring items, or the whole section, back to an earlier state in one new revision",
      description =
          "Needs `at`. Without `key` and `q` it also restores the links, the pins and all settings"
              + " but `history`, and needs `force=true` unless it is a dry run. With `key`, a"
              + " condition may name the item or the section.")
  @APIResponse(
      responseCode = "200",
      description = "How many items changed.",
      headers = @Header(ref = "ETag"))
  @APIResponse(responseCode = "404", ref = "NotFound")
  public CompletionStage<RestResponse<RolledBack>> rollBack(
      @PathParam("section") SectionName section,
      @BeanParam When when,
      @QueryParam("key") @Parameter(description = "Only the item with this key.")
          @Nullable String key,
      @QueryParam("q")
          @Parameter(description = "Only the items that matched this query then, or match it now.")
          @Nullable String q,
      @QueryParam("force") @Parameter(ref = "force") boolean force,
      @BeanParam WriteOptions options) {
    At at = required("at", when.at());
    Key one = key == null ? null : new Key(key);
    List<Query> parts = new ArrayList<>(one == null ? List.of() : List.of(new Query.HasKey(one)));
    if (q != null) {
      parts.add(new ItemFilter(q, null, null, null, null, null).explicitQuery("A query"));
    }
    options.require(force || !parts.isEmpty(), "Rolling back a whole section");
    Precondition condition = options.precondition();
    return writes.run(
        section,
        options,
        draft -> {
          check(condition, draft, one);
          return Rollback.to(draft, at, parts.isEmpty() ? null : Query.and(parts));
        },
        outcome ->
            ResponseBuilder.ok(
                    new RolledBack(
                        outcome.result().created(),
                        outcome.result().updated(),
                        outcome.result().deleted(),
                        outcome.version().revision()))
                .header("ETag", EntityTag.ofSection(outcome.version()).toString()));
  }

  private static void check(Precondition condition, Draft draft, @Nullable Key key) {
    if (key == null || condition.namesASection()) {
      condition.checkSection(draft);
    } else {
      Hit hit = draft.byKey(key);
      condition.checkItem(hit == null ? null : draft.item(hit));
    }
  }

  private static At required(String parameter, @Nullable String text) {
    return AtSyntax.parse(parameter, requireNonNullElse(text, ""));
  }

  private static @Nullable ItemReply shown(SectionName section, @Nullable Shown state) {
    return state == null ? null : ItemReply.of(section, state);
  }

  private @Nullable ValueLimits limits(@Nullable Include include) {
    return include == Include.VALUE ? catalog.values().limits() : null;
  }
}
