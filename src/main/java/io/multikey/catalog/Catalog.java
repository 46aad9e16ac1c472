package io.multikey.catalog;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.catalog.addresses.Answer;
import io.multikey.catalog.addresses.Explainer;
import io.multikey.catalog.addresses.Lookup;
import io.multikey.catalog.addresses.Selector;
import io.multikey.catalog.changes.Feed;
import io.multikey.catalog.changes.FeedPosition;
import io.multikey.catalog.changes.FullScan;
import io.multikey.catalog.guards.Forecast;
import io.multikey.catalog.guards.Invariants;
import io.multikey.catalog.history.Diff;
import io.multikey.catalog.history.Erasure;
import io.multikey.catalog.history.Snapshots;
import io.multikey.catalog.items.ItemWrites;
import io.multikey.catalog.layers.Coverage;
import io.multikey.catalog.layers.Merged;
import io.multikey.catalog.layers.Merging;
import io.multikey.catalog.machinery.Options;
import io.multikey.catalog.machinery.Sections;
import io.multikey.catalog.memory.Reservation;
import io.multikey.catalog.sections.SectionWrites;
import io.multikey.catalog.values.LargeValues;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.view.Memo;
import io.multikey.catalog.view.Page;
import io.multikey.catalog.view.Paging;
import io.multikey.catalog.view.Precondition;
import io.multikey.catalog.view.Resolution;
import io.multikey.catalog.view.Rules;
import io.multikey.catalog.view.View;
import io.multikey.model.At;
import io.multikey.model.ErrorCode;
import io.multikey.model.Head;
import io.multikey.model.Key;
import io.multikey.model.Note;
import io.multikey.model.Query;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.model.Settings;
import io.multikey.model.SnapshotName;
import io.multikey.model.TagList;
import io.multikey.model.Version;
import io.multikey.model.Weights;
import io.multikey.store.Store;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Predicate;

/** Reads and writes sections under the product's rules. No method blocks its caller. */
public final class Catalog implements AutoCloseable {
  private final Sections sections;
  private final boolean keepsNothing;
  private final Options options;
  private volatile boolean stopping;

  public Catalog(Store store, Options options) {
    this.sections = Sections.open(store, options);
    this.options = options;
    this.keepsNothing = store.reach() == Store.Reach.NOWHERE;
  }

  public boolean keepsNothing() {
    return keepsNothing;
  }

  /**
   * What an address leads to. If index and value are in memory, this completes on the caller.
   *
   * @param condition spares the value of an item that the client has already
   * @param caller the calling thread, for going on there after a wait
   */
  public CompletionStage<Answer> lookUp(
      SectionName section,
      At at,
      TagList address,
      Selector selector,
      Precondition condition,
      Executor caller) {
    Function<IndexView, Resolution> choice = view -> Lookup.resolve(view, address, selector);
    return (Lookup.isBrief(selector.match())
            ? sections.lookUp(section, at, caller, choice, condition::lacks)
            : sections.lookUpSlowly(section, at, choice, condition::lacks))
        .thenApply(Answer::of);
  }

  /** As {@link #lookUp}, by key. An unknown key is refused. */
  public CompletionStage<Answer.Found> fetch(
      SectionName section, At at, Key key, Precondition condition, Executor caller) {
    return sections
        .lookUp(
            section,
            at,
            caller,
            view -> new Resolution.Found(ItemWrites.require(view, key)),
            condition::lacks)
        .thenApply(located -> (Answer.Found) Answer.of(located));
  }

  /**
   * The document of a context. If that is kept and the index is in memory, this completes on the
   * caller.
   */
  public CompletionStage<Merged> merge(
      SectionName section, At at, Merging merging, Executor caller) {
    Memo memo = sections.memo(section);
    return sections
        .glance(section, at, caller, view -> merging.recall(view, memo))
        .thenCompose(
            kept ->
                kept.isPresent()
                    ? completedFuture(kept.get())
                    : sections.read(section, at, view -> merging.merge(view, memo)));
  }

  /** As a rule this completes on the caller, like {@link #merge}. */
  public CompletionStage<Boolean> hasSnapshot(
      SectionName section, SnapshotName name, Executor caller) {
    Memo memo = sections.memo(section);
    return sections
        .glance(section, At.now(), caller, view -> Snapshots.recall(view, memo, name))
        .thenCompose(
            kept ->
                kept.isPresent()
                    ? completedFuture(kept.get())
                    : sections.read(section, At.now(), view -> Snapshots.exists(view, memo, name)));
  }

  public CompletionStage<Coverage.Grid> cover(SectionName section, At at, Coverage coverage) {
    return sections.read(section, at, view -> coverage.of(view, sections.memo(section)));
  }

  /** Adds to a lookup that failed why it did and what would work, if time allows. */
  public CompletionStage<Answer> explain(
      SectionName section, At at, TagList address, Selector selector, Answer answer) {
    if (answer instanceof Answer.Found) {
      return completedFuture(answer);
    }
    return sections
        .query(section, at, view -> Explainer.explain(view, address, selector, answer))
        .exceptionallyCompose(
            failure ->
                Refusal.unwrapped(failure) instanceof Refusal refusal
                        && refusal.code() == ErrorCode.TOO_SLOW
                    ? completedFuture(answer)
                    : CompletableFuture.failedFuture(failure));
  }

  /** The section's present version, for which no index is loaded. */
  public CompletionStage<Version> version(SectionName section) {
    return sections.withStore(store -> sections.visibleHead(section).version());
  }

