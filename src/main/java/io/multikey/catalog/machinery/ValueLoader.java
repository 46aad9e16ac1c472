package io.multikey.catalog.machinery;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.multikey.model.Entry;
import io.multikey.model.Hit;
import io.multikey.model.SectionName;
import io.multikey.store.Store;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Fetches small values of one section, and caches them. Those that are wanted at about the same
 * time share a query, and several queries may wait for a slow disk at once.
 */
final class ValueLoader {
  private static final int LARGEST_VALUE = 1 << 14;
  private static final int MAX_BATCH = 32;

  private final class Batch {
    private final Set<Long> ids = new HashSet<>();
    private final CompletableFuture<List<Entry>> loaded =
        environment.workers().read(() -> fetch(this));
  }

  private final SectionName section;
  private final SectionEnvironment environment;
  private final ReadAhead ahead;
  private final AtomicInteger running = new AtomicInteger();

  @GuardedBy("this")
  private @Nullable Batch open;

  ValueLoader(SectionName section, SectionEnvironment environment, ReadAhead ahead) {
    this.ahead = ahead;
    this.section = section;
    this.environment = environment;
  }

  static boolean isSmall(Hit hit) {
    return hit.size() + hit.textBytes() <= LARGEST_VALUE;
  }

  /** The hit's entry, if it can be had without blocking. */
  @Nullable Entry atHand(Hit hit) {
    Store store = environment.store();
    return store.reach() == Store.Reach.MEMORY
        ? among(store.entries(section, List.of(hit.id())), hit)
        : environment.values().get(section, hit);
  }

  /** The hit's entry; empty if a write has replaced it since. */
  CompletionStage<Optional<Entry>> load(Hit hit) {
    if (environment.values().lacks(section, hit) && environment.values().room() > 0) {
      ahead.missed();
    }
    return join(hit).thenApply(entries -> Optional.ofNullable(among(entries, hit)));
  }

  private static @Nullable Entry among(List<Entry> entries, Hit hit) {
    for (Entry entry : entries) {
      if (entry.item().id() == hit.id() && entry.item().version().stamp() == hit.stamp()) {
        return entry;
      }
    }
    return null;
  }

  private synchronized CompletionStage<List<Entry>> join(Hit hit) {
    // A batch that is done while still open was refused, and never ran.
    if (open == null || open.ids.size() == MAX_BATCH || open.loaded.isDone()) {
      open = new Batch();
    }
    open.ids.add(hit.id());
    return open.loaded;
  }

  private List<Entry> fetch(Batch batch) {
    try {
      if (running.incrementAndGet() > 1) {
        BatchingDelay.READS.pause();
      }
      List<Entry> entries = environment.store().entries(section, close(batch));
      entries.forEach(entry -> environment.values().put(section, entry));
      return entries;
    } finally {
      running.decrementAndGet();
    }
  }

  private synchronized List<Long> close(Batch batch) {
    if (batch.equals(open)) {
      open = null;
    }
    return List.copyOf(batch.ids);
  }
}
