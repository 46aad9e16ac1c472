package io.multikey.catalog.machinery;

import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/**
 * The threads on which the catalog may block. Each kind of work has its own, so that slow searches
 * cannot starve writes or cached reads, and together they seldom need more connections than the
 * pool has.
 */
final class Workers implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(Workers.class);
  private static final int QUEUED_READS = 4096;
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  final ThreadPoolExecutor reads = pool("read", 16, QUEUED_READS);

  /** A task here is one section's next group; {@link WriteQueue} bounds what waits. */
  final ExecutorService writes = pool("write", 12, Integer.MAX_VALUE);

  final ExecutorService freshness = pool("freshness", 4, Integer.MAX_VALUE);
  final ExecutorService loads = pool("load", 1, Integer.MAX_VALUE);

  /** A task here moves a few chunks, and the budget bounds how many wait. */
  final ExecutorService uploads = pool("upload", 3, Integer.MAX_VALUE);

  final ExecutorService downloads = pool("download", 3, Integer.MAX_VALUE);
  private final ExecutorService sweeps = pool("sweep", 1, Integer.MAX_VALUE);
  private final ScheduledExecutorService timer =
      Executors.newScheduledThreadPool(6, threads("timer"));

  /** Runs a read on a worker, or refuses it if it has waited so long that few would still care. */
  <T> CompletableFuture<T> read(Supplier<T> work) {
    long queuedAt = System.nanoTime();
    try {
      return CompletableFuture.supplyAsync(
          () -> {
            if (System.nanoTime() - queuedAt > PATIENCE.toNanos()) {
              throw overloaded();
            }
            return work.get();
          },
          reads);
    } catch (Refusal e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  int queuedReads() {
    return reads.getQueue().size();
  }

  /** Repeats a chore until the catalog closes. */
  @SuppressWarnings("FutureReturnValueIgnored") // The task catches its own failures.
  void every(Duration pause, String name, Runnable chore) {
    timer.scheduleWithFixedDelay(
        () -> chore(name, chore), pause.toMillis(), pause.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Runs a chore in the background, after the others of its kind. */
  void sweep(Runnable chore) {
    chore("queuing a sweep", () -> sweeps.execute(() -> chore("sweeping blobs", chore)));
  }

  /** Runs work that nobody waits for, and that will be tried again. */
  static void chore(String name, Runnable chore) {
    try {
      chore.run();
    } catch (Refusal e) {
      LOG.debugf(e, "Putting off %s", name);
    } catch (RuntimeException | Error e) {
      LOG.errorf(e, "Unexpected failure while %s", name);
    }
  }

  /** Gives each task a new thread, for long work of which something else bounds the amount. */
  static Executor ownThread(String name) {
    return task -> threads(name).newThread(task).start();
  }

  static Refusal overloaded() {
    return new Refusal(ErrorCode.OVERLOADED, "Too many requests are waiting; try again shortly");
  }

  /** Lets running work end, so that the store is not closed under it. */
  @Override
  public void close() {
    List<ExecutorService> pools =
        List.of(timer, sweeps, loads, uploads, downloads, reads, freshness, writes);
    pools.forEach(ExecutorService::shutdown);
    try {
      for (ExecutorService pool : pools) {
        pool.awaitTermination(PATIENCE.toSeconds(), TimeUnit.SECONDS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static ThreadPoolExecutor pool(String name, int threads, int queued) {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            threads,
            threads,
            1,
            TimeUnit.MINUTES,
            new LinkedBlockingQueue<>(queued),
            threads(name),
            (task, executor) -> {
              throw overloaded();
            });
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  private static ThreadFactory threads(String name) {
    AtomicInteger count = new AtomicInteger();
    ClassLoader application = Thread.currentThread().getContextClassLoader();
    return task -> {
      Thread thread = new Thread(task, "multikey-" + name + "-" + count.incrementAndGet());
      thread.setContextClassLoader(application);
      thread.setDaemon(true);
      return thread;
    };
  }
}
