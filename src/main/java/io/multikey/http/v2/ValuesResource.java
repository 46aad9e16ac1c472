package io.multikey.http.v2;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.addresses.Answer;
import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.items.Target;
import io.multikey.catalog.view.Precondition;
import io.multikey.http.Call;
import io.multikey.http.Explanations;
import io.multikey.http.Reply;
import io.multikey.http.Uploads;
import io.multikey.http.ValueReplies;
import io.multikey.http.Writes;
import io.multikey.model.EntityTag;
import io.multikey.model.TagList;
import io.multikey.syntax.AddressSyntax;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;

/** Values by address. */
@Path("/v2")
public final class ValuesResource {
  private static final String PATH = "sections/{section}/values/{address}";
  private static final Match[] MATCHES = {Match.UNIQUE, Match.EXACT, Match.BEST, Match.SPECIFIC};

  private final Catalog catalog;
  private final Writes writes;
  private final Uploads uploads;

  ValuesResource(Catalog catalog, Writes writes, Uploads uploads) {
    this.catalog = catalog;
    this.writes = writes;
    this.uploads = uploads;
  }

  @GET
  @Path(PATH)
  public CompletionStage<Void> get(RoutingContext http) {
    Call call = Call.taking(http, "match", "wait");
    TagList address = AddressSyntax.parse(call.subject());
    Match match = call.parameters().word("match", MATCHES, Match.UNIQUE);
    Precondition condition = call.precondition();
    Supplier<CompletionStage<Answer>> lookup =
        () -> catalog.lookUp(call.section(), address, match, condition, call);
    CompletionStage<Answer> answer =
        LongPoll.until(
            call,
            catalog,
            lookup,
            Answer::version,
            now ->
                !(now instanceof Answer.Found found
                    && call.isKnown("The item", EntityTag.of(found.item()))));
    return call.answer(
        Explanations.ofLookup(call, catalog, address, match, answer)
            .thenApply(
                last -> {
                  if (last instanceof Answer.Found found) {
                    return ValueReplies.full(call, found);
                  }
                  throw Explanations.refusal(call.section(), address, match, last);
                }));
  }

  @PUT
  @Path(PATH)
  public CompletionStage<Void> put(RoutingContext http) {
    Call call = Call.taking(http, Writes.DRY_RUN);
    TagList address = AddressSyntax.parse(call.subject());
    CompletionStage<Reply> write =
        ItemReplies.putValue(call, uploads, writes, new Target.ByAddress(address));
    return call.answer(Explanations.ofWrite(call, catalog, address, Match.EXACT, write));
  }

  @DELETE
  @Path(PATH)
  public CompletionStage<Void> delete(RoutingContext http) {
    Call call = Call.taking(http, Writes.DRY_RUN);
    TagList address = AddressSyntax.parse(call.subject());
    CompletionStage<Reply> write = ItemReplies.delete(call, writes, new Target.ByAddress(address));
    return call.answer(Explanations.ofWrite(call, catalog, address, Match.EXACT, write));
  }
}
