package io.multikey.catalog.machinery;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.catalog.memory.Reservation;
import io.multikey.catalog.values.Backfill;
import io.multikey.catalog.values.LargeValues;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.view.Located;
import io.multikey.catalog.view.Resolution;
import io.multikey.catalog.view.Rules;
import io.multikey.catalog.view.View;
import io.multikey.index.TagIndex;
import io.multikey.model.Deadline;
import io.multikey.model.Entry;
import io.multikey.model.ErrorCode;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.model.Version;
import io.multikey.store.Store;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Runs each kind of work where it belongs. {@link SectionCache} says why the answers are current.
 */
final class CachedSections implements Sections {
  private static final int WOKEN_AT_ONCE = 500;

  /** A choice that runs past this is cancelled like any slow query, and made on a worker. */
  private static final Duration ON_THE_EVENT_LOOP = Duration.ofMillis(5);

  private static final Duration POLL = Duration.ofMillis(50);
  private static final Duration SWEEP = Duration.ofSeconds(1);
  private static final Duration BACKFILL = Duration.ofMillis(20);
  private static final Duration PRUNE = Duration.ofMinutes(1);

  private final Store store;
  private final Options options;
  private final Workers workers = new Workers();
  private final Watches watches = new Watches();
  private final OpenSections open;
  private final SectionEnvironment environment;

  CachedSections(Store store, Options options) {
    this.store = store;
    this.options = options;
    LargeValues values =
        new LargeValues(
            store,
            options.limits(),
            options.memory(),
            options.lease(),
            new LargeValues.Threads(workers.uploads, workers.downloads, workers::sweep));
    this.open = new OpenSections(store, options, workers, values);
    this.environment = open.environment();
    workers.every(
        POLL,
        "polling for changes",
        () -> watches.poll(this::visibleHead, WOKEN_AT_ONCE - workers.queuedReads()));
    workers.every(SWEEP, "evicting indexes", open::sweep);
    if (store.blobs().isPresent()) {
      workers.every(values.leases().beat(), "renewing leases", values.leases()::renew);
      workers.every(values.leases().beat(), "starting a sweep", values.sweeper()::sweepSoon);
      workers.every(
          BACKFILL, "hashing old values", new Backfill(store, values, options.clock())::step);
    }
    Duration often = Collections.max(List.of(SWEEP, options.retention().dividedBy(2)));
    workers.every(
        Collections.min(List.of(PRUNE, often)),
        "pruning the change log",
        () ->
            store.prune(
                options.clock().instant().minus(options.retention()), options.retainedRevisions()));
  }

  @Override
  public CompletionStage<Located> lookUp(
      SectionName section,
      Executor caller,
      Function<IndexView, Resolution> choice,
      Predicate<Item> wanted) {
    OneLookup lookup = new OneLookup(section, choice, wanted);
    SectionCache cache = open.warm(section);
    if (cache == null) {
      return lookup.inSnapshot();
    }
    return environment.replicated()
        ? cache
            .current()
            .thenComposeAsync(state -> lookup.inMemory(state.orElse(null), cache.values), caller)
        : lookup.inMemory(cache.held(), cache.values);
  }

  @Override
  public CompletionStage<Located> lookUpSlowly(
      SectionName section, Function<IndexView, Resolution> choice, Predicate<Item> wanted) {
    return new OneLookup(section, choice, wanted).inSnapshot();
  }

  @Override
  public <T> CompletionStage<T> query(SectionName section, Function<IndexView, T> work) {
    return open.using(
        section,
        entry ->
            entry
                .cache
                .current()
                .thenCompose(
                    state ->
                        workers.read(
                            () ->
                                state.isPresent()
                                    ? work.apply(
                                        new MemoryView(
                                            state.get(), Deadline.after(options.queryTimeout())))
                                    : inSnapshot(section, entry.cache, work::apply))));
  }

  @Override
  public <T> CompletionStage<T> read(SectionName section, Function<View, T> work) {
    return open.using(
        section,
        entry ->
            entry
                .cache
                .usable()
                .thenCompose(loaded -> workers.read(() -> inSnapshot(section, entry.cache, work))));
  }

  @Override
  public <T> CompletionStage<T> write(SectionName section, Function<Draft, T> work) {
    return open.using(section, entry -> entry.writes.submit(work, false));
  }

