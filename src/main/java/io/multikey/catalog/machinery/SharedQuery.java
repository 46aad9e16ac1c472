package io.multikey.catalog.machinery;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets callers share a query that begins after each of them has asked. Those who ask while one runs
 * all wait for the next, as in etcd's read index.
 */
final class SharedQuery<T> {
  private static final Duration TURN = Duration.ofMillis(5);

  private final Executor executor;
  private final Supplier<T> query;

  @GuardedBy("this")
  private @Nullable CompletableFuture<T> next;

  @GuardedBy("this")
  private int asking;

  @GuardedBy("this")
  private boolean running;

  SharedQuery(Executor executor, Supplier<T> query) {
    this.executor = executor;
    this.query = query;
  }

  synchronized CompletionStage<T> ask() {
    if (!running) {
      executor.execute(this::takeTurn);
      running = true;
    }
    if (next == null) {
      next = new CompletableFuture<>();
    }
    asking++;
    return next;
  }

  private void takeTurn() {
    // Waking another thread for each query would cost about as much as the query.
    for (long start = System.nanoTime(); System.nanoTime() - start < TURN.toNanos(); ) {
      int crowd = asking();
      CompletableFuture<T> waiting = take();
      if (waiting == null) {
        return;
      }
      try {
        waiting.complete(query.get());
      } catch (RuntimeException | Error e) {
        waiting.completeExceptionally(e);
      }
      BatchingDelay.READS.after(crowd);
    }
    // To the back of the queue, so that one busy section cannot keep a thread to itself.
    executor.execute(this::takeTurn);
  }

  private synchronized @Nullable CompletableFuture<T> take() {
    CompletableFuture<T> waiting = next;
    next = null;
    asking = 0;
    running = waiting != null;
    return waiting;
  }

  private synchronized int asking() {
    return asking;
  }
}
