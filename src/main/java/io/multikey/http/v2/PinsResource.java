package io.multikey.http.v2;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.guards.Pins;
import io.multikey.catalog.view.Paging;
import io.multikey.catalog.view.Precondition;
import io.multikey.http.Call;
import io.multikey.http.Explanations;
import io.multikey.http.TypedResource;
import io.multikey.http.WriteOptions;
import io.multikey.http.Writes;
import io.multikey.http.schema.NextCursor;
import io.multikey.http.schema.Urls;
import io.multikey.model.At;
import io.multikey.model.Declaration;
import io.multikey.model.SectionName;
import io.multikey.model.TagList;
import io.multikey.transfer.json.PinJson;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tags;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** Pinned addresses. */
@TypedResource
@Cancellable(false)
@RegisterForReflection
@Path("/v2/sections/{section}/pins")
@Tags(refs = "Pins")
public final class PinsResource {
  /** A page of pins. */
  public record PinPage(long total, List<PinJson> pins, @NextCursor @Nullable String next) {}

  private final Catalog catalog;
  private final Writes writes;

  PinsResource(Catalog catalog, Writes writes) {
    this.catalog = catalog;
    this.writes = writes;
  }

  @GET
  @Operation(summary = "List pinned addresses")
  @APIResponse(responseCode = "200", description = "The pins.")
  public CompletionStage<PinPage> listPins(
      @PathParam("section") SectionName section,
      @BeanParam PageOptions paging,
      @BeanParam When when) {
    Paging wanted = paging.checked();
    return catalog
        .query(section, when.point(), view -> Pins.list(view, wanted))
        .thenApply(
            page ->
                new PinPage(
                    page.total(),
                    page.each(pin -> withUrl(section, when.point(), pin)),
                    page.next()));
  }

  @PUT
  @Path("{address}")
  @Operation(
      summary = "Pin an address to the item that it gives now",
      description =
          "Any later write that would make the address ambiguous, empty or lead elsewhere is a 409"
              + " `pinned`.")
  @APIResponse(responseCode = "200", description = "The pin already stood.")
  @APIResponse(responseCode = "201", description = "The pin was added.")
  @APIResponse(responseCode = "404", ref = "NotFound")
  public CompletionStage<RestResponse<PinJson>> pin(
      @PathParam("section") SectionName section,
      @PathParam("address") TagList address,
      @BeanParam WriteOptions options,
      @Context Call call) {
    Precondition condition = options.precondition();
    return Explanations.ofWrite(
        call,
        catalog,
        address,
        Match.UNIQUE,
        writes.run(
            section,
            options,
            draft -> Pins.pin(draft, address, condition),
            outcome ->
                Writes.upserted(
                    outcome.result().created(),
                    withUrl(section, At.now(), outcome.result().subject()))));
  }

  @DELETE
  @Path("{address}")
  @Operation(summary = "Remove a pin")
  @APIResponse(responseCode = "204", description = "Removed.")
  @APIResponse(responseCode = "404", ref = "NotFound")
  public CompletionStage<RestResponse<Void>> unpin(
      @PathParam("section") SectionName section,
      @PathParam("address") TagList address,
      @BeanParam WriteOptions options) {
    Precondition condition = options.precondition();
    return writes.run(
        section, options, draft -> Pins.unpin(draft, address, condition), Writes::noContent);
  }

  private static PinJson withUrl(SectionName section, At at, Declaration.Pin pin) {
    return PinJson.of(pin).at(Urls.at(at, Urls.value(section, pin.address())));
  }
}
