package io.multikey.http.raw;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.addresses.Answer;
import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.addresses.Selector;
import io.multikey.catalog.view.Precondition;
import io.multikey.http.Call;
import io.multikey.http.Explanations;
import io.multikey.http.LongPoll;
import io.multikey.http.MatchOptions;
import io.multikey.http.Parameters;
import io.multikey.http.schema.Problem;
import io.multikey.model.At;
import io.multikey.model.EntityTag;
import io.multikey.model.ErrorCode;
import io.multikey.model.Hit;
import io.multikey.model.TagList;
import io.multikey.model.Words;
import io.multikey.syntax.AddressSyntax;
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

/** The lookup of /v2. Binding its parameters would cost a tenth of its rate. */
@Path("/v2/sections/{section}/values/{address}")
@Tags(refs = "Values")
public final class BytesByAddressResource {
  private static final String MISSING = EntityTag.ofRefusal(ErrorCode.NOT_FOUND, "");

  private final Catalog catalog;

  BytesByAddressResource(Catalog catalog) {
    this.catalog = catalog;
  }

  @GET
  @Operation(
      summary = "Get the value at an address",
      description =
          "With `If-None-Match` and `wait`, waits until the address gives new content, another"
              + " item, a 404 or a 409. Those have an ETag too, and one that is sent back waits for"
              + " another answer.")
  @APIResponse(responseCode = "200", ref = "Value")
  @APIResponse(responseCode = "206", ref = "PartOfValue")
  @APIResponse(responseCode = "404", ref = "NotFound")
  @APIResponse(responseCode = "409", ref = "Conflict")
  @APIResponse(responseCode = "416", ref = "RangeNotSatisfiable")
  @Parameter(ref = "match")
  @Parameter(ref = "by")
  @Parameter(ref = "prerelease")
  @Parameter(ref = "q")
  @Parameter(ref = "at")
  @Parameter(ref = "wait")
  @Parameter(ref = "download")
  @Parameter(ref = "If-Modified-Since")
  @Parameter(ref = "If-Match")
  @Parameter(ref = "If-None-Match")
  @Parameter(ref = "Range")
  @Parameter(ref = "If-Range")
  public CompletionStage<Void> getValue(@Context RoutingContext http) {
    Call call = Call.of(http);
    Parameters parameters = call.parameters();
    parameters.allowOnly(List.of("match", "wait", "download", "at", "by", "prerelease", "q"));
    At at = AtSyntax.parse("at", parameters.text("at"));
    boolean download = parameters.flag("download");
    TagList address = AddressSyntax.parse(call.path().subject());
    String word = parameters.text("match");
    Selector selector =
        MatchOptions.of(parameters)
            .selector(word == null ? Match.UNIQUE : Words.parse("match", word, Match.onV2()));

    Precondition condition = call.precondition();
    CompletionStage<Answer> answer =
        LongPoll.untilAnother(
            call,
            catalog,
            at,
            () -> catalog.lookUp(call.section(), at, address, selector, condition, call),
            Answer::version,
            now ->
                now instanceof Answer.Found found
                    ? !condition.isKnown("The item", EntityTag.of(found.item()))
                    : !condition.knowsRefusal(tagOf(now)));
    return call.answer(
        Explanations.ofLookup(call, catalog, at, address, selector, answer)
            .thenApply(
                last -> {
                  if (last instanceof Answer.Found found) {
                    return ValueReplies.byAddress(call, found, download);
                  }
                  throw Explanations.refusal(call.section(), at, address, selector, last)
                      .with(Problem.ETAG, tagOf(last));
                }));
  }

  /** It covers what the lookup itself found, and not the explanation. */
  private static String tagOf(Answer failure) {
    return failure instanceof Answer.Ambiguous several
        ? EntityTag.ofRefusal(
            ErrorCode.AMBIGUOUS,
            several.resolution().some().stream().map(Hit::id).toList().toString())
        : MISSING;
  }
}
