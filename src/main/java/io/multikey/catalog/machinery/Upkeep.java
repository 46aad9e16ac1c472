package io.multikey.catalog.machinery;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.multikey.model.JournalState;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Expires items and prunes history, in every section and with no request to prompt it. A section's
 * head says when either is due. Each step is a write, so it does no harm if several replicas take
 * the same one.
 */
final class Upkeep {
  static final Duration TICK = Duration.ofMillis(500);

  private static final Logger LOG = Logger.getLogger(Upkeep.class);
  private static final Duration AFTER_FAILURE = Duration.ofSeconds(2);

  /** Takes steps in a few sections at a time, which take turns. */
  private final class Worklist {
    private final int width;
    private final Function<SectionName, CompletionStage<Boolean>> step;

    @GuardedBy("this")
    private final Set<SectionName> waiting = new LinkedHashSet<>();

    @GuardedBy("this")
    private final Set<SectionName> running = new HashSet<>();

    Worklist(int width, Function<SectionName, CompletionStage<Boolean>> step) {
      this.width = width;
      this.step = step;
    }

    synchronized void add(SectionName section) {
      if (!running.contains(section)) {
        waiting.add(section);
      }
      startSome();
    }

    @GuardedBy("this")
    @SuppressWarnings(
        "FutureReturnValueIgnored") // A failure is logged, and the next tick tries again.
    private void startSome() {
      while (running.size() < width && !waiting.isEmpty()) {
        SectionName section = waiting.iterator().next();
        waiting.remove(section);
        running.add(section);
        completedFuture(section)
            .thenComposeAsync(step, threads)
            .whenComplete((more, failure) -> finish(section, more, failure));
      }
    }

    private synchronized void finish(
        SectionName section, @Nullable Boolean more, @Nullable Throwable failure) {
      if (failure != null) {
        LOG.logf(
            Refusal.unwrapped(failure) instanceof Refusal ? Logger.Level.DEBUG : Logger.Level.ERROR,
            failure,
            "The upkeep of %s failed, and is tried again",
            section);
      }
      running.remove(section);
      if (Boolean.TRUE.equals(more)) {
        waiting.add(section);
      }
      startSome();
    }
  }

  private final SectionEnvironment environment;
  private final Executor threads;
  private final Worklist expiring;
  private final Worklist pruning;
  private boolean started;
  private long restUntilNanos = System.nanoTime();

  Upkeep(
      SectionEnvironment environment,
      Function<SectionName, CompletionStage<Boolean>> expire,
      Function<SectionName, CompletionStage<Boolean>> prune) {
    this.environment = environment;
    this.threads = environment.workers().writes;
    this.expiring = new Worklist(4, expire);
    this.pruning = new Worklist(2, prune);
  }

  /**
   * For one thread at a time. The first looks at every history, since the service's defaults may
   * have changed.
   */
  void tick() {
    if (System.nanoTime() - restUntilNanos < 0) {
      return;
    }
    restUntilNanos = System.nanoTime() + AFTER_FAILURE.toNanos();
    long now = environment.options().clock().millis();
    (started ? environment.store().due(now) : environment.store().sections())
        .forEach(
            (section, head) -> {
              JournalState journal = head.journal();
              if (journal.expireAt() <= now) {
                expiring.add(section);
              }
              if (journal.pruneAt() <= now || (!started && journal.bytes() > 0)) {
                pruning.add(section);
              }
            });
    started = true;
    restUntilNanos = System.nanoTime();
  }
}
