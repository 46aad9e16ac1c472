package io.multikey.http.raw;

import io.multikey.catalog.Catalog;
import io.multikey.http.Call;
import io.multikey.model.At;
import io.multikey.model.Key;
import io.multikey.syntax.AtSyntax;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tags;

/** An item's bytes, by its key. */
@Path("/v2/sections/{section}/items")
@Tags(refs = "Items")
public final class BytesByKeyResource {
  private final Catalog catalog;

  BytesByKeyResource(Catalog catalog) {
    this.catalog = catalog;
  }

  @GET
  @Path("{key}/value")
  @Operation(summary = "Get an item's bytes")
  @APIResponse(responseCode = "200", ref = "Value")
  @APIResponse(responseCode = "206", ref = "PartOfValue")
  @APIResponse(responseCode = "404", ref = "NotFound")
  @APIResponse(responseCode = "416", ref = "RangeNotSatisfiable")
  @Parameter(ref = "at")
  @Parameter(ref = "download")
  @Parameter(ref = "If-Modified-Since")
  @Parameter(ref = "If-Match")
  @Parameter(ref = "If-None-Match")
  @Parameter(ref = "Range")
  @Parameter(ref = "If-Range")
  public CompletionStage<Void> getItemValue(@Context RoutingContext http) {
    Call call = Call.of(http);
    call.parameters().allowOnly(List.of("download", "at"));
    At at = AtSyntax.parse("at", call.parameters().text("at"));
    boolean download = call.parameters().flag("download");
    Key key = new Key(call.path().subject());
    return call.answer(
        catalog
            .fetch(call.section(), at, key, call.precondition(), call)
            .thenApply(found -> ValueReplies.byKey(call, found, download)));
  }
}
