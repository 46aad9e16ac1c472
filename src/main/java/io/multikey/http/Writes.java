package io.multikey.http;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.Outcome;
import io.multikey.catalog.guards.Forecast;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Precondition;
import io.multikey.model.EntityTag;
import io.multikey.model.Refusal;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/** Runs a route's write, for real or as a dry run, and makes the reply. */
@Singleton
public final class Writes {
  public static final String DRY_RUN = "dryRun";

  private final Catalog catalog;

  Writes(Catalog catalog) {
    this.catalog = catalog;
  }

  public <T> CompletionStage<Reply> run(
      Call call, Function<Draft, T> work, Function<Outcome<T>, Reply> reply) {
    return catalog
        .write(call.section(), isDryRun(call), work)
        // Not on the writer's thread, which has the section's next group to commit.
        .thenApplyAsync(
            outcome ->
                outcome.forecast() == null
                    ? reply.apply(outcome)
                    : forecast(call, outcome.forecast(), reply.apply(outcome)),
            call);
  }

  /**
   * A write that has no single item as its target: conditions and the ETag speak of the section.
   */
  public <T> CompletionStage<Reply> onSection(
      Call call, Function<Draft, T> work, Function<Outcome<T>, Reply> reply) {
    Precondition condition = call.precondition();
    return run(
        call,
        draft -> {
          condition.checkSection(draft);
          return work.apply(draft);
        },
        outcome -> reply.apply(outcome).etag(EntityTag.ofSection(outcome.version())));
  }

  /** A dry run shows what is stored, so it is also a read. */
  public static boolean isDryRun(Call call) {
    call.parameters().refuseMisspelt(DRY_RUN);
    boolean dryRun = call.parameters().flag(DRY_RUN);
    if (dryRun) {
      call.access().requireRead(call.section());
    }
    return dryRun;
  }

  /** A dry run needs no force, since it is how one finds out what force would do. */
  public static void requireForce(Call call, String action) {
    if (!call.parameters().flag("force") && !call.parameters().flag(DRY_RUN)) {
      throw Refusal.badRequest(action + " needs force=true");
    }
  }

  private static Reply forecast(Call call, Forecast forecast, Reply real) {
    int status = forecast.refusal() == null ? real.status() : forecast.refusal().code().status();
    return Reply.json(Wire.forecast(call.section(), forecast).put("status", status));
  }
}
