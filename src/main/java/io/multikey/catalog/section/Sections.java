package io.multikey.catalog.section;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.index.TagIndex;
import io.multikey.model.Deadline;
import io.multikey.model.ErrorCode;
import io.multikey.model.Head;
import io.multikey.model.Hit;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.model.Version;
import io.multikey.store.Snapshot;
import io.multikey.store.Store;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The way to a store's sections. No method blocks its caller. Every read is linearizable: it sees
 * each write that any replica acknowledged before the call. A piece of work may be run again.
 */
public final class Sections implements AutoCloseable {
  private static final int OPTIMISTIC_READS = 3;
  private static final int WOKEN_AT_ONCE = 500;

  /** Work that takes longer than this is started again on a worker. */
  private static final Duration ON_THE_EVENT_LOOP = Duration.ofMillis(5);

  private static final Duration POLL = Duration.ofMillis(50);
  private static final Duration SWEEP = Duration.ofSeconds(1);
  private static final Duration PRUNE = Duration.ofMinutes(1);

  private final Store store;
  private final Options options;
  private final Workers workers = new Workers();
  private final Watches watches = new Watches();
  private final OpenSections open;
  private final boolean replicated;

  public Sections(Store store, Options options) {
    this.store = store;
    this.options = options;
    this.open = new OpenSections(store, options, workers);
    this.replicated = open.shared().replicated();
    workers.every(
        POLL,
        "polling for changes",
        () -> watches.poll(this::visibleHead, WOKEN_AT_ONCE - workers.queuedReads()));
    workers.every(SWEEP, "evicting indexes", open::sweep);
    Duration often = Collections.max(List.of(SWEEP, options.retention().dividedBy(2)));
    workers.every(Collections.min(List.of(PRUNE, often)), "pruning the change log", this::prune);
  }

  /**
   * Runs brief work without leaving the caller's thread, if all that it needs is in memory.
   *
   * @param caller runs the work if it first had to wait for the store's head, or for one small
   *     value
   */
  public <T> CompletionStage<T> readQuickly(
      SectionName section, Executor caller, Function<View, T> work) {
    SectionCache cache = open.warm(section);
    if (cache == null) {
      return read(section, work);
    }
    if (!replicated) {
      return attemptQuickly(section, cache.held(), cache.values, caller, work);
    }
    return cache
        .current()
        .thenComposeAsync(
            state -> attemptQuickly(section, state.orElse(null), cache.values, caller, work),
            caller);
  }

  /** Runs the work on a thread that may block, within the time budget. */
  public <T> CompletionStage<T> read(SectionName section, Function<View, T> work) {
    return read(section, work, OPTIMISTIC_READS);
  }

  /** Runs the work as the section's only writer. The result comes once it is durable. */
  public <T> CompletionStage<T> write(SectionName section, Function<Draft, T> work) {
    return open.using(section, entry -> entry.writes.submit(work));
  }

  /** Runs work that needs the store itself and no index. */
  public <T> CompletionStage<T> withStore(Function<Store, T> work) {
    return workers.read(() -> work.apply(store));
  }

  /** The head that readers see now. This call blocks, and is for work under {@link #withStore}. */
  public Head visibleHead(SectionName section) {
    SectionCache cache = replicated ? null : open.warm(section);
    SectionState state = cache == null ? null : cache.held();
    return state == null ? store.head(section) : state.head();
  }

  /**
   * Completes with true soon after the section has left this version, or with false when the time
   * is up. Cancelling the future ends the wait.
   */
  public CompletableFuture<Boolean> awaitChange(
      SectionName section, Version seen, Duration timeout) {
    return watches.await(section, seen, timeout);
  }

  /** Ends all waits, now and later, so that a shutdown need not sit them out. */
  public void stopWaiting() {
    watches.close();
  }

  public boolean isStopping() {
    return watches.isClosed();
  }

  /** Forgets the part of the change log that is past its retention. */
  public void prune() {
    store.prune(options.clock().instant().minus(options.retention()), options.retainedRevisions());
  }

  public long indexBytes() {
    return open.indexBytes();
  }

  public long valueBytes() {
    return open.shared().values().sizeInBytes();
  }

  public int waiters() {
    return watches.count();
  }

  @Override
  public void close() {
    watches.close();
    open.close();
    workers.close();
  }

  private <T> CompletionStage<T> attemptQuickly(
      SectionName section,
      @Nullable SectionState state,
      @Nullable ValueLoader values,
      Executor caller,
      Function<View, T> work) {
    if (state == null) {
      return read(section, work);
    }
    try {
      return completedFuture(work.apply(view(section, state, false)));
    } catch (Retry e) {
      Hit lacking = e.lacking();
      return values != null && lacking != null && values.takes(lacking)
          ? values
              .load(lacking)
              .thenComposeAsync(
                  loaded -> attemptQuickly(section, state, null, caller, work), caller)
          : attempt(section, state, work, OPTIMISTIC_READS);
    } catch (Refusal e) {
      return e.code() == ErrorCode.TOO_SLOW
          ? attempt(section, state, work, OPTIMISTIC_READS)
          : CompletableFuture.failedFuture(e);
    }
  }

  private <T> CompletionStage<T> read(SectionName section, Function<View, T> work, int attempts) {

    if (attempts == 0 && !replicated) {
      // Writes keep overtaking this read, so it takes a turn among them.
      return write(section, work::apply);
    }
    return open.using(
        section,
        entry ->
            (attempts == 0
                    ? completedFuture(Optional.<SectionState>empty())
                    : entry.cache.current())
                .thenCompose(
                    state ->
                        state.isPresent()
                            ? attempt(section, state.get(), work, attempts)
                            : workers.read(
                                () ->
                                    store.read(
                                        section,
                                        snapshot -> work.apply(view(snapshot, entry.cache))))));
  }

  private <T> CompletionStage<T> attempt(
      SectionName section, SectionState state, Function<View, T> work, int attempts) {
    return workers
        .<CompletionStage<T>>read(
            () -> {
              try {
                return completedFuture(work.apply(view(section, state, true)));
              } catch (Retry e) {
                return read(section, work, attempts - 1);
              }
            })
        .thenCompose(result -> result);
  }

  private View view(SectionName section, SectionState state, boolean mayBlock) {
    return new CachedView(
        section,
        state,
        open.shared(),
        Deadline.after(mayBlock ? options.queryTimeout() : ON_THE_EVENT_LOOP),
        mayBlock);
  }

  private View view(Snapshot snapshot, SectionCache cache) {
    Deadline deadline = Deadline.after(options.queryTimeout());
    TagIndex index =
        snapshot
            .index(deadline)
            .orElseGet(() -> SectionState.load(snapshot).index().search(deadline));
    return new SnapshotView(
        snapshot, cache.rulesOf(snapshot), index, deadline, open.shared().largeReads());
  }
}
