package io.multikey.catalog.machinery;

import io.multikey.catalog.history.Past;
import io.multikey.catalog.values.LargeValues;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.view.Located;
import io.multikey.catalog.view.Memo;
import io.multikey.catalog.view.Resolution;
import io.multikey.catalog.view.View;
import io.multikey.model.At;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.model.Note;
import io.multikey.model.SectionName;
import io.multikey.model.Version;
import io.multikey.store.Store;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The way to a store's sections. No method blocks its caller. Every read is linearizable: it sees
 * each write that any replica acknowledged before the call.
 */
public interface Sections extends AutoCloseable {
  /** Estimates of what this process holds. */
  record Usage(long indexBytes, long valueBytes, int waiters) {}

  static Sections open(Store store, Options options) {
    return new CachedSections(store, options);
  }

  /**
   * Chooses an item by the index, and fetches it. What is in memory is done on the caller's thread.
   * The choice must be brief as a rule, and is made again if a write overtakes it.
   *
   * @param caller the calling thread, for going on there after a wait
   * @param wanted whether to fetch an item's value too
   */
  CompletionStage<Located> lookUp(
      SectionName section,
      At at,
      Executor caller,
      Function<IndexView, Resolution> choice,
      Predicate<Item> wanted);

  /** As {@link #lookUp}, all on a worker, for a choice that may take long. */
  CompletionStage<Located> lookUpSlowly(
      SectionName section, At at, Function<IndexView, Resolution> choice, Predicate<Item> wanted);

  /**
   * Tries brief work on the caller's thread. The result is empty unless the index is in memory and
   * the work ends in time.
   */
  <T> CompletionStage<Optional<T>> glance(
      SectionName section, At at, Executor caller, Function<IndexView, Optional<T>> work);

  Memo memo(SectionName section);

  /** Runs work that needs only the index, on a worker and within the time budget. */
  <T> CompletionStage<T> query(SectionName section, At at, Function<IndexView, T> work);

  /**
   * As {@link #query}, for work that needs items too. It holds a snapshot of the store meanwhile.
   */
  <T> CompletionStage<T> read(SectionName section, At at, Function<View, T> work);

  /**
   * As {@link #read} of the present, with what it takes to see the section at each of these points
   * too.
   */
  <T> CompletionStage<T> compare(
      SectionName section, List<At> points, BiFunction<View, List<Past>, T> work);

  /**
   * Runs the work as the section's only writer, and again if its transaction is rolled back. The
   * result comes once it is durable.
   */
  <T> CompletionStage<T> write(SectionName section, Note note, Function<Draft, T> work);

  /**
   * As {@link #write}, for work that does nothing but drop the section. It needs no index, and its
   * draft shows only the head. The result comes once the section's blobs have gone too.
   */
  <T> CompletionStage<T> drop(SectionName section, Note note, Function<Draft, T> work);

  /**
   * Gets what was erased off the disk: these blobs, unless something holds them, and the database's
   * leftovers.
   */
  CompletionStage<?> purge(SectionName section, Collection<Long> blobs);

  LargeValues values();

  /** Runs work that needs the store itself and no index, on a worker. */
  <T> CompletionStage<T> withStore(Function<Store, T> work);

  /** The head that readers see now. This call blocks, and is for work under {@link #withStore}. */
  Head visibleHead(SectionName section);

  /**
   * Completes with true soon after the section has left this version, or with false when the time
   * is up. Cancelling the future ends the wait.
   */
  CompletableFuture<Boolean> awaitChange(SectionName section, Version seen, Duration timeout);

  /** Ends all waits, now and later, so that a shutdown need not sit them out. */
  void stopWaiting();

  /** Loads the indexes that would take long to load later, as far as they fit the cache. */
  CompletionStage<?> warmUp();

  Usage usage();

  @Override
  void close();
}
