package io.multikey.catalog.machinery;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.catalog.history.Expiry;
import io.multikey.catalog.history.Past;
import io.multikey.catalog.history.Pruning;
import io.multikey.catalog.values.Backfill;
import io.multikey.catalog.values.LargeValues;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.view.Located;
import io.multikey.catalog.view.Memo;
import io.multikey.catalog.view.Resolution;
import io.multikey.catalog.view.View;
import io.multikey.model.At;
import io.multikey.model.Fact;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.model.Note;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.model.Version;
import io.multikey.store.Store;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Runs each kind of work where it belongs. {@link SectionCache} says why the answers are current.
 */
final class CachedSections implements Sections {
  private static final int WOKEN_AT_ONCE = 500;

  private static final Duration POLL = Duration.ofMillis(50);
  private static final Duration SWEEP = Duration.ofSeconds(1);
  private static final Duration BACKFILL = Duration.ofMillis(20);
  private static final Duration PRUNE = Duration.ofMinutes(1);

  private final Store store;

  private final Workers workers = new Workers();
  private final Watches watches = new Watches();
  private final OpenSections open;
  private final SectionEnvironment environment;
  private final Backfill backfill;
  private final Readers readers;

  CachedSections(Store store, Options options) {
    this.store = store;

    LargeValues values =
        new LargeValues(
            store,
            options.limits(),
            options.memory(),
            options.lease(),
            new LargeValues.Threads(workers.uploads, workers.downloads, workers::sweep));
    this.open = new OpenSections(store, options, workers, values);
    this.environment = open.environment();
    this.backfill = new Backfill(store, values, options.clock());
    this.readers = new Readers(open);
    Upkeep upkeep =
        new Upkeep(
            environment,
            section -> write(section, Expiry.NOTE, Expiry::step),
            section ->
                submit(
                    section,
                    WriteQueue.Kind.PRUNING,
                    Note.NONE,
                    draft -> Pruning.step(draft, options.history())));
    workers.every(Upkeep.TICK, "looking for sections that need upkeep", upkeep::tick);
    workers.every(
        POLL,
        "polling for changes",
        () -> watches.poll(this::visibleHead, WOKEN_AT_ONCE - workers.queuedReads()));
    workers.every(SWEEP, "evicting indexes", open::sweep);
    if (store.blobs().isPresent()) {
      workers.every(values.leases().beat(), "renewing leases", values.leases()::renew);
      workers.every(values.leases().beat(), "starting a sweep", values.sweeper()::sweepSoon);
      workers.every(BACKFILL, "hashing old values", backfill::step);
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
      At at,
      Executor caller,
      Function<IndexView, Resolution> choice,
      Predicate<Item> wanted) {
    OneLookup lookup = new OneLookup(readers, environment.values(), section, at, choice, wanted);
    SectionCache cache = open.warm(section);
    Function<@Nullable Glimpse, CompletionStage<Located>> next =
        seen -> seen == null ? lookup.inSnapshot() : lookup.inMemory(seen);
    return cache == null && environment.replicated()
        ? open.using(
            section,
            entry ->
                entry.cache.yielding(caller, () -> glimpse(open.warm(section), at, caller, next)))
        : glimpse(cache, at, caller, next);
  }

  @Override
  public <T> CompletionStage<Optional<T>> glance(
      SectionName section, At at, Executor caller, Function<IndexView, Optional<T>> work) {
    return glimpse(
        open.warm(section),
        at,
        caller,
        seen ->
            seen == null
                ? completedFuture(Optional.empty())
                : seen.briefly(
                    work,
                    CompletableFuture::completedFuture,
                    () -> completedFuture(Optional.empty())));
  }

  @Override
  public Memo memo(SectionName section) {
    return environment.values().memo(section);
  }

  @Override
  public CompletionStage<Located> lookUpSlowly(
      SectionName section, At at, Function<IndexView, Resolution> choice, Predicate<Item> wanted) {
    return new OneLookup(readers, environment.values(), section, at, choice, wanted).inSnapshot();
  }

  @Override
  public <T> CompletionStage<T> query(SectionName section, At at, Function<IndexView, T> work) {
    return at.isNow() ? readers.query(section, work) : read(section, at, work::apply);
  }

  @Override
  public <T> CompletionStage<T> read(SectionName section, At at, Function<View, T> work) {
    return at.isNow()
        ? readers.read(section, work::apply)
        : readers.readPast(section, List.of(at), (now, pasts) -> work.apply(now.in(pasts.get(0))));
  }

  @Override
  public <T> CompletionStage<T> compare(
      SectionName section, List<At> points, BiFunction<View, List<Past>, T> work) {
    return readers.readPast(section, points, work::apply);
  }

  /**
   * A write that meets large values of the first format waits until they are blobs, and runs again.
   */
  @Override
  public <T> CompletionStage<T> write(SectionName section, Note note, Function<Draft, T> work) {
    return submit(section, WriteQueue.Kind.ORDINARY, note, work)
        .exceptionallyCompose(
            failure ->
                Refusal.unwrapped(failure) instanceof Refusal refusal
                        && refusal.fact(Fact.UNMOVED).isPresent()
                    ? CompletableFuture.runAsync(
                            () -> backfill.move(section, refusal.fact(Fact.UNMOVED).get()),
                            workers.uploads)
                        .thenCompose(moved -> write(section, note, work))
                    : CompletableFuture.failedFuture(failure));
  }

  @Override
  public CompletionStage<?> purge(SectionName section, Collection<Long> blobs) {
    return CompletableFuture.runAsync(
        () ->
            Workers.chore(
                "purging what was erased from " + section,
                () -> {
                  values().purge(section, blobs);
                  store.tidy(true);
                }),
        workers.writes);
  }

  @Override
  public <T> CompletionStage<T> drop(SectionName section, Note note, Function<Draft, T> work) {
    return submit(section, WriteQueue.Kind.DROP, note, work)
        .thenApplyAsync(
            result -> {
              Workers.chore(
                  "deleting the blobs of " + section,
                  () -> {
                    if (values().sweeper().sweep(id -> id == section.id())) {
                      store.tidy(false);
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
  public CompletionStage<?> warmUp() {
    return environment.options().cacheBytes() == 0
        ? completedFuture(true)
        : withStore(Store::sections).thenCompose(open::loadLarge);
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

  /**
   * Goes on, on the caller's thread, with what memory has of a current state; with null if it has
   * none.
   */
  private <T> CompletionStage<T> glimpse(
      @Nullable SectionCache cache,
      At at,
      Executor caller,
      Function<@Nullable Glimpse, CompletionStage<T>> next) {
    if (cache == null) {
      return next.apply(null);
    }
    return environment.replicated()
        ? cache
            .current()
            .thenComposeAsync(
                state -> next.apply(Glimpse.of(cache, state.orElse(null), at)), caller)
        : next.apply(Glimpse.of(cache, cache.held(), at));
  }

  private <T> CompletionStage<T> submit(
      SectionName section, WriteQueue.Kind kind, Note note, Function<Draft, T> work) {
    return open.using(section, entry -> entry.writes.submit(kind, note, work));
  }
}
