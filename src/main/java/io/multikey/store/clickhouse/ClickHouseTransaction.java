package io.multikey.store.clickhouse;

import static java.util.Objects.requireNonNull;

import io.multikey.index.TagIndex;
import io.multikey.model.Bytes;
import io.multikey.model.Deadline;
import io.multikey.model.Declaration;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.store.Delta;
import io.multikey.store.LogEntry;
import io.multikey.store.Snapshot;
import io.multikey.store.Transaction;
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
  private final Snapshot stored;
  private final Deque<PendingChanges> savepoints = new ArrayDeque<>();
  private PendingChanges pending = PendingChanges.NOTHING;
  private @Nullable Head committing;

  ClickHouseTransaction(Snapshot stored) {
    this.stored = stored;
  }

  PendingChanges pending() {
    return pending;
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
        found.add(new Entry(requireNonNull(pending.items().get(id)).orElseThrow(), value));
      }
    }
    return found;
  }

  @Override
  public List<Item> scan(long after, int limit) {
    List<Item> found = new ArrayList<>();
    long from = after;
    while (from < Long.MAX_VALUE && found.size() < limit) {
      List<Item> page = pending.cleared() ? List.of() : stored.scan(from, limit);
      long to = page.size() < limit ? Long.MAX_VALUE : page.get(limit - 1).id();
      Stream.concat(
              page.stream().filter(item -> !pending.items().containsKey(item.id())),
              pending.items().subMap(from, false, to, true).values().stream()
                  .flatMap(Optional::stream)
                  .limit(limit))
          .sorted(Comparator.comparingLong(Item::id))
          .limit((long) limit - found.size())
          .toList()
          .forEach(found::add);
      from = to;
    }
    return found;
  }

  @Override
  public List<LogEntry> log(long revision, int position, int limit) {
    return Stream.concat(
            stored.log(revision, position, limit).stream(),
            pending.log().stream()
                .filter(
                    entry ->
                        entry.version().revision() > revision
                            || (entry.version().revision() == revision && entry.end() > position)))
        .limit(limit)
        .toList();
  }

  @Override
  public Optional<TagIndex> index(Deadline deadline) {
    return stored.index(deadline);
  }

  @Override
  public void apply(Delta delta) {
    pending = pending.with(delta);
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
