package io.multikey.http.v2;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.multikey.catalog.Catalog;
import io.multikey.catalog.addresses.ShortestAddresses;
import io.multikey.catalog.items.ItemWrites;
import io.multikey.catalog.items.Target;
import io.multikey.catalog.view.View;
import io.multikey.http.Call;
import io.multikey.http.ConditionHeaders;
import io.multikey.http.RawValue;
import io.multikey.http.TypedResource;
import io.multikey.http.ValueOptions;
import io.multikey.http.WriteOptions;
import io.multikey.http.Writes;
import io.multikey.http.schema.ItemReply;
import io.multikey.model.EntityTag;
import io.multikey.model.Entry;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Limits;
import io.multikey.model.SectionName;
import io.multikey.model.TagList;
import io.multikey.model.ValueLimits;
import io.multikey.transfer.json.ItemInput;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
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
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tags;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** Items, one at a time and by key. */
@TypedResource
@Cancellable(false)
@RegisterForReflection
@Path("/v2/sections/{section}/items")
@Tags(refs = "Items")
public final class ItemsResource {

  /** An item, and the key for it if it is not to be generated. */
  public record NewItem(@Nullable Key key, @JsonUnwrapped ItemInput item) {}

  /** An item's shortest addresses. */
  public record Addresses(
      @Schema(example = "[[\"lentil\"], [\"soup\", \"winter\"]]") List<TagList> addresses,
      @Schema(description = "False if the cap on the work cut the list.") boolean complete) {}

  private final Catalog catalog;
  private final Writes writes;

  ItemsResource(Catalog catalog, Writes writes) {
    this.catalog = catalog;
    this.writes = writes;
  }

  @POST
  @Operation(summary = "Create or replace an item, generating a key if it has none")
  @APIResponse(
      responseCode = "200",
      description = "The item as it is now.",
      headers = {@Header(ref = "ETag"), @Header(ref = "Content-Location")})
  @APIResponse(
      responseCode = "201",
      description = "The item was created.",
      headers = {@Header(ref = "ETag"), @Header(ref = "Location")})
  public CompletionStage<RestResponse<ItemReply>> postItem(
      @PathParam("section") SectionName section,
      @BeanParam WriteOptions options,
      @Context Call call,
      NewItem body) {
    return putItem(
        section, body.key() == null ? Key.generate() : body.key(), options, call, body.item());
  }

  @GET
  @Path("{key}")
  @Operation(summary = "Get an item")
  @APIResponse(responseCode = "200", description = "The item.", headers = @Header(ref = "ETag"))
  @APIResponse(responseCode = "404", ref = "NotFound")
  public CompletionStage<RestResponse<ItemReply>> getItem(
      @PathParam("section") SectionName section,
      @PathParam("key") Key key,
      @QueryParam("include") @Parameter(ref = "include") @Nullable Include include,
      @BeanParam ConditionHeaders conditions,
      @BeanParam When when) {
    boolean withValue = include == Include.VALUE;
    EntityTag.Form form = withValue ? EntityTag.Form.JSON_WITH_VALUE : EntityTag.Form.JSON;
    return catalog.read(
        section,
        when.point(),
        view -> {
          Hit hit = ItemWrites.require(view, key);
          Item item = view.item(hit).whole();
          return conditions.unlessKnown(
              "The item",
              EntityTag.of(item, form),
              () ->
                  ItemReply.of(section, item, withValue ? entry(view, hit) : null)
                      .at(when.point()));
        });
  }

  @PUT
  @Path("{key}")
  @Operation(summary = "Create or replace an item")
  @APIResponse(
      responseCode = "200",
      description = "The item as it is now.",
      headers = {@Header(ref = "ETag"), @Header(ref = "Content-Location")})
  @APIResponse(
      responseCode = "201",
      description = "The item was created.",
      headers = {@Header(ref = "ETag"), @Header(ref = "Location")})
  public CompletionStage<RestResponse<ItemReply>> putItem(
      @PathParam("section") SectionName section,
      @PathParam("key") Key key,
      @BeanParam WriteOptions options,
      @Context Call call,
      ItemInput item) {
    return ItemPuts.preparing(
            call, puts -> puts.of(item, new Target.ByKey(key), options.precondition()))
        .thenCompose(put -> writes.onItem(section, options, EntityTag.Form.JSON, put));
  }

  @PATCH
  @Path("{key}")
  @Operation(summary = "Change an item's tags or details, keeping its value")
  @APIResponse(
      responseCode = "200",
      description = "The item as it is now.",
      headers = {@Header(ref = "ETag"), @Header(ref = "Content-Location")})
  @APIResponse(responseCode = "404", ref = "NotFound")
  public CompletionStage<RestResponse<ItemReply>> patchItem(
      @PathParam("section") SectionName section,
      @PathParam("key") Key key,
      @BeanParam WriteOptions options,
      ItemPatch patch) {
    return writes.onItem(
        section,
        options,
        EntityTag.Form.JSON,
        patch.on(new Target.ByKey(key), options.precondition()));
  }

  @DELETE
  @Path("{key}")
  @Operation(summary = "Delete an item")
  @APIResponse(responseCode = "204", description = "Removed.")
  @APIResponse(responseCode = "404", ref = "NotFound")
  public CompletionStage<RestResponse<Void>> deleteItem(
      @PathParam("section") SectionName section,
      @PathParam("key") Key key,
      @BeanParam WriteOptions options) {
    return writes.delete(section, options, new Target.ByKey(key));
  }

  @PUT
  @Path("{key}/value")
  @Parameter(ref = "Content-Digest")
  @Parameter(ref = "Content-Encoding")
  @Operation(
      summary = "Set an item's bytes",
      description = "The item keeps its tags and details. A new one has none.")
  @APIResponse(
      responseCode = "200",
      description = "The item as it is now.",
      headers = {@Header(ref = "ETag"), @Header(ref = "Content-Location")})
  @APIResponse(
      responseCode = "201",
      description = "The item was created.",
      headers = {@Header(ref = "ETag"), @Header(ref = "Location")})
  public CompletionStage<RestResponse<ItemReply>> putItemValue(
      @PathParam("section") SectionName section,
      @PathParam("key") Key key,
      @BeanParam WriteOptions options,
      @BeanParam ValueOptions given,
      @RequestBody(ref = "Value") RawValue value) {
    return writes.putValue(section, options, new Target.ByKey(key), value, given);
  }

  @GET
  @Path("{key}/addresses")
  @Operation(summary = "List an item's shortest addresses")
  @APIResponse(
      responseCode = "200",
      description = "The minimal subsets of its tags that no other item carries, shortest first.")
  @APIResponse(responseCode = "404", ref = "NotFound")
  public CompletionStage<Addresses> getItemAddresses(
      @PathParam("section") SectionName section, @PathParam("key") Key key, @BeanParam When when) {
    return catalog
        .query(
            section,
            when.point(),
            view -> ShortestAddresses.of(view, ItemWrites.require(view, key)))
        .thenApply(found -> new Addresses(found.addresses(), found.complete()));
  }

  private Entry entry(View view, Hit hit) {
    ValueLimits limits = catalog.values().limits();
    if (hit.size() > Math.max(Limits.CHUNK, limits.inMemory())) {
      throw limits.tooLarge("inside JSON").at("Read this value from the item's /value");
    }
    return view.entry(hit);
  }
}
