package io.multikey.http.v2;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.items.Target;
import io.multikey.http.Call;
import io.multikey.http.Explanations;
import io.multikey.http.RawValue;
import io.multikey.http.TypedResource;
import io.multikey.http.ValueOptions;
import io.multikey.http.WriteOptions;
import io.multikey.http.Writes;
import io.multikey.http.schema.ItemReply;
import io.multikey.model.SectionName;
import io.multikey.model.TagList;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.headers.Header;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tags;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.server.Cancellable;

/** Writes of bytes by address. The package {@code raw} has the reads. */
@TypedResource
@Cancellable(false)
@RegisterForReflection
@Path("/v2/sections/{section}/values/{address}")
@Tags(refs = "Values")
public final class ValuesResource {
  private final Catalog catalog;
  private final Writes writes;

  ValuesResource(Catalog catalog, Writes writes) {
    this.catalog = catalog;
    this.writes = writes;
  }

  @PUT
  @Parameter(ref = "Content-Digest")
  @Parameter(ref = "Content-Encoding")
  @Operation(summary = "Create or replace the item with exactly these tags")
  @APIResponse(
      responseCode = "200",
      description = "The item as it is now.",
      headers = {@Header(ref = "ETag"), @Header(ref = "Content-Location")})
  @APIResponse(
      responseCode = "201",
      description = "The item was created.",
      headers = {@Header(ref = "ETag"), @Header(ref = "Location")})
  public CompletionStage<RestResponse<ItemReply>> putValue(
      @PathParam("section") SectionName section,
      @PathParam("address") TagList address,
      @BeanParam WriteOptions options,
      @BeanParam ValueOptions given,
      @Context Call call,
      @RequestBody(ref = "Value") RawValue value) {
    return Explanations.ofWrite(
        call,
        catalog,
        address,
        Match.EXACT,
        writes.putValue(section, options, new Target.ByAddress(address), value, given));
  }

  @DELETE
  @Operation(summary = "Delete the item with exactly these tags")
  @APIResponse(responseCode = "204", description = "Removed.")
  @APIResponse(responseCode = "404", ref = "NotFound")
  public CompletionStage<RestResponse<Void>> deleteValue(
      @PathParam("section") SectionName section,
      @PathParam("address") TagList address,
      @BeanParam WriteOptions options,
      @Context Call call) {
    return Explanations.ofWrite(
        call,
        catalog,
        address,
        Match.EXACT,
        writes.delete(section, options, new Target.ByAddress(address)));
  }
}
