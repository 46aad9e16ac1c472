package io.multikey.catalog;

import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.SectionName;
import io.multikey.store.Snapshot;
import io.multikey.store.Store;
import io.multikey.store.Transaction;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;

/** A real store, with a way to hold up or fail its writes. */
final class TroubledStore implements Store {
  final AtomicInteger transactions = new AtomicInteger();

  /** Each runs once: inside the next transaction, and after its commit. */
  final AtomicReference<Runnable> inside = new AtomicReference<>(() -> {});

  final AtomicReference<Runnable> afterCommit = new AtomicReference<>(() -> {});

  final AtomicInteger entryQueries = new AtomicInteger();

  /** Runs once, before the next read of values. */
  final AtomicReference<Runnable> beforeEntries = new AtomicReference<>(() -> {});

  private final Store store;

  TroubledStore(Store store) {
    this.store = store;
  }

  @Override
  public <T> T write(SectionName section, Function<Transaction, T> work) {
    transactions.incrementAndGet();
    T result =
        store.write(
            section,
            transaction -> {
              T decided = work.apply(transaction);
              inside.getAndSet(() -> {}).run();
              return decided;
            });
    afterCommit.getAndSet(() -> {}).run();
    return result;
  }

  @Override
  public Reach reach() {
    return store.reach();
  }

  @Override
  public Map<SectionName, Head> sections() {
    return store.sections();
  }

  @Override
  public Head head(SectionName section) {
    return store.head(section);
  }

  @Override
  public List<Entry> entries(SectionName section, List<Long> ids) {
    entryQueries.incrementAndGet();
    beforeEntries.getAndSet(() -> {}).run();
    return store.entries(section, ids);
  }

  @Override
  public <T> T read(SectionName section, Function<Snapshot, T> work) {
    return store.read(section, work);
  }

  @Override
  public void prune(Instant before, long keep) {
    store.prune(before, keep);
  }

  @Override
  public void ping() {
    store.ping();
  }

  @Override
  public void close() {
    store.close();
  }
}