  /** Runs a read that needs only the index, on one revision of the section. */
  public <T> CompletionStage<T> query(SectionName section, At at, Function<IndexView, T> work) {
    return sections.query(section, at, work);
  }

  /** Runs a read that needs items too, on one revision of the section. */
  public <T> CompletionStage<T> read(SectionName section, At at, Function<View, T> work) {
    return sections.read(section, at, work);
  }

  public CompletionStage<Feed> changes(
      SectionName section, FeedPosition from, int limit, boolean withValues) {
    Feed.Request request = new Feed.Request(from, limit, withValues ? values().limits() : null);
    return sections.withStore(
        store -> {
          try (Reservation memory = values().memory().reserve("this page of changes")) {
            return Feed.read(
                store, section, sections.visibleHead(section).version(), request, memory);
          }
        });
  }

  /** Hands one revision to the receiver, and completes with its head. */
  public CompletionStage<Head> scan(
      SectionName section, At at, Query query, FullScan.Receiver receiver) {
    return sections.withStore(
        store ->
            FullScan.run(store, values(), section, at, options.clock().instant(), query, receiver));
  }

  /**
   * Completes with true soon after the section has left this version, or with false when the time
   * is up. Cancelling the future ends the wait.
   */
  public CompletableFuture<Boolean> awaitChange(
      SectionName section, Version seen, Duration timeout) {
    return sections.awaitChange(section, seen, timeout);
  }

  /**
   * Runs a write: all of it in one revision, or none of it. It is refused if it leaves the
   * section's guard or a pin broken. The work may be run again.
   */
  public <T> CompletionStage<Outcome<T>> write(
      SectionName section, boolean dryRun, Note note, Function<Draft, T> work) {
    return sections.write(
        section, note, draft -> dryRun ? rehearse(draft, work) : perform(draft, work));
  }

  /** Drops a section, also one whose index does not fit the memory. Gives how many items it had. */
  public CompletionStage<Outcome<Long>> drop(
      SectionName section, boolean dryRun, Note note, Precondition condition) {
    Function<Draft, Long> work =
        draft -> {
          condition.checkSection(draft);
          return SectionWrites.drop(draft);
        };
    return sections.drop(
        section, note, draft -> dryRun ? rehearse(draft, work) : perform(draft, work));
  }

  /** Erases a key's earlier states, and gives their number once their bytes have left the store. */
  public CompletionStage<Outcome<Long>> erase(
      SectionName section, boolean dryRun, Key key, Precondition condition) {
    return sections
        .withStore(
            store -> {
              try (Reservation memory = values().memory().reserve("this erasure")) {
                memory.resize(2L * Weights.PAGE);
                return store.read(section, snapshot -> Erasure.search(snapshot, key));
              }
            })
        .thenCompose(
            erasure -> write(section, dryRun, Note.NONE, draft -> erasure.apply(draft, condition)))
        .thenCompose(
            outcome ->
                (dryRun ? completedFuture(true) : sections.purge(section, outcome.result().blobs()))
                    .thenApply(
                        purged ->
                            new Outcome<>(
                                outcome.result().states(), outcome.version(), outcome.forecast())));
  }

  public CompletionStage<Page<Diff.Difference>> diff(
      SectionName section, At from, At to, Diff diff) {
    return sections.compare(
        section, List.of(from, to), (now, pasts) -> diff.between(now, pasts.get(0), pasts.get(1)));
  }

  /** These settings, with the service's defaults where they say nothing. */
  public Settings completed(Settings settings) {
    return settings.with(settings.history().orElse(options.history()));
  }

  public LargeValues values() {
    return sections.values();
  }

  /** The sections, by name. */
  public CompletionStage<Page<Map.Entry<SectionName, Head>>> list(
      Paging paging, Predicate<SectionName> visible) {
    String after = paging.after("section", 1).map(parts -> parts.get(0)).orElse("");
    return sections.withStore(
        store -> {
          List<Map.Entry<SectionName, Head>> all =
              store.sections().entrySet().stream()
                  .filter(entry -> visible.test(entry.getKey()))
                  .sorted(Comparator.comparing(entry -> entry.getKey().text()))
                  .toList();
          List<Map.Entry<SectionName, Head>> rest =
              all.stream().filter(entry -> entry.getKey().text().compareTo(after) > 0).toList();
          return paging.page(all.size(), rest, "section", entry -> List.of(entry.getKey()));
        });
  }

  /** Loads the indexes of large sections, as far as they fit the cache. */
  public CompletionStage<?> warmUp() {
    return sections.warmUp();
  }

  public Sections.Usage usage() {
    return sections.usage();
  }

  /** Ends all waits, now and later, so that a shutdown need not sit them out. */
  public void beginShutdown() {
    stopping = true;
    sections.stopWaiting();
  }

  public boolean isStopping() {
    return stopping;
  }

  @Override
  public void close() {
    sections.close();
  }

  private static <T> Outcome<T> perform(Draft draft, Function<Draft, T> work) {
    T result = work.apply(draft);
    Invariants.enforce(draft);
    return new Outcome<>(result, draft.head().version(), null);
  }

  private static <T> Outcome<T> rehearse(Draft draft, Function<Draft, T> work) {
    Version before = draft.head().version();
    Rules rules = draft.rules();
    return draft.attempt(
        () -> new Outcome<>(work.apply(draft), before, Forecast.of(draft, rules)), any -> false);
  }
}
