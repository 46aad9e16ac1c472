package io.multikey.store.clickhouse;

import static java.util.Objects.requireNonNull;

import io.multikey.index.TagIndex;
import io.multikey.model.Bytes;
import io.multikey.model.Deadline;
import io.multikey.model.Declaration;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.model.Weights;
import io.multikey.store.BoundedPage;
import io.multikey.store.Delta;
import io.multikey.store.Holds;
import io.multikey.store.Journal;
import io.multikey.store.LogEntry;
import io.multikey.store.LogKey;
import io.multikey.store.MemoryJournal;
import io.multikey.store.Transaction;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps what is applied in memory, for the one insert, and lays it over the stored rows. */
final class ClickHouseTransaction implements Transaction {
  private final ClickHouseSnapshot stored;
  private final ClickHouseLedger ledger;
  private final List<VersionedRow> holders = new ArrayList<>();
  private final Deque<PendingChanges> savepoints = new ArrayDeque<>();
  private PendingChanges pending = PendingChanges.NOTHING;
  private @Nullable Head committing;
  private long residentBytes;

  ClickHouseTransaction(ClickHouseSnapshot stored, ClickHouseLedger ledger) {
    this.ledger = ledger;
    this.stored = stored;
  }

  PendingChanges pending() {
    return pending;
  }

  List<VersionedRow> rows() {
    return Stream.concat(pending.rows().stream(), holders.stream()).toList();
  }

  /** The head to commit, or null to roll back. */
  @Nullable Head committing() {
    return committing;
  }

  @Override
  public Head head() {
    return stored.head();
  }

  @Override
  public List<Declaration> declarations() {
    Map<Long, Optional<Declaration>> all = new TreeMap<>();
    if (!pending.cleared()) {
      stored.declarations().forEach(each -> all.put(each.id(), Optional.of(each)));
    }
    all.putAll(pending.declarations());
    return all.values().stream().flatMap(Optional::stream).toList();
  }

  @Override
  public List<Item> items(List<Long> ids) {
    List<Item> found = new ArrayList<>(stored.items(notIn(pending.items(), ids)));
    ids.forEach(id -> pending.items().getOrDefault(id, Optional.empty()).ifPresent(found::add));
    return found;
  }

  @Override
  public List<Entry> entries(List<Long> ids) {
    List<Entry> found = new ArrayList<>();
    for (Entry entry : stored.entries(notIn(pending.values(), ids))) {
      pending
          .items()
          .getOrDefault(entry.item().id(), Optional.of(entry.item()))
          .ifPresent(item -> found.add(new Entry(item, entry.value())));
    }
    for (Long id : ids) {
      Bytes value = pending.values().get(id);
      if (value != null) {
        Item item = requireNonNull(pending.items().get(id)).orElseThrow();
        found.add(new Entry(item, item.value().isBlob() ? null : value));
      }
    }
    return found;
  }

  @Override
  public List<Item> scan(long after, int limit) {
    BoundedPage<Item> found = new BoundedPage<>(limit, Weights::of);
    long from = after;
    while (from < Long.MAX_VALUE && found.hasRoom()) {
      List<Item> page = pending.cleared() ? List.of() : stored.scan(from, limit);
      long to = page.isEmpty() ? Long.MAX_VALUE : page.get(page.size() - 1).id();
      found.fill(
          Stream.concat(
                  page.stream().filter(item -> !pending.items().containsKey(item.id())),
                  pending.items().subMap(from, false, to, true).values().stream()
                      .flatMap(Optional::stream)
                      .limit(limit))
              .sorted(Comparator.comparingLong(Item::id)));
      from = to;
    }
    return found.entries();
  }

  /** Only the first format put large values into rows, so none of them is pending. */
  @Override
  public ByteBuffer slice(Item item, long offset) {
    return stored.slice(item, offset);
  }

  @Override
  public List<LogEntry> log(long revision, int position, int limit) {
    return new BoundedPage<>(limit, LogEntry::weight)
        .fill(
            Stream.concat(
                stored.log(revision, position, limit).stream()
                    .map(entry -> pending.log().getOrDefault(new LogKey(entry), entry)),
                pending.log().tailMap(new LogKey(revision, position)).values().stream()
                    .filter(entry -> entry.version().revision() > stored.head().revision())))
        .entries();
  }

  @Override
  public Journal journal() {
    return pending.journal().over(pending.cleared() ? MemoryJournal.EMPTY : stored.journal());
  }

  @Override
  public Optional<TagIndex> index(Deadline deadline) {
    return stored.index(deadline);
  }

  @Override
  public void apply(Delta delta) {
    pending = pending.with(delta);
    // Each change is held as objects, and then once more in the block.
    delta.log().forEach(entry -> residentBytes += 3 * entry.weight() / 2);
    delta.journal().written().forEach(row -> residentBytes += row.weight());
    delta.journal().relogged().forEach(entry -> residentBytes += 3 * entry.weight() / 2);
    delta
        .written()
        .forEach(each -> residentBytes += each.value() == null ? 0 : each.value().size());
  }

  @Override
  public void hold(Holds holds, Duration grace) {
    Map<Long, Long> before = holds.cleared() ? Map.of() : stored.holders(holds.gained().keySet());
    ledger.note(stored.marker().section(), holds, before.keySet(), grace);
    holds
        .gained()
        .forEach(
            (blob, gained) -> {
              long count = before.getOrDefault(blob, 0L) + gained;
              holders.add(
                  count <= 0
                      ? VersionedRow.tombstone(VersionedRow.BLOB, blob)
                      : VersionedRow.of(
                          VersionedRow.BLOB,
                          blob,
                          ByteBuffer.allocate(Long.BYTES).putLong(count).array()));
            });
  }

  @Override
  public long residentBytes() {
    return residentBytes;
  }

  @Override
  public void savepoint() {
    savepoints.push(pending);
  }

  @Override
  public void release(boolean keep) {
    PendingChanges saved = savepoints.pop();
    pending = keep ? pending : saved;
  }

  @Override
  public void commit(Head head) {
    committing = head;
  }

  /** The ids that have to be looked for among the stored rows. */
  private List<Long> notIn(Map<Long, ?> known, List<Long> ids) {
    return pending.cleared()
        ? List.of()
        : ids.stream().filter(id -> !known.containsKey(id)).toList();
  }
}
