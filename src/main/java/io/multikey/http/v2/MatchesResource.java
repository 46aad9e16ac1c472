package io.multikey.http.v2;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.catalog.Catalog;
import io.multikey.catalog.search.ListedItem;
import io.multikey.catalog.search.Listing;
import io.multikey.http.Call;
import io.multikey.http.Reply;
import io.multikey.http.Wire;
import io.multikey.model.Rank;
import io.multikey.model.SectionName;
import io.multikey.model.TagList;
import io.multikey.syntax.AddressSyntax;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.concurrent.CompletionStage;

/** The ranking for an address. */
@Path("/v2")
public final class MatchesResource {
  private static final String PATH = "sections/{section}/matches/{address}";
  private final Catalog catalog;

  MatchesResource(Catalog catalog) {
    this.catalog = catalog;
  }

  @GET
  @Path(PATH)
  public CompletionStage<Void> rank(RoutingContext http) {
    Call call = Call.taking(http, "include", "limit", "cursor");
    TagList address = AddressSyntax.parse(call.subject());
    Listing listing = SearchParameters.listing(call.parameters());
    return call.answer(
        catalog
            .read(call.section(), view -> listing.matches(view, address))
            .thenApply(
                page ->
                    Reply.json(Wire.page(page, "items", each -> ranked(call.section(), each)))));
  }

  private static JsonNode ranked(SectionName section, ListedItem listed) {
    Rank rank = requireNonNull(listed.rank());
    return Wire.item(section, listed)
        .put("matched", rank.matched())
        .put("distance", rank.distance());
  }
}
