package io.multikey.http.v2;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.multikey.catalog.Catalog;
import io.multikey.catalog.guards.UnreachableItem;
import io.multikey.catalog.search.TagListing;
import io.multikey.catalog.sections.SectionWrites;
import io.multikey.catalog.view.Paging;
import io.multikey.catalog.view.Rules;
import io.multikey.catalog.view.View;
import io.multikey.http.Call;
import io.multikey.http.Reply;
import io.multikey.http.Uploads;
import io.multikey.http.Wire;
import io.multikey.http.Writes;
import io.multikey.model.EntityTag;
import io.multikey.model.Query;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.transfer.json.DeclarationJson;
import io.multikey.transfer.json.Fields;
import io.multikey.transfer.json.Json;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.Path;
import java.util.concurrent.CompletionStage;

/** One section: its size and settings, and the audits of its items. */
@Path("/v2")
public final class SectionResource {
  private static final String PATH = "sections/{section}";
  private final Catalog catalog;
  private final Writes writes;
  private final Uploads uploads;

  SectionResource(Catalog catalog, Writes writes, Uploads uploads) {
    this.catalog = catalog;
    this.writes = writes;
    this.uploads = uploads;
  }

  @GET
  @Path(PATH)
  public CompletionStage<Void> get(RoutingContext http) {
    Call call = Call.taking(http);
    SectionName section = call.section();
    return call.answer(
        catalog.read(
            section,
            view ->
                call.unlessKnown(
                    "The section",
                    EntityTag.ofSection(SectionWrites.requirePresent(view.head()).version()),
                    () -> Reply.json(describe(section, view)))));
  }

  @PATCH
  @Path(PATH)
  public CompletionStage<Void> configure(RoutingContext http) {
    Call call = Call.taking(http, Writes.DRY_RUN);
    SectionName section = call.section();
    return call.answer(
        uploads.json(
            call,
            json -> {
              // Also in the shape that GET gives them.
              JsonNode settings =
                  json.size() == 1 && json.has("settings") ? json.get("settings") : json;
              Fields fields = new Fields("The body", settings, DeclarationJson.SETTINGS);
              return writes.onSection(
                  call,
                  draft -> {
                    SectionWrites.configure(
                        draft, DeclarationJson.settings(fields, draft.rules().settings()));
                    return describe(section, draft);
                  },
                  outcome -> Reply.json(outcome.result()));
            }));
  }

  @DELETE
  @Path(PATH)
  public CompletionStage<Void> drop(RoutingContext http) {
    Call call = Call.taking(http, "force", Writes.DRY_RUN);
    Writes.requireForce(call, "Dropping a section");
    if (http.request().path().endsWith("/")) {
      throw Refusal.badRequest(
          "To drop the section, leave out the last '/', which an unset variable may have left");
    }
    return call.answer(writes.onSection(call, SectionWrites::drop, outcome -> new Reply(204)));
  }

  @GET
  @Path(PATH + "/conflicts")
  public CompletionStage<Void> conflicts(RoutingContext http) {
    Call call = Call.taking(http, "limit", "cursor");
    Paging paging = call.parameters().paging();
    return call.answer(
        catalog
            .read(call.section(), view -> UnreachableItem.list(view, paging))
            .thenApply(
                page ->
                    Reply.json(
                        Wire.page(
                            page,
                            "items",
                            each ->
                                Wire.hit(each.hit())
                                    .set(
                                        "shadowedBy", Json.array(each.shadowedBy(), Wire::hit))))));
  }

  @GET
  @Path(PATH + "/types")
  public CompletionStage<Void> types(RoutingContext http) {
    Call call = Call.taking(http, SearchParameters.FILTERS, "limit", "cursor");
    Query query = SearchParameters.query(call.parameters());
    Paging paging = call.parameters().paging();
    return call.answer(
        catalog
            .read(call.section(), view -> TagListing.types(view, query, paging))
            .thenApply(
                page ->
                    Reply.json(
                        Wire.page(
                            page,
                            "types",
                            each ->
                                Json.object()
                                    .put("name", each.getKey())
                                    .put("count", each.getValue())))));
  }

  private static ObjectNode describe(SectionName section, View view) {
    Rules rules = view.rules();
    return Wire.section(section, SectionWrites.requirePresent(view.head()))
        .put("pins", rules.pins().all().size())
        .put("links", rules.graph().links().size())
        .set("settings", DeclarationJson.write(rules.settings()));
  }
}
