package io.multikey.catalog.section;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets callers share a query that begins after each of them has asked. Those who ask while one runs
 * all wait for the next, as in etcd's read index.
 */
final class SharedQuery<T> {
  /**
   * With this many callers at once, a short wait lets more share a query, which costs more than
   * they do.
   */
  private static final int CROWD = 4;

  private static final Duration LINGER = Duration.ofNanos(200_000);

  private static final Duration TURN = Duration.ofMillis(5);

  private final Executor executor;
  private final Supplier<T> query;
  private @Nullable CompletableFuture<T> next;
  private int asking;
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
      if (crowd >= CROWD) {
        LockSupport.parkNanos(LINGER.toNanos());
      }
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
