package io.multikey.catalog.machinery;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.multikey.catalog.history.Past;
import io.multikey.catalog.history.Points;
import io.multikey.catalog.memory.Reservation;
import io.multikey.model.At;
import io.multikey.model.Head;
import io.multikey.model.SectionName;
import io.multikey.model.Version;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.pcollections.HashTreePMap;
import org.pcollections.PMap;

/**
 * The pasts of one section that are being read.
 *
 * <p>A reader takes those that are {@link #known} before it opens its snapshot, so none is ahead of
 * that, and has the one that it wants follow. A lookup needs no snapshot: it takes a {@link Recent}
 * pair of a past and its horizon, as long as the current head shows that the point is still kept
 * and means the same.
 */
final class Pasts {
  private static final int MOST = 256;
  private static final int SHARE_OF_BUDGET = 8;
  private static final Duration IDLE = Duration.ofMinutes(10);

  /**
   * So many entries of the journal are read by whoever needs them. For more, readers share the
   * work.
   */
  private static final int FEW_ENTRIES = 2000;

  /** A past, and the state that is its horizon. */
  record Recent(SectionState state, Past past, boolean named, long sinceNanos) {}

  /** What a reader has before it opens its snapshot. */
  record Known(Map<Version, Past> byVersion) {}

  private final SectionName section;
  private final SectionEnvironment environment;
  private final Reservation memory;
  private final Map<At, Recent> recent = new ConcurrentHashMap<>();
  private final Map<List<At>, CompletableFuture<Boolean>> preparing = new ConcurrentHashMap<>();
  private final AtomicLong erasures = new AtomicLong();

  /** Read freely, and written under the monitor. */
  private volatile PMap<Version, Past> kept = HashTreePMap.empty();

  /** The least recently used first. */
  @GuardedBy("this")
  private final Map<Version, Long> usedAt = new LinkedHashMap<>(16, 0.75f, true);

  Pasts(SectionName section, SectionEnvironment environment) {
    this.section = section;
    this.environment = environment;
    this.memory = environment.reserve("the past of the section " + section);
  }

  Known known() {
    return new Known(kept);
  }

  /** Returns null if that would take long, unless the caller is patient. */
  @Nullable List<Past> at(SnapshotView now, Known known, List<At> points, boolean patient) {
    List<Past> pasts = new ArrayList<>();
    for (At at : points) {
      Past past = at.isNow() ? Past.present(now.head(), now.rules()) : at(now, known, at, patient);
      if (past == null) {
        return null;
      }
      pasts.add(past);
    }
    return pasts;
  }

  /**
   * Runs the work, unless it is under way for the same points, so that a crowd takes one worker.
   */
  CompletionStage<Boolean> prepare(List<At> points, Supplier<CompletionStage<?>> work) {
    CompletableFuture<Boolean> own = new CompletableFuture<>();
    CompletableFuture<Boolean> running = preparing.putIfAbsent(points, own);
    if (running != null) {
      return running;
    }
    return work.get()
        .handle(
            (done, failure) -> {
              preparing.remove(points);
              return failure == null ? own.complete(true) : own.completeExceptionally(failure);
            })
        .thenCompose(settled -> own);
  }

  /** What answers for this point under the current head, if anything does. */
  @Nullable Recent recent(At at, Head current) {
    Recent found = recent.get(at);
    if (found == null || found.state().head().isAt(current)) {
      return found;
    }
    Head horizon = found.state().head();
    long revision = found.past().point().revision();
    boolean holds =
        horizon.journal().amendments() == current.journal().amendments()
            && (found.named() || revision >= current.journal().oldest())
            && (revision < horizon.revision() || !(at instanceof At.Time));
    return holds ? found : null;
  }

  /** After an erasure, drops every copy of an earlier state. */
  void notice(Head head) {
    long count = head.journal().erasures();
    if (erasures.get() != count && erasures.getAndSet(count) != count) {
      clear();
      environment.values().forget(section);
    }
  }

  /**
   * Lets go of horizons that have been overtaken, which keep old versions of the index alive, and
   * of idle pasts.
   */
  synchronized void sweep(@Nullable SectionState held) {
    recent.values().removeIf(each -> held == null || !each.state().isAt(held.head()));
    // Lookups leave no trace, so one in a while has to come by way of a snapshot to show that it is
    // used.
    recent.values().removeIf(each -> System.nanoTime() - each.sinceNanos() > IDLE.toNanos() / 2);
    for (Map.Entry<Version, Long> used : Map.copyOf(usedAt).entrySet()) {
      if (System.nanoTime() - used.getValue() > IDLE.toNanos()) {
        evict(used.getKey());
      }
    }
  }

  /** Returns the bytes that this frees. */
  synchronized long clear() {
    long freed = sizeInBytes();
    kept = HashTreePMap.empty();
    usedAt.clear();
    recent.clear();
    memory.force(0);
    return freed;
  }

  private @Nullable Past at(SnapshotView now, Known known, At at, boolean patient) {
    Head head = now.head();
    Points.Found found =
        Points.find(now.stored(), head, at, environment.options().clock().instant());
    Past earlier = known.byVersion().get(found.point().version());
    Past start = earlier != null && earlier.leadsTo(now.stored()) ? earlier : null;
    if (!patient
        && head.journal().next()
                - (start == null ? found.point().place() : start.horizon().journal().next())
            > FEW_ENTRIES) {
      return null;
    }
    Past past;
    try (Reservation work = environment.reserve("the changes since that point")) {
      past =
          start == null
              ? Past.of(found.point(), now.stored(), head, now.rules(), work::resize)
              : start.follow(now.stored(), work::resize);
    }
    keep(
        at,
        past,
        start == null,
        now.state() == null
            ? null
            : new Recent(now.state(), past, found.named(), System.nanoTime()));
    return past;
  }

  private synchronized void keep(At at, Past past, boolean fresh, @Nullable Recent pair) {
    Version version = past.point().version();
    Past held = kept.get(version);
    usedAt.put(version, System.nanoTime());
    if (held == null || fresh || held.horizon().isBefore(past.horizon())) {
      kept = kept.plus(version, past);
      while (kept.size() > MOST
          || (kept.size() > 1
              && sizeInBytes() > environment.options().memory().limit() / SHARE_OF_BUDGET)) {
        evict(usedAt.keySet().iterator().next());
      }
      memory.force(sizeInBytes());
    }
    if (recent.size() >= MOST) {
      recent.clear();
    }
    if (pair != null) {
      recent.put(at, pair);
    }
  }

  @GuardedBy("this")
  private void evict(Version version) {
    kept = kept.minus(version);
    usedAt.remove(version);
    recent.values().removeIf(each -> each.past().point().version().equals(version));
    memory.force(sizeInBytes());
  }

  private long sizeInBytes() {
    return kept.values().stream().mapToLong(Past::sizeInBytes).sum();
  }
}
