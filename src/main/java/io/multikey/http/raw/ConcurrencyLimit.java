package io.multikey.http.raw;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** Bounds how many of a costly kind of request run at once. One more is refused, not queued. */
final class ConcurrencyLimit {
  private final Semaphore free;
  private final String refusal;

  ConcurrencyLimit(int count, String what) {
    this.free = new Semaphore(count);
    this.refusal = count + " " + what + " are under way already; try again shortly";
  }

  <T> CompletionStage<T> holding(Supplier<CompletionStage<T>> work) {
    if (!free.tryAcquire()) {
      throw new Refusal(ErrorCode.OVERLOADED, refusal);
    }
    return completedFuture(work)
        .thenCompose(Supplier::get)
        .whenComplete((result, failure) -> free.release());
  }
}
