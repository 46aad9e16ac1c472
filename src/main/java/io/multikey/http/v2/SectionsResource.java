package io.multikey.http.v2;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.catalog.Catalog;
import io.multikey.catalog.guards.UnreachableItem;
import io.multikey.catalog.sections.SectionWrites;
import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.view.Paging;
import io.multikey.catalog.view.Rules;
import io.multikey.http.Call;
import io.multikey.http.ConditionHeaders;
import io.multikey.http.TypedResource;
import io.multikey.http.WriteOptions;
import io.multikey.http.Writes;
import io.multikey.http.schema.ItemRef;
import io.multikey.http.schema.NextCursor;
import io.multikey.model.EntityTag;
import io.multikey.model.Head;
import io.multikey.model.JournalState;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.transfer.json.Fields;
import io.multikey.transfer.json.SettingsJson;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.headers.Header;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tags;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** Sections: their sizes and settings, and the audit of their items. */
@TypedResource
@Cancellable(false)
@RegisterForReflection
@Path("/v2/sections")
@Tags(refs = "Sections")
public final class SectionsResource {
  /** A section in a list. */
  public record SectionSize(
      SectionName name,
      long items,
      long tags,
      long bytes,
      @Schema(ref = "Revision") long revision) {
    static SectionSize of(SectionName name, Head head) {
      return new SectionSize(name, head.items(), head.tags(), head.bytes(), head.revision());
    }
  }

  /** A page of sections. */
  public record SectionPage(
      long total, List<SectionSize> sections, @NextCursor @Nullable String next) {}

  /** One section. */
  public record Section(
      @JsonUnwrapped SectionSize size,
      int pins,
      int links,
      SettingsJson settings,
      @Schema(
              description =
                  "The oldest that `at` reads, but for snapshots. This and `historyBytes` are"
                      + " always of the present, and the ETag does not cover them.")
          long oldestRevision,
      @Schema(description = "What history and snapshots keep.") long historyBytes) {
    static Section of(SectionName name, IndexView view, Catalog catalog) {
      JournalState journal = view.head().journal();
      Rules rules = view.rules();
      return new Section(
          SectionSize.of(name, SectionWrites.requirePresent(view.head()).withTags(view.tagCount())),
          rules.pins().all().size(),
          rules.graph().links().size(),
          SettingsJson.of(catalog.completed(rules.settings())),
          journal.oldest(),
          journal.allBytes());
    }
  }

  /** The settings to change. */
  @Schema(
      description = "The settings by themselves, or in the field `settings`, as a read gives them.",
      example =
          """
          {"case": "lower", "guard": "distinct"}\
          """)
  public record SettingsPatch(@JsonUnwrapped SettingsJson plain, @Nullable SettingsJson settings) {
    @JsonCreator
    public static SettingsPatch read(JsonNode json) {
      JsonNode settings = json.size() == 1 && json.has("settings") ? json.get("settings") : json;
      return new SettingsPatch(Fields.read("The body", settings, SettingsJson.class), null);
    }
  }

  /** An item that no /v1 address reaches. */
  public record ShadowedItem(@JsonUnwrapped ItemRef item, List<ItemRef> shadowedBy) {
    static ShadowedItem of(UnreachableItem item) {
      return new ShadowedItem(
          ItemRef.of(item.hit()), item.shadowedBy().stream().map(ItemRef::of).toList());
    }
  }

  /** A page of items. */
  public record ConflictPage(
      long total, List<ShadowedItem> items, @NextCursor @Nullable String next) {}

  private final Catalog catalog;
  private final Writes writes;

  SectionsResource(Catalog catalog, Writes writes) {
    this.catalog = catalog;
    this.writes = writes;
  }

  @GET
  @Operation(summary = "List sections with their sizes")
  @APIResponse(responseCode = "200", description = "The sections.")
  public CompletionStage<SectionPage> listSections(
      @BeanParam PageOptions paging, @Context Call call) {
    return catalog
        .list(paging.checked(), call.access()::mayRead)
        .thenApply(
            page ->
                new SectionPage(
                    page.total(),
                    page.each(each -> SectionSize.of(each.getKey(), each.getValue())),
                    page.next()));
  }

  @GET
  @Path("{section}")
  @Operation(summary = "Get a section's size and settings")
  @APIResponse(responseCode = "200", description = "The section.", headers = @Header(ref = "ETag"))
  @APIResponse(responseCode = "404", ref = "NotFound")
  public CompletionStage<RestResponse<Section>> getSection(
      @PathParam("section") SectionName section,
      @BeanParam ConditionHeaders conditions,
      @BeanParam When when) {
    return catalog.query(
        section,
        when.point(),
        view -> {
          Section found = Section.of(section, view, catalog);
          return conditions.unlessKnown(
              "The section", EntityTag.ofSection(view.head().version()), () -> found);
        });
  }

  @PATCH
  @Path("{section}")
  @Operation(
      summary = "Change a section's settings",
      description =
          "A setting that is left out stays. One that stored data breaks is refused, naming the"
              + " items.")
  @APIResponse(
      responseCode = "200",
      description = "The section with its new settings.",
      headers = @Header(ref = "ETag"))
  public CompletionStage<RestResponse<Section>> configureSection(
      @PathParam("section") SectionName section,
      @BeanParam WriteOptions options,
      SettingsPatch patch) {
    return writes.onSection(
        section,
        options,
        draft -> {
          SectionWrites.configure(draft, patch.plain().over(draft.rules().settings()));
          return Section.of(section, draft, catalog);
        },
        Writes::ok);
  }

  @DELETE
  @Path("{section}")
  @Operation(
      summary = "Drop a section with all that it holds",
      description = "Needs `force=true` unless it is a dry run.")
  @APIResponse(responseCode = "204", description = "Removed.")
  @APIResponse(responseCode = "404", ref = "NotFound")
  public CompletionStage<RestResponse<Void>> dropSection(
      @PathParam("section") SectionName section,
      @QueryParam("force") @Parameter(ref = "force") boolean force,
      @BeanParam WriteOptions options,
      @Context Call call) {
    options.require(force, "Dropping a section");
    if (call.path().endsWithSlash()) {
      throw Refusal.badRequest(
          "To drop the section, leave out the last '/', which an unset variable may have left");
    }
    return writes.drop(section, options);
  }

  @GET
  @Path("{section}/conflicts")
  @Operation(summary = "List the items that no /v1 address reaches")
  @APIResponse(responseCode = "200", description = "The items, each with those that shadow it.")
  public CompletionStage<ConflictPage> listConflicts(
      @PathParam("section") SectionName section,
      @BeanParam PageOptions paging,
      @BeanParam When when) {
    Paging wanted = paging.checked();
    return catalog
        .query(section, when.point(), view -> UnreachableItem.list(view, wanted))
        .thenApply(
            page -> new ConflictPage(page.total(), page.each(ShadowedItem::of), page.next()));
  }
}
