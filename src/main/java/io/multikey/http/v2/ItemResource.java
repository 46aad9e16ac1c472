package io.multikey.http.v2;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.multikey.catalog.Catalog;
import io.multikey.catalog.addresses.ShortestAddresses;
import io.multikey.catalog.items.ItemWrites;
import io.multikey.catalog.items.Target;
import io.multikey.catalog.items.Written;
import io.multikey.catalog.search.ListedItem;
import io.multikey.catalog.search.Listing;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Page;
import io.multikey.catalog.view.Precondition;
import io.multikey.http.Call;
import io.multikey.http.Reply;
import io.multikey.http.Uploads;
import io.multikey.http.ValueReplies;
import io.multikey.http.Wire;
import io.multikey.http.Writes;
import io.multikey.model.EntityTag;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Query;
import io.multikey.model.SectionName;
import io.multikey.transfer.json.Fields;
import io.multikey.transfer.json.ItemJson;
import io.multikey.transfer.json.Json;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/** One item, by its key. */
@Path("/v2")
public final class ItemResource {
  private static final String PATH = "sections/{section}/items/{key}";
  private final Catalog catalog;
  private final Writes writes;
  private final Uploads uploads;

  ItemResource(Catalog catalog, Writes writes, Uploads uploads) {
    this.catalog = catalog;
    this.writes = writes;
    this.uploads = uploads;
  }

  @GET
  @Path(PATH)
  public CompletionStage<Void> get(RoutingContext http) {
    Call call = Call.taking(http, "include");
    Key key = new Key(call.subject());
    boolean withValue = SearchParameters.includesValue(call.parameters());
    EntityTag.Form form = withValue ? EntityTag.Form.JSON_WITH_VALUE : EntityTag.Form.JSON;
    return call.answer(
        catalog.read(
            call.section(),
            view -> {
              Hit hit = ItemWrites.require(view, key);
              Item item = view.item(hit);
              return call.unlessKnown(
                  "The item",
                  EntityTag.of(item, form),
                  () ->
                      Reply.json(
                          Wire.item(
                              call.section(), item, withValue ? view.entry(hit).value() : null)));
            }));
  }

  @PUT
  @Path(PATH)
  public CompletionStage<Void> put(RoutingContext http) {
    Call call = Call.taking(http, Writes.DRY_RUN);
    Target target = target(call);
    Precondition condition = call.precondition();
    return write(
        call,
        ItemJson.FIELDS,
        fields -> ItemEdits.put(fields, target, condition, uploads.maxValueBytes()));
  }

  @PATCH
  @Path(PATH)
  public CompletionStage<Void> patch(RoutingContext http) {
    Call call = Call.taking(http, Writes.DRY_RUN);
    Target target = target(call);
    Precondition condition = call.precondition();
    return write(
        call, ItemEdits.PATCH_FIELDS, fields -> ItemEdits.patch(fields, target, condition));
  }

  @DELETE
  @Path(PATH)
  public CompletionStage<Void> delete(RoutingContext http) {
    Call call = Call.taking(http, Writes.DRY_RUN);
    return call.answer(ItemReplies.delete(call, writes, target(call)));
  }

  @GET
  @Path(PATH + "/value")
  public CompletionStage<Void> getValue(RoutingContext http) {
    Call call = Call.taking(http);
    Key key = new Key(call.subject());
    Precondition condition = call.precondition();
    return call.answer(
        catalog
            .fetch(call.section(), key, condition, call)
            .thenApply(found -> ValueReplies.dated(call, found)));
  }

  @PUT
  @Path(PATH + "/value")
  public CompletionStage<Void> putValue(RoutingContext http) {
    Call call = Call.taking(http, Writes.DRY_RUN);
    return call.answer(ItemReplies.putValue(call, uploads, writes, target(call)));
  }

  @GET
  @Path(PATH + "/addresses")
  public CompletionStage<Void> addresses(RoutingContext http) {
    Call call = Call.taking(http);
    Key key = new Key(call.subject());
    return call.answer(
        catalog
            .read(call.section(), view -> ShortestAddresses.of(view, ItemWrites.require(view, key)))
            .thenApply(
                found ->
                    Reply.json(
                        Json.object()
                            .<ObjectNode>set(
                                "addresses", Json.array(found.addresses(), Json::texts))
                            .put("complete", found.complete()))));
  }

  @GET
  @Path(PATH + "/related")
  public CompletionStage<Void> related(RoutingContext http) {
    Call call = Call.taking(http, SearchParameters.FILTERS, "in", "include", "limit", "cursor");
    Key key = new Key(call.subject());
    String in = call.parameters().filled("in");
    SectionName other = in == null ? call.section() : new SectionName(in);
    call.access().requireRead(other);
    Query filter = SearchParameters.query(call.parameters());
    Listing listing = SearchParameters.listing(call.parameters());
    CompletionStage<Page<ListedItem>> page =
        other.equals(call.section())
            ? catalog.read(
                other,
                view ->
                    listing.sharing(
                        view,
                        ItemWrites.require(view, key).tags(),
                        Query.and(filter, new Query.Not(new Query.HasKey(key)))))
            : catalog
                .read(call.section(), view -> ItemWrites.require(view, key))
                .thenCompose(
                    hit -> catalog.read(other, view -> listing.sharing(view, hit.tags(), filter)));
    return call.answer(
        page.thenApply(
            found ->
                Reply.json(
                    Wire.page(
                        found,
                        "items",
                        each ->
                            Wire.item(other, each)
                                .put("shared", requireNonNull(each.rank()).matched())))));
  }

  private static Target target(Call call) {
    return new Target.ByKey(new Key(call.subject()));
  }

  private CompletionStage<Void> write(
      Call call, List<String> known, Function<Fields, Function<Draft, Written>> work) {
    return call.answer(
        uploads.json(
            call,
            json ->
                writes.run(
                    call,
                    work.apply(new Fields("The body", json, known)),
                    outcome -> ItemReplies.written(call, outcome, EntityTag.Form.JSON))));
  }
}
