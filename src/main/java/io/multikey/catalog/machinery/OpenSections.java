package io.multikey.catalog.machinery;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.catalog.memory.MemoryBudget;
import io.multikey.catalog.values.LargeValues;
import io.multikey.index.BitmapIndex;
import io.multikey.model.Head;
import io.multikey.model.SectionName;
import io.multikey.store.Store;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The sections that are in use, and the memory budget for their indexes. */
final class OpenSections {
  /** A section used this recently keeps its memory when another wants to load. */
  private static final Duration IN_USE = Duration.ofSeconds(10);

  /** An index that has no other to stand in for it must be unused for this long before it goes. */
  private static final Duration IDLE = Duration.ofMinutes(1);

  /**
   * The rest of the budget stays for work, without which a full section could not even be emptied.
   */
  private static final double INDEX_SHARE = 0.8;

  /** The index of fewer items loads within a request's patience. */
  private static final int LARGE = 20_000;

  /** One section's cache and write queue. */
  static final class Open {
    final SectionCache cache;
    final WriteQueue writes;
    private final AtomicInteger users = new AtomicInteger();
    private volatile long usedAt = System.nanoTime();

    private Open(SectionName section, SectionEnvironment environment) {
      cache = new SectionCache(section, environment);
      writes = new WriteQueue(section, environment, cache);
    }

    private long sizeInBytes() {
      SectionState state = cache.held();
      return state == null ? 0 : state.sizeInBytes();
    }

    private boolean unusedFor(Duration time) {
      return users.get() == 0 && !cache.isLoading() && System.nanoTime() - usedAt > time.toNanos();
    }
  }

  private record Seen(SectionName name, Open open, long usedAt) {}

  private final Map<SectionName, Open> open = new ConcurrentHashMap<>();
  private final SectionEnvironment environment;

  private volatile long bytesInUse;

  OpenSections(Store store, Options options, Workers workers, LargeValues largeValues) {
    MemoryBudget indexMemory = options.memory().part(INDEX_SHARE);

    // Values that live in RAM need no cache.
    ValueCache values =
        new ValueCache(
            store.reach() == Store.Reach.MEMORY ? 0 : options.valueBytes(0), options.memory());
    environment =
        new SectionEnvironment(
            store,
            options,
            values,
            largeValues,
            indexMemory,
            options.memory().reserve("the data"),
            workers,
            () -> Math.min(options.indexBytes(), indexMemory.limit()) - bytesInUse);
    options.memory().onShortage(this::dropPasts);
    if (store.reach() != Store.Reach.MEMORY) {
      options.memory().onShortage(this::makeRoom);
      indexMemory.onShortage(this::makeRoom);
    }
  }

  SectionEnvironment environment() {
    return environment;
  }

  /** The section's state if it is in memory. This is the path of every cached read. */
  @Nullable SectionCache warm(SectionName section) {
    Open found = open.get(section);
    if (found == null || found.cache.held() == null) {
      return null;
    }
    long now = System.nanoTime();
    if (now - found.usedAt > TimeUnit.MILLISECONDS.toNanos(100)) {
      found.usedAt = now;
    }
    return found.cache;
  }

  /** Keeps the section open until the work is done, so that it never has two caches or queues. */
  <T> CompletionStage<T> using(SectionName section, Function<Open, CompletionStage<T>> work) {
    Open used =
        open.compute(
            section,
            (name, found) -> {
              Open entry = found == null ? new Open(name, environment) : found;
              entry.users.incrementAndGet();
              return entry;
            });
    return completedFuture(used)
        .thenCompose(work)
        .whenComplete(
            (result, failure) -> {
              used.usedAt = System.nanoTime();
              used.users.decrementAndGet();
            });
  }

  /** One after another, and those first that were written last. */
  CompletionStage<?> loadLarge(Map<SectionName, Head> heads) {
    CompletionStage<?> all = completedFuture(true);
    long room = environment.room().getAsLong();
    for (Map.Entry<SectionName, Head> each :
        heads.entrySet().stream()
            .sorted(Comparator.comparingLong(entry -> -entry.getValue().changedAt()))
            .toList()) {
      Head head = each.getValue();
      long bytes = BitmapIndex.estimateBytes(head.items(), head.tags());
      if (head.items() >= LARGE && bytes < room) {
        room -= bytes;
        all =
            all.thenCompose(
                before ->
                    using(
                        each.getKey(),
                        entry -> entry.cache.load(head).handle((done, failure) -> true)));
      }
    }
    return all;
  }

  long indexBytes() {
    return open.values().stream().mapToLong(Open::sizeInBytes).sum();
  }

  /** Evicts the least recently used indexes down to the budget, and forgets unused sections. */
  void sweep() {
    Options options = environment.options();
    long indexBytes = indexBytes();
    environment.values().regrow(options.valueBytes(indexBytes));
    environment.countResident();
    long excess =
        environment.store().reach() == Store.Reach.MEMORY ? 0 : indexBytes - options.indexBytes();
    long inUse = 0;
    for (Seen seen : oldestFirst()) {
      Open entry = seen.open();
      SectionState state = entry.cache.held();
      entry.cache.pasts.sweep(state);
      if (excess > 0 && state != null && (environment.replicated() || forget(seen.name(), IDLE))) {
        excess -= state.sizeInBytes();
        entry.cache.evict();
      } else if (state == null || !state.head().present()) {
        // Reads of sections that do not exist must not add up.
        forget(seen.name(), state == null ? IN_USE : Duration.ZERO);
      }
      inUse += entry.unusedFor(IN_USE) ? 0 : entry.sizeInBytes();
    }
    bytesInUse = inUse;
  }

  void close() {
    open.values().forEach(entry -> entry.cache.close());
  }

  /**
   * Evicts the least recently used indexes that no work is using, unless even all of them would not
   * do.
   */
  private void makeRoom(long wanted) {
    List<Seen> idle =
        oldestFirst().stream()
            .filter(seen -> seen.open().users.get() == 0 && seen.open().sizeInBytes() > 0)
            .toList();
    if (idle.stream().mapToLong(seen -> seen.open().sizeInBytes()).sum() < wanted) {
      return;
    }
    long freed = 0;
    for (int i = 0; i < idle.size() && freed < wanted; i++) {
      long size = idle.get(i).open().sizeInBytes();
      freed += forget(idle.get(i).name(), Duration.ZERO) ? size : 0;
    }
  }

  private void dropPasts(long wanted) {
    long freed = 0;
    for (Iterator<Seen> each = oldestFirst().iterator(); each.hasNext() && freed < wanted; ) {
      freed += each.next().open().cache.pasts.clear();
    }
  }

  private List<Seen> oldestFirst() {
    List<Seen> all = new ArrayList<>();
    open.forEach((name, entry) -> all.add(new Seen(name, entry, entry.usedAt)));
    all.sort(Comparator.comparingLong(Seen::usedAt));
    return all;
  }

  private boolean forget(SectionName section, Duration unused) {
    return open.computeIfPresent(
            section,
            (name, entry) -> {
              if (!entry.unusedFor(unused)) {
                return entry;
              }
              // Whoever still holds this cache must not go on reading from it.
              entry.cache.evict();
              return null;
            })
        == null;
  }
}
