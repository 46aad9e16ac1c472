package io.multikey.catalog.section;

import io.multikey.model.Entry;
import io.multikey.model.Hit;
import io.multikey.model.SectionName;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Brings small values of one section into the cache. Those that are wanted at about the same time
 * share a query, and several queries may wait for a slow disk at once.
 */
final class ValueLoader {
  private static final int LARGEST_VALUE = 1 << 14;
  private static final int MAX_BATCH = 32;

  private final class Batch {
    private final Set<Long> ids = new HashSet<>();
    private final CompletableFuture<?> loaded = shared.workers().read(() -> fetch(this));
  }

  private final SectionName section;
  private final Shared shared;
  private final AtomicInteger running = new AtomicInteger();
  private @Nullable Batch open;

  ValueLoader(SectionName section, Shared shared) {
    this.section = section;
    this.shared = shared;
  }

  boolean takes(Hit hit) {
    return hit.size() <= LARGEST_VALUE && shared.values().keeps(2 * LARGEST_VALUE);
  }

  /** Completes once the cache was offered the item's latest version, which may not be the hit's. */
  synchronized CompletionStage<?> load(Hit hit) {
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
        Linger.READS.pause();
      }
      List<Entry> entries = shared.store().entries(section, close(batch));
      entries.forEach(entry -> shared.values().put(section, entry));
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
