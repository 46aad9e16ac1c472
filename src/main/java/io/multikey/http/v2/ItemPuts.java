package io.multikey.http.v2;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.catalog.items.ItemWrites;
import io.multikey.catalog.items.Target;
import io.multikey.catalog.items.Written;
import io.multikey.catalog.values.Intake;
import io.multikey.catalog.view.Content;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Precondition;
import io.multikey.http.Call;
import io.multikey.http.Uploads;
import io.multikey.model.Refusal;
import io.multikey.transfer.json.ItemInput;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/** Turns an item in JSON into its write, the same for a route and for a batch. */
public record ItemPuts(Intake intake) {

  /** Does work that makes such writes off the event loop, since a large value is stored first. */
  static <T> CompletionStage<T> preparing(Call call, Function<ItemPuts, T> work) {
    return completedFuture(new ItemPuts(call.intake()))
        .thenApplyAsync(work, Uploads.threadFor(call));
  }

  /** Replaces all of an item. One that is named by its address keeps those tags. */
  Function<Draft, Written> of(ItemInput item, Target target, Precondition condition) {
    Content given = Uploads.withinMemory(item::content);
    Content content = given.with(given.contentType(), intake.keep(requireNonNull(given.value())));
    if (target instanceof Target.ByKey) {
      return draft -> ItemWrites.put(draft, target, condition, before -> content);
    }
    if (item.given().has("tags")) {
      throw Refusal.badRequest(
          "A put by address takes its tags from the address; leave out 'tags'");
    }
    return draft ->
        ItemWrites.put(
            draft,
            target,
            condition,
            before ->
                content
                    .with(before.tags())
                    .with(item.details().over(before.details(), item.given())));
  }
}
