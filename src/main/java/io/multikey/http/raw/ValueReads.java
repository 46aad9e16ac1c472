package io.multikey.http.raw;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.addresses.Answer;
import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.view.Precondition;
import io.multikey.http.Call;
import io.multikey.http.ConditionHeaders;
import io.multikey.http.Explanations;
import io.multikey.http.LongPoll;
import io.multikey.http.Reply;
import io.multikey.http.Typed;
import io.multikey.model.EntityTag;
import io.multikey.model.Key;
import io.multikey.model.SectionName;
import io.multikey.model.TagList;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tags;
import org.jboss.resteasy.reactive.server.Cancellable;

/** Stored bytes, by address and by key. */
@Typed
@Cancellable(false)
@RegisterForReflection
@Path("/v2/sections/{section}")
public final class ValueReads {
  private final Catalog catalog;

  ValueReads(Catalog catalog) {
    this.catalog = catalog;
  }

  @GET
  @Path("values/{address}")
  @Operation(
      summary = "Get the value at an address",
      description =
          "With `If-None-Match` and `wait`, waits until the address gives new content, another"
              + " item, a 404 or a 409.")
  @Tags(refs = "Values")
  @APIResponse(responseCode = "200", ref = "Value")
  @APIResponse(responseCode = "206", ref = "PartOfValue")
  @APIResponse(responseCode = "404", ref = "NotFound")
  @APIResponse(responseCode = "409", ref = "Conflict")
  @APIResponse(responseCode = "416", ref = "RangeNotSatisfiable")
  @Parameter(ref = "Range")
  @Parameter(ref = "If-Range")
  public CompletionStage<Reply> getValue(
      @PathParam("section") SectionName section,
      @PathParam("address") TagList address,
      @QueryParam("match") @DefaultValue("unique") Match match,
      @QueryParam("wait") @Parameter(ref = "wait") int wait,
      @BeanParam ConditionHeaders conditions,
      @Context Call call) {
    Precondition condition = conditions.precondition();
    CompletionStage<Answer> answer =
        LongPoll.until(
            call,
            catalog,
            wait,
            () -> catalog.lookUp(section, address, match, condition, call),
            Answer::version,
            now ->
                !(now instanceof Answer.Found found
                    && condition.isKnown("The item", EntityTag.of(found.item()))));
    return Explanations.ofLookup(call, catalog, address, match, answer)
        .thenApply(
            last -> {
              if (last instanceof Answer.Found found) {
                return ValueReplies.full(call, found);
              }
              throw Explanations.refusal(section, address, match, last);
            });
  }

  @GET
  @Path("items/{key}/value")
  @Operation(summary = "Get an item's bytes")
  @Tags(refs = "Items")
  @APIResponse(responseCode = "200", ref = "Value")
  @APIResponse(responseCode = "206", ref = "PartOfValue")
  @APIResponse(responseCode = "404", ref = "NotFound")
  @APIResponse(responseCode = "416", ref = "RangeNotSatisfiable")
  @Parameter(ref = "Range")
  @Parameter(ref = "If-Range")
  public CompletionStage<Reply> getItemValue(
      @PathParam("section") SectionName section,
      @PathParam("key") Key key,
      @BeanParam ConditionHeaders conditions,
      @Context Call call) {
    return catalog
        .fetch(section, key, conditions.precondition(), call)
        .thenApply(found -> ValueReplies.dated(call, found));
  }
}
