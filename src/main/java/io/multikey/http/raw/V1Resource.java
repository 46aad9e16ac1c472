package io.multikey.http.raw;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.addresses.Answer;
import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.addresses.Selector;
import io.multikey.catalog.items.SubsetWrites;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Precondition;
import io.multikey.http.Call;
import io.multikey.http.Explanations;
import io.multikey.http.Parameters;
import io.multikey.http.RawValue;
import io.multikey.http.Reply;
import io.multikey.http.Uploads;
import io.multikey.http.ValueOptions;
import io.multikey.http.WriteOptions;
import io.multikey.http.schema.DryRun;
import io.multikey.model.At;
import io.multikey.model.ContentType;
import io.multikey.model.EntityTag;
import io.multikey.model.ErrorCode;
import io.multikey.model.Note;
import io.multikey.model.Refusal;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import io.multikey.syntax.AddressSyntax;
import io.multikey.syntax.AtSyntax;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tags;
import org.jspecify.annotations.Nullable;

/** Stores, finds and deletes a value by any subset of its tags. */
@Path("/v1/{section}/{address}")
@Tags(refs = "v1")
public final class V1Resource {
  private static final byte[] OK = "OK".getBytes(UTF_8);

  private static final Selector SOLE = Selector.of(Match.SOLE);

  private final Catalog catalog;

  private final V1Metrics metrics;

  /** The dummy engine's contract is 200 for everything, which no rule on an empty store gives. */
  private final boolean dummy;

  V1Resource(Catalog catalog, V1Metrics metrics) {
    this.catalog = catalog;

    this.metrics = metrics;
    this.dummy = catalog.keepsNothing();
  }

  @GET
  @Operation(summary = "Get the value of the one match")
  @APIResponse(responseCode = "200", ref = "V1Value")
  @APIResponse(responseCode = "404", ref = "V1NotFound")
  @APIResponse(responseCode = "409", ref = "V1Conflict")
  @Parameter(ref = "X-Request-ID")
  @Parameter(ref = "at")
  @Parameter(ref = "If-Match")
  @Parameter(ref = "If-None-Match")
  public CompletionStage<Void> v1Get(@Context RoutingContext http) {
    Call call = Call.of(http);
    if (dummy) {
      return call.answer(ValueReplies.bytes(200, ContentType.BYTES, ByteBuffer.allocate(0)));
    }
    TagList address = AddressSyntax.parseLeniently(call.path().subject());
    At at = at(http.request().query());
    CompletionStage<Answer> answer =
        catalog.lookUp(call.section(), at, address, SOLE, call.precondition(), call);
    return call.answer(
        Explanations.ofLookup(call, catalog, at, address, SOLE, answer)
            .thenApply(found -> reply(call, at, address, found)));
  }

  @POST
  @Operation(
      summary = "Replace the value of the one match, or create an item",
      description = "A replaced item keeps all its tags.")
  @APIResponse(responseCode = "200", ref = "V1Ok")
  @APIResponse(responseCode = "409", ref = "V1Conflict")
  @Parameter(ref = "X-Request-ID")
  @Parameter(ref = "dryRun")
  @Parameter(ref = "message")
  @Parameter(ref = "If-Match")
  @Parameter(ref = "If-None-Match")
  @Parameter(ref = "ttl")
  @RequestBody(ref = "Value")
  public CompletionStage<Void> v1Store(@Context RoutingContext http) {
    Call call = Call.of(http);
    if (dummy) {
      return call.answer(Uploads.value(call, false, value -> completedFuture(ok())));
    }
    TagList address = AddressSyntax.parseLeniently(call.path().subject());
    ContentType contentType = call.contentType();
    Precondition condition = call.precondition();
    ValueOptions given = new ValueOptions(null, call.parameters().text("ttl"));
    Note note = WriteOptions.noteOf(call);
    CompletionStage<Reply> stored =
        Uploads.value(
            call,
            WriteOptions.isDryRun(call),
            value ->
                write(
                    call,
                    note,
                    draft ->
                        SubsetWrites.store(
                            draft,
                            address,
                            condition,
                            before ->
                                given.replace(
                                    before, new RawValue(contentType, value), draft.now())),
                    written -> ok().etag(EntityTag.of(written.item()))));
    return answer(call, V1Metrics.Operation.STORE, address, stored);
  }

