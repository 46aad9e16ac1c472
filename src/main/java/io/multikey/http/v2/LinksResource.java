package io.multikey.http.v2;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.view.Paging;
import io.multikey.catalog.view.Upserted;
import io.multikey.catalog.vocabulary.LinkFilter;
import io.multikey.catalog.vocabulary.Links;
import io.multikey.http.Call;
import io.multikey.http.Reply;
import io.multikey.http.Uploads;
import io.multikey.http.Urls;
import io.multikey.http.Wire;
import io.multikey.http.Writes;
import io.multikey.model.Declaration;
import io.multikey.model.Refusal;
import io.multikey.model.Statement;
import io.multikey.model.Text;
import io.multikey.transfer.json.DeclarationJson;
import io.multikey.transfer.json.Fields;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;

/** Relations between tags, and metadata about them. */
@Path("/v2")
public final class LinksResource {
  private static final String PATH = "sections/{section}/links";
  private static final String NOT = "not.";
  private static final List<String> FILTERS =
      Stream.of(LinkFilter.Field.values())
          .flatMap(field -> Stream.of(field.parameter(), NOT + field.parameter()))
          .toList();

  private final Catalog catalog;
  private final Writes writes;
  private final Uploads uploads;

  LinksResource(Catalog catalog, Writes writes, Uploads uploads) {
    this.catalog = catalog;
    this.writes = writes;
    this.uploads = uploads;
  }

  @GET
  @Path(PATH)
  public CompletionStage<Void> list(RoutingContext http) {
    Call call = Call.taking(http, FILTERS, "limit", "cursor");
    LinkFilter filter = new LinkFilter(values(call, ""), values(call, NOT));
    Paging paging = call.parameters().paging();
    return call.answer(
        catalog
            .read(call.section(), view -> Links.list(view, filter, paging))
            .thenApply(page -> Reply.json(Wire.page(page, "links", Wire::link))));
  }

  @POST
  @Path(PATH)
  public CompletionStage<Void> state(RoutingContext http) {
    Call call = Call.taking(http, Writes.DRY_RUN);
    return call.answer(
        uploads.json(
            call,
            json -> {
              Statement statement =
                  DeclarationJson.statement(
                      new Fields("The body", json, DeclarationJson.STATEMENT));
              return writes.onSection(
                  call,
                  draft -> Links.state(draft, statement),
                  outcome -> stated(call, outcome.result()));
            }));
  }

  @GET
  @Path(PATH + "/{id}")
  public CompletionStage<Void> get(RoutingContext http) {
    Call call = Call.taking(http);
    long id = id(call);
    return call.answer(
        catalog.read(call.section(), view -> Reply.json(Wire.link(Links.require(view, id)))));
  }

  @DELETE
  @Path(PATH + "/{id}")
  public CompletionStage<Void> remove(RoutingContext http) {
    Call call = Call.taking(http, Writes.DRY_RUN);
    long id = id(call);
    return call.answer(
        writes.onSection(call, draft -> Links.remove(draft, id), outcome -> new Reply(204)));
  }

  private static Reply stated(Call call, Upserted<Declaration.Link> stated) {
    return Reply.json(stated.created() ? 201 : 200, Wire.link(stated.subject()))
        .header("Location", Urls.section(call.section()) + "/links/" + stated.subject().id());
  }

  private static Map<LinkFilter.Field, List<String>> values(Call call, String prefix) {
    Map<LinkFilter.Field, List<String>> values = new EnumMap<>(LinkFilter.Field.class);
    for (LinkFilter.Field field : LinkFilter.Field.values()) {
      values.put(field, call.parameters().all(prefix + field.parameter()));
    }
    values.values().removeIf(List::isEmpty);
    return values;
  }

  private static long id(Call call) {
    if (!call.subject().matches("[0-9]{1,18}")) {
      throw Refusal.badRequest("A link's id is a number, not " + Text.quote(call.subject()));
    }
    return Long.parseLong(call.subject());
  }
}
