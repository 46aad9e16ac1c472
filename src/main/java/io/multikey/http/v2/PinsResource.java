package io.multikey.http.v2;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.catalog.Catalog;
import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.guards.Pins;
import io.multikey.catalog.view.Paging;
import io.multikey.catalog.view.Precondition;
import io.multikey.http.Call;
import io.multikey.http.Explanations;
import io.multikey.http.Reply;
import io.multikey.http.Urls;
import io.multikey.http.Wire;
import io.multikey.http.Writes;
import io.multikey.model.Declaration;
import io.multikey.model.TagList;
import io.multikey.syntax.AddressSyntax;
import io.multikey.transfer.json.DeclarationJson;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import java.util.concurrent.CompletionStage;

/** Pinned addresses. */
@Path("/v2")
public final class PinsResource {
  private static final String PATH = "sections/{section}/pins";
  private final Catalog catalog;
  private final Writes writes;

  PinsResource(Catalog catalog, Writes writes) {
    this.catalog = catalog;
    this.writes = writes;
  }

  @GET
  @Path(PATH)
  public CompletionStage<Void> list(RoutingContext http) {
    Call call = Call.taking(http, "limit", "cursor");
    Paging paging = call.parameters().paging();
    return call.answer(
        catalog
            .read(call.section(), view -> Pins.list(view, paging))
            .thenApply(page -> Reply.json(Wire.page(page, "pins", pin -> render(call, pin)))));
  }

  @PUT
  @Path(PATH + "/{address}")
  public CompletionStage<Void> pin(RoutingContext http) {
    Call call = Call.taking(http, Writes.DRY_RUN);
    TagList address = AddressSyntax.parse(call.subject());
    Precondition condition = call.precondition();
    CompletionStage<Reply> write =
        writes.run(
            call,
            draft -> Pins.pin(draft, address, condition),
            outcome ->
                Reply.json(
                    outcome.result().created() ? 201 : 200,
                    render(call, outcome.result().subject())));
    return call.answer(Explanations.ofWrite(call, catalog, address, Match.UNIQUE, write));
  }

  @DELETE
  @Path(PATH + "/{address}")
  public CompletionStage<Void> unpin(RoutingContext http) {
    Call call = Call.taking(http, Writes.DRY_RUN);
    TagList address = AddressSyntax.parse(call.subject());
    Precondition condition = call.precondition();
    return call.answer(
        writes.run(
            call, draft -> Pins.unpin(draft, address, condition), outcome -> new Reply(204)));
  }

  private static JsonNode render(Call call, Declaration.Pin pin) {
    return DeclarationJson.write(pin).put("url", Urls.value(call.section(), pin.address()));
  }
}
