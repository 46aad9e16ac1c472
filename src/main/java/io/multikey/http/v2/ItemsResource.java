package io.multikey.http.v2;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.items.ItemWrites;
import io.multikey.catalog.items.Target;
import io.multikey.catalog.search.Listing;
import io.multikey.catalog.view.Precondition;
import io.multikey.http.Call;
import io.multikey.http.Reply;
import io.multikey.http.Uploads;
import io.multikey.http.Wire;
import io.multikey.http.Writes;
import io.multikey.model.EntityTag;
import io.multikey.model.Key;
import io.multikey.model.Order;
import io.multikey.model.Query;
import io.multikey.transfer.json.Fields;
import io.multikey.transfer.json.ItemJson;
import io.multikey.transfer.json.Json;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;

/** A section's items together: search, delete by query, and creation under a generated key. */
@Path("/v2")
public final class ItemsResource {
  private static final String PATH = "sections/{section}/items";
  private static final List<String> POST_FIELDS =
      Stream.concat(Stream.of("key"), ItemJson.FIELDS.stream()).toList();

  private final Catalog catalog;
  private final Writes writes;
  private final Uploads uploads;

  ItemsResource(Catalog catalog, Writes writes, Uploads uploads) {
    this.catalog = catalog;
    this.writes = writes;
    this.uploads = uploads;
  }

  @GET
  @Path(PATH)
  public CompletionStage<Void> search(RoutingContext http) {
    Call call = Call.taking(http, SearchParameters.FILTERS, "sort", "include", "limit", "cursor");
    Query query = SearchParameters.query(call.parameters());
    Order order = call.parameters().word("sort", Order.values(), Order.OLDEST);
    Listing listing = SearchParameters.listing(call.parameters());
    return call.answer(
        catalog
            .read(call.section(), view -> listing.search(view, query, order))
            .thenApply(
                page ->
                    Reply.json(Wire.page(page, "items", each -> Wire.item(call.section(), each)))));
  }

  @POST
  @Path(PATH)
  public CompletionStage<Void> create(RoutingContext http) {
    Call call = Call.taking(http, Writes.DRY_RUN);
    Precondition condition = call.precondition();
    return call.answer(
        uploads.json(
            call,
            json -> {
              Fields fields = new Fields("The body", json, POST_FIELDS);
              String key = fields.text("key");
              Target target = new Target.ByKey(key == null ? Key.generate() : new Key(key));
              return writes.run(
                  call,
                  ItemEdits.put(fields, target, condition, uploads.maxValueBytes()),
                  outcome -> ItemReplies.written(call, outcome, EntityTag.Form.JSON));
            }));
  }

  @DELETE
  @Path(PATH)
  public CompletionStage<Void> deleteAll(RoutingContext http) {
    Call call = Call.taking(http, SearchParameters.FILTERS, "force", Writes.DRY_RUN);
    Query query = SearchParameters.explicitQuery(call.parameters());
    Writes.requireForce(call, "Deleting every match");
    return call.answer(
        writes.onSection(
            call,
            draft -> ItemWrites.deleteAll(draft, query),
            outcome -> Reply.json(Json.object().put("deleted", outcome.result()))));
  }
}
