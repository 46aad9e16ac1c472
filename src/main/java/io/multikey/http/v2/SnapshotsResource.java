package io.multikey.http.v2;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.multikey.catalog.Catalog;
import io.multikey.catalog.history.Snapshots;
import io.multikey.catalog.view.Paging;
import io.multikey.catalog.view.Precondition;
import io.multikey.http.TypedResource;
import io.multikey.http.WriteOptions;
import io.multikey.http.Writes;
import io.multikey.http.schema.NextCursor;
import io.multikey.http.schema.NoteReply;
import io.multikey.model.At;
import io.multikey.model.JournalEntry;
import io.multikey.model.SectionName;
import io.multikey.model.SnapshotName;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tags;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** Names for states that are to be kept. */
@TypedResource
@Cancellable(false)
@RegisterForReflection
@Path("/v2/sections/{section}/snapshots")
@Tags(refs = "History")
public final class SnapshotsResource {
  /** A name for a revision. */
  @Schema(name = "Snapshot")
  public record SnapshotReply(
      @Schema(example = "release-1.4") String name,
      @Schema(ref = "Revision") long revision,
      long items,
      Instant createdAt,
      @JsonUnwrapped NoteReply note) {
    static SnapshotReply of(JournalEntry.Named named) {
      return new SnapshotReply(
          named.name().text(),
          named.point().revision(),
          named.point().items(),
          named.createdAt(),
          NoteReply.of(named.note()));
    }
  }

  /** A page of snapshots. */
  public record SnapshotPage(
      long total, List<SnapshotReply> snapshots, @NextCursor @Nullable String next) {}

  private final Catalog catalog;
  private final Writes writes;

  SnapshotsResource(Catalog catalog, Writes writes) {
    this.catalog = catalog;
    this.writes = writes;
  }

  @GET
  @Operation(summary = "List snapshots by name")
  @APIResponse(responseCode = "200", description = "The snapshots.")
  public CompletionStage<SnapshotPage> listSnapshots(
      @PathParam("section") SectionName section, @BeanParam PageOptions paging) {
    Paging wanted = paging.checked();
    return catalog
        .read(section, At.now(), view -> Snapshots.list(view, wanted))
        .thenApply(
            page -> new SnapshotPage(page.total(), page.each(SnapshotReply::of), page.next()));
  }

  @GET
  @Path("{name}")
  @Operation(summary = "Get a snapshot")
  @APIResponse(responseCode = "200", description = "The snapshot.")
  @APIResponse(responseCode = "404", ref = "NotFound")
  public CompletionStage<SnapshotReply> getSnapshot(
      @PathParam("section") SectionName section, @PathParam("name") SnapshotName name) {
    return catalog.read(section, At.now(), view -> SnapshotReply.of(Snapshots.require(view, name)));
  }

  @PUT
  @Path("{name}")
  @Operation(
      summary = "Name a state, by default the present one, and keep it",
      description =
          "This is no revision. A name never moves: another revision for it is a 409."
              + " `If-None-Match: *` asks for the name to be free.")
  @APIResponse(responseCode = "200", description = "The name already stood for that revision.")
  @APIResponse(responseCode = "201", description = "The snapshot was made.")
  @APIResponse(responseCode = "404", ref = "NotFound")
  public CompletionStage<RestResponse<SnapshotReply>> nameSnapshot(
      @PathParam("section") SectionName section,
      @PathParam("name") SnapshotName name,
      @BeanParam When when,
      @BeanParam WriteOptions options) {
    At at = when.point();
    Precondition condition = options.precondition();
    return writes.run(
        section,
        options,
        draft -> Snapshots.name(draft, name, at, condition),
        outcome ->
            Writes.upserted(
                outcome.result().created(), SnapshotReply.of(outcome.result().subject())));
  }

  @DELETE
  @Path("{name}")
  @Operation(summary = "Release a snapshot")
  @APIResponse(responseCode = "204", description = "Removed.")
  @APIResponse(responseCode = "404", ref = "NotFound")
  public CompletionStage<RestResponse<Void>> releaseSnapshot(
      @PathParam("section") SectionName section,
      @PathParam("name") SnapshotName name,
      @BeanParam WriteOptions options) {
    return writes.onSection(
        section, options, draft -> Snapshots.release(draft, name), Writes::noContent);
  }
}
