package io.multikey.catalog.section;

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
  private final Executor executor;
  private final Supplier<T> query;
  private @Nullable CompletableFuture<T> next;
  private boolean running;

  SharedQuery(Executor executor, Supplier<T> query) {
    this.executor = executor;
    this.query = query;
  }

  synchronized CompletionStage<T> ask() {
    if (!running) {
      executor.execute(this::runOnce);
      running = true;
    }
    if (next == null) {
      next = new CompletableFuture<>();
    }
    return next;
  }

  private void runOnce() {
    CompletableFuture<T> waiting = take();
    if (waiting == null) {
      return;
    }
    try {
      waiting.complete(query.get());
    } catch (RuntimeException | Error e) {
      waiting.completeExceptionally(e);
    }
    // To the back of the queue, so that one busy section cannot keep a thread to itself.
    executor.execute(this::runOnce);
  }

  private synchronized @Nullable CompletableFuture<T> take() {
    CompletableFuture<T> waiting = next;
    next = null;
    running = waiting != null;
    return waiting;
  }
}