  @Override
  public <T> CompletionStage<T> drop(SectionName section, Function<Draft, T> work) {
    return open.using(section, entry -> entry.writes.submit(work, true))
        .thenApplyAsync(
            result -> {
              Workers.chore(
                  "deleting the blobs of " + section,
                  () -> {
                    if (values().sweeper().sweep(id -> id == section.id())) {
                      store.tidy();
                    }
                  });
              return result;
            },
            workers.writes);
  }

  @Override
  public LargeValues values() {
    return environment.largeValues();
  }

  @Override
  public <T> CompletionStage<T> withStore(Function<Store, T> work) {
    return workers.read(() -> work.apply(store));
  }

  @Override
  public Head visibleHead(SectionName section) {
    SectionCache cache = environment.replicated() ? null : open.warm(section);
    SectionState state = cache == null ? null : cache.held();
    return state == null ? store.head(section) : state.head();
  }

  @Override
  public CompletableFuture<Boolean> awaitChange(
      SectionName section, Version seen, Duration timeout) {
    return watches.await(section, seen, timeout);
  }

  @Override
  public void stopWaiting() {
    watches.close();
  }

  @Override
  public Usage usage() {
    return new Usage(open.indexBytes(), environment.values().sizeInBytes(), watches.count());
  }

  @Override
  public void close() {
    watches.close();
    values().sweeper().stop();
    open.close();
    workers.close();
  }

  private <T> T inSnapshot(SectionName section, SectionCache cache, Function<View, T> work) {
    SectionState earlier = cache.held();
    return store.read(
        section,
        snapshot -> {
          SectionState state = cache.atSnapshot(snapshot, earlier);
          Deadline deadline = Deadline.after(options.queryTimeout());
          Rules rules = state == null ? cache.rulesOf(snapshot) : state.rules();
          TagIndex index =
              state == null
                  ? snapshot.index(deadline).orElseThrow()
                  : state.index().search(deadline);
          try (Reservation memory = environment.reserve("this read")) {
            return work.apply(
                new SnapshotView(
                    section, snapshot, rules, index, deadline, environment.values(), memory));
          }
        });
  }

  /** One lookup. It goes forward only: from memory to a snapshot, which no write can overtake. */
  private final class OneLookup {
    private final SectionName section;
    private final Function<IndexView, Resolution> choice;
    private final Predicate<Item> wanted;

    OneLookup(SectionName section, Function<IndexView, Resolution> choice, Predicate<Item> wanted) {
      this.section = section;
      this.choice = choice;
      this.wanted = wanted;
    }

    CompletionStage<Located> inMemory(@Nullable SectionState state, ValueLoader values) {
      if (state == null) {
        return inSnapshot();
      }
      Resolution resolution;
      try {
        resolution = choice.apply(new MemoryView(state, Deadline.after(ON_THE_EVENT_LOOP)));
      } catch (Refusal e) {
        return e.code() == ErrorCode.TOO_SLOW ? inSnapshot() : CompletableFuture.failedFuture(e);
      }
      Head head = state.head();
      if (!(resolution instanceof Resolution.Found found)) {
        return completedFuture(new Located(head, resolution, null));
      }
      Entry entry = values.atHand(found.hit());
      if (entry != null) {
        return completedFuture(located(head, found, entry));
      }
      if (!ValueLoader.isSmall(found.hit())) {
        return inSnapshot();
      }
      return values
          .load(found.hit())
          .thenCompose(
              loaded ->
                  loaded.isPresent()
                      ? completedFuture(located(head, found, loaded.get()))
                      : inSnapshot());
    }

    CompletionStage<Located> inSnapshot() {
      return read(
          section,
          view -> {
            Head head = view.head();
            Resolution resolution = choice.apply(view);
            if (!(resolution instanceof Resolution.Found found)) {
              return new Located(head, resolution, null);
            }
            Item large = ValueLoader.isSmall(found.hit()) ? null : view.item(found.hit());
            if (large != null && (large.value().isBlob() || !wanted.test(large))) {
              return new Located(head, found, new Entry(large, null));
            }
            Entry entry = view.entry(found.hit());
            environment.values().put(section, entry);
            return located(head, found, entry);
          });
    }

    private Located located(Head head, Resolution found, Entry entry) {
      return new Located(
          head, found, wanted.test(entry.item()) ? entry : new Entry(entry.item(), null));
    }
  }
}
