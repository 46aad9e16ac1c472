package io.multikey.testing;

import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;

/** Runs clients at the same time, and waits for conditions. */
public final class Together {
  private static final Duration PATIENCE = Duration.ofSeconds(90);

  private Together() {}

  /** Starts all at once, and returns their results in order. The first failure is thrown. */
  public static <T> List<T> run(int clients, IntFunction<T> client) {
    ExecutorService threads = Executors.newFixedThreadPool(clients);
    Phaser start = new Phaser(clients);
    try {
      List<CompletableFuture<T>> results = new ArrayList<>();
      for (int i = 0; i < clients; i++) {
        int number = i;
        results.add(
            CompletableFuture.supplyAsync(
                () -> {
                  start.arriveAndAwaitAdvance();
                  return client.apply(number);
                },
                threads));
      }
      return results.stream().map(CompletableFuture::join).toList();
    } finally {
      threads.shutdownNow();
    }
  }

  /** Waits until the condition holds. A connection that fails counts as "not yet". */
  public static void until(String what, BooleanSupplier condition) {
    long end = System.nanoTime() + PATIENCE.toNanos();
    UncheckedIOException last = null;
    while (System.nanoTime() < end) {
      try {
        if (condition.getAsBoolean()) {
          return;
        }
      } catch (UncheckedIOException e) {
        last = e;
      }
      pause(50);
    }
    throw new AssertionError("Gave up waiting until " + what, last);
  }

  public static void pause(long millis) {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
