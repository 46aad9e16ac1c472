package io.multikey.catalog.machinery;

import io.multikey.catalog.history.Past;
import io.multikey.catalog.view.IndexView;
import io.multikey.model.At;
import io.multikey.model.Deadline;
import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A view that an event loop may use, of the present or of a point that was read recently.
 *
 * @param past null for the present
 */
record Glimpse(SectionCache cache, MemoryView view, @Nullable Past past) {
  /** Work that runs past this is cancelled like any slow query, and done on a worker. */
  private static final Duration ON_THE_EVENT_LOOP = Duration.ofMillis(5);

  /** The state must be current. Returns null if the point is not at hand. */
  static @Nullable Glimpse of(SectionCache cache, @Nullable SectionState state, At at) {
    if (state == null) {
      return null;
    }
    Deadline deadline = Deadline.after(ON_THE_EVENT_LOOP);
    if (at.isNow()) {
      return new Glimpse(cache, MemoryView.of(state, deadline), null);
    }
    Pasts.Recent then = cache.pasts.recent(at, state.head());
    return then == null
        ? null
        : new Glimpse(cache, MemoryView.of(then.state(), deadline).in(then.past()), then.past());
  }

  /** Goes on with the work's result, or in the other way if it takes too long. */
  <T, R> CompletionStage<R> briefly(
      Function<IndexView, T> work,
      Function<T, CompletionStage<R>> next,
      Supplier<CompletionStage<R>> otherwise) {
    T result;
    try {
      result = work.apply(view);
    } catch (Refusal e) {
      return e.code() == ErrorCode.TOO_SLOW ? otherwise.get() : CompletableFuture.failedFuture(e);
    }
    return next.apply(result);
  }
}
