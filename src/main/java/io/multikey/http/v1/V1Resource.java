package io.multikey.http.v1;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.addresses.Answer;
import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.items.SubsetWrites;
import io.multikey.catalog.view.Precondition;
import io.multikey.http.Call;
import io.multikey.http.Explanations;
import io.multikey.http.Reply;
import io.multikey.http.Uploads;
import io.multikey.http.ValueReplies;
import io.multikey.http.Writes;
import io.multikey.http.v1.V1Metrics.Operation;
import io.multikey.model.ContentType;
import io.multikey.model.EntityTag;
import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import io.multikey.model.TagList;
import io.multikey.syntax.AddressSyntax;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletionStage;

/** Stores, finds and deletes a value by any subset of its tags. */
@Path("/v1/{section}/{address}")
public final class V1Resource {
  private static final byte[] OK = "OK".getBytes(UTF_8);

  private final Catalog catalog;
  private final Writes writes;
  private final Uploads uploads;
  private final V1Metrics metrics;

  /** The dummy engine's contract is 200 for everything, which no rule on an empty store gives. */
  private final boolean dummy;

  V1Resource(Catalog catalog, Writes writes, Uploads uploads, V1Metrics metrics) {
    this.catalog = catalog;
    this.writes = writes;
    this.uploads = uploads;
    this.metrics = metrics;
    this.dummy = catalog.keepsNothing();
  }

  @GET
  public CompletionStage<Void> get(RoutingContext http) {
    Call call = Call.of(http);
    if (dummy) {
      return call.answer(ValueReplies.bytes(200, ContentType.BYTES, ByteBuffer.allocate(0)));
    }
    TagList address = AddressSyntax.parseLeniently(call.subject());
    CompletionStage<Answer> answer =
        catalog.lookUp(call.section(), address, Match.SOLE, call.precondition(), call);
    return call.answer(
        Explanations.ofLookup(call, catalog, address, Match.SOLE, answer)
            .thenApply(found -> reply(call, address, found)));
  }

  @POST
  public CompletionStage<Void> store(RoutingContext http) {
    Call call = Call.of(http);
    if (dummy) {
      return call.answer(uploads.value(call, value -> completedFuture(ok())));
    }
    TagList address = AddressSyntax.parseLeniently(call.subject());
    ContentType contentType = call.contentType();
    Precondition condition = call.precondition();
    CompletionStage<Reply> stored =
        uploads.value(
            call,
            value ->
                writes.run(
                    call,
                    draft -> SubsetWrites.store(draft, address, condition, contentType, value),
                    outcome -> ok().etag(EntityTag.of(outcome.result().item()))));
    return answer(call, Operation.STORE, address, stored);
  }

  @DELETE
  public CompletionStage<Void> remove(RoutingContext http) {
    Call call = Call.of(http);
    if (dummy) {
      return call.answer(ok());
    }
    boolean force = call.parameters().filled("force") != null && call.parameters().flag("force");
    // "a,$UNSET" must not come to mean everything tagged a.
    TagList address =
        force ? AddressSyntax.parse(call.subject()) : AddressSyntax.parseLeniently(call.subject());
    Precondition condition = call.precondition();
    return answer(
        call,
        Operation.REMOVE,
        address,
        writes.run(
            call, draft -> SubsetWrites.remove(draft, address, condition, force), outcome -> ok()));
  }

  private Reply reply(Call call, TagList address, Answer answer) {
    if (answer instanceof Answer.Found found) {
      return ValueReplies.plain(call, found);
    }
    ErrorCode code = answer instanceof Answer.Missing ? ErrorCode.NOT_FOUND : ErrorCode.AMBIGUOUS;
    metrics.count(Operation.GET, code);
    if (call.wantsBareRefusals()) {
      return new Reply(code.status());
    }
    throw Explanations.refusal(call.section(), address, Match.SOLE, answer);
  }

  private CompletionStage<Void> answer(
      Call call, Operation operation, TagList address, CompletionStage<Reply> write) {
    CompletionStage<Reply> counted =
        write.whenComplete(
            (reply, failure) -> {
              if (failure != null && Refusal.unwrapped(failure) instanceof Refusal refusal) {
                metrics.count(operation, refusal.code());
              }
            });
    return call.answer(Explanations.ofWrite(call, catalog, address, Match.SOLE, counted));
  }

  private static Reply ok() {
    return new Reply(200).body("text/plain;charset=UTF-8", OK);
  }
}