  @DELETE
  @Operation(summary = "Delete the one match, or with force all of them")
  @APIResponse(responseCode = "200", ref = "V1Ok")
  @APIResponse(responseCode = "404", ref = "V1NotFound")
  @APIResponse(responseCode = "409", ref = "V1Conflict")
  @Parameter(ref = "X-Request-ID")
  @Parameter(ref = "force")
  @Parameter(ref = "dryRun")
  @Parameter(ref = "message")
  @Parameter(ref = "If-Match")
  @Parameter(ref = "If-None-Match")
  public CompletionStage<Void> v1Remove(@Context RoutingContext http) {
    Call call = Call.of(http);
    if (dummy) {
      return call.answer(ok());
    }
    boolean force =
        Text.filled(call.parameters().text("force")) != null && call.parameters().flag("force");
    // "a,$UNSET" must not come to mean everything tagged a.
    TagList address =
        force
            ? AddressSyntax.parse(call.path().subject())
            : AddressSyntax.parseLeniently(call.path().subject());
    Precondition condition = call.precondition();
    return answer(
        call,
        V1Metrics.Operation.REMOVE,
        address,
        write(
            call,
            WriteOptions.noteOf(call),
            draft -> SubsetWrites.remove(draft, address, condition, force),
            count -> ok()));
  }

  /** The rest of a lookup's query may be anything. */
  private static At at(@Nullable String query) {
    if (query == null) {
      return At.now();
    }
    String own =
        Stream.of(query.split("&", -1))
            .filter(pair -> pair.startsWith("at="))
            .collect(Collectors.joining("&"));
    return AtSyntax.parse("at", Parameters.parse(own).text("at"));
  }

  private Reply reply(Call call, At at, TagList address, Answer answer) {
    if (answer instanceof Answer.Found found) {
      return ValueReplies.plain(call, found);
    }
    ErrorCode code = answer instanceof Answer.Missing ? ErrorCode.NOT_FOUND : ErrorCode.AMBIGUOUS;
    metrics.count(V1Metrics.Operation.GET, code);
    if (call.wantsBareRefusals()) {
      return new Reply(code.status());
    }
    throw Explanations.refusal(call.section(), at, address, SOLE, answer);
  }

  private CompletionStage<Void> answer(
      Call call, V1Metrics.Operation operation, TagList address, CompletionStage<Reply> write) {
    CompletionStage<Reply> counted =
        write.whenComplete(
            (reply, failure) -> {
              if (failure != null && Refusal.unwrapped(failure) instanceof Refusal refusal) {
                metrics.count(operation, refusal.code());
              }
            });
    return call.answer(Explanations.ofWrite(call, catalog, address, Match.SOLE, counted));
  }

  private <T> CompletionStage<Reply> write(
      Call call, Note note, Function<Draft, T> work, Function<T, Reply> reply) {
    if (call.parameters().text("at") != null) {
      throw Refusal.badRequest("A write always goes to the present, and takes no 'at'");
    }
    return catalog
        .write(call.section(), WriteOptions.isDryRun(call), note, work)
        // Not on the writer's thread, which has the section's next group to commit.
        .thenApplyAsync(
            outcome ->
                outcome.forecast() == null
                    ? reply.apply(outcome.result())
                    : Reply.json(DryRun.of(call.section(), outcome.forecast(), 200, null)),
            call);
  }

  private static Reply ok() {
    return new Reply(200).body("text/plain;charset=UTF-8", OK);
  }
}
