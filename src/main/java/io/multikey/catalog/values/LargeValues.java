package io.multikey.catalog.values;

import static java.util.Objects.requireNonNull;

import io.multikey.catalog.memory.MemoryBudget;
import io.multikey.model.Entry;
import io.multikey.model.Item;
import io.multikey.model.SectionName;
import io.multikey.model.ValueLimits;
import io.multikey.store.Blob;
import io.multikey.store.BlobLedger;
import io.multikey.store.Blobs;
import io.multikey.store.Snapshot;
import io.multikey.store.Store;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * The way to values that are never held whole. An upload writes a blob outside any transaction, and
 * a write then gives it to an item, which is all that takes the section's lock. {@link BlobLedger}
 * says why a sweep never takes a blob that is in use.
 */
public final class LargeValues {
  /**
   * Where transfers may block.
   *
   * @param chores for sweeping, which takes its time
   */
  public record Threads(Executor uploads, Executor downloads, Executor chores) {}

  private final Store store;
  private final @Nullable Blobs blobs;
  private final ValueLimits limits;
  private final MemoryBudget memory;
  private final Threads threads;
  private final Leases leases;
  private final Sweeper sweeper;

  public LargeValues(
      Store store, ValueLimits limits, MemoryBudget memory, Duration lease, Threads threads) {
    this.store = store;
    this.blobs = store.blobs().orElse(null);
    this.limits = limits;
    this.memory = memory;
    this.threads = threads;
    this.leases = new Leases(blobs, lease);
    this.sweeper = new Sweeper(blobs, threads.chores());
  }

  public ValueLimits limits() {
    return limits;
  }

  public MemoryBudget memory() {
    return memory;
  }

  public Threads threads() {
    return threads;
  }

  public Leases leases() {
    return leases;
  }

  public Sweeper sweeper() {
    return sweeper;
  }

  /**
   * Deletes those of these blobs that nothing holds, without waiting for their readers. This
   * blocks.
   */
  public void purge(SectionName section, Collection<Long> ids) {
    if (blobs != null && !ids.isEmpty()) {
      blobs
          .ledger()
          .renew(ids.stream().map(id -> new Blob(section.id(), id)).toList(), Duration.ofDays(-1));
      sweeper.sweep(id -> id == section.id());
    }
  }

  /** Takes in the values of one request. That of a dry run only measures them. */
  public Intake intake(SectionName section, boolean dryRun) {
    return new Intake(this, blobs, section, dryRun);
  }

  /** Reads the value that an item had when it was found, for which a lease must be held. */
  public ValueReader reader(SectionName section, Entry entry) {
    return new ValueReader(
        entry,
        (from, to) ->
            entry.item().value().isBlob()
                ? chunks(section, entry.item(), from, to)
                : store.read(
                    section, snapshot -> ofFirstFormat(section, snapshot, entry.item(), from, to)));
  }

  /** As {@link #reader(SectionName, Entry)}, for an item of this snapshot. */
  public ValueReader reader(SectionName section, Snapshot snapshot, Entry entry) {
    return new ValueReader(entry, (from, to) -> pieces(section, snapshot, entry.item(), from, to));
  }

  /** The value may have been moved into a blob meanwhile, but once it is replaced it has gone. */
  private SortedMap<Long, ByteBuffer> ofFirstFormat(
      SectionName section, Snapshot snapshot, Item wanted, long from, long to) {
    Item item =
        snapshot.items(List.of(wanted.id())).stream()
            .filter(now -> now.version().equals(wanted.version()))
            .findFirst()
            .orElseThrow(ValueReader::gone);
    return pieces(section, snapshot, item, from, to);
  }

  private SortedMap<Long, ByteBuffer> pieces(
      SectionName section, Snapshot snapshot, Item item, long from, long to) {
    return item.value().isBlob()
        ? chunks(section, item, from, to)
        : new TreeMap<>(Map.of(from, snapshot.slice(item, from)));
  }

  private SortedMap<Long, ByteBuffer> chunks(SectionName section, Item item, long from, long to) {
    return requireNonNull(blobs)
        .chunks()
        .read(new Blob(section.id(), item.value().blob()), from, to);
  }
}
