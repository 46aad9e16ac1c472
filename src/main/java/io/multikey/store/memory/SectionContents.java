package io.multikey.store.memory;

import static java.util.Objects.requireNonNull;

import io.multikey.model.Bytes;
import io.multikey.model.Declaration;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.store.Delta;
import io.multikey.store.LogEntry;
import io.multikey.store.Records;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pcollections.TreePMap;

/**
 * All of a section. It is immutable, so a reference to it is a snapshot, and also a savepoint.
 * Items and the log are kept as {@link Records}, since their objects would take over twice the
 * memory.
 *
 * @param bytes an estimate of the memory for the items and their values
 * @param logBytes the same for the log
 */
record SectionContents(
    Head head,
    IdMap<SectionContents.Stored> items,
    TreePMap<Long, Declaration> declarations,
    TreePMap<SectionContents.LogKey, SectionContents.Logged> log,
    long bytes,
    long logBytes) {
  static final SectionContents EMPTY =
      new SectionContents(Head.NONE, new IdMap<>(), TreePMap.empty(), TreePMap.empty(), 0, 0);

  /** The objects around a record. */
  private static final int OVERHEAD = 100;

  /** An item's record and its value. */
  record Stored(Bytes record, Bytes value) {
    Item item() {
      return Records.decodeItem(record.array());
    }
  }

  /** A log entry's time and its record. */
  record Logged(Instant at, Bytes record) {
    LogEntry entry() {
      return Records.decodeLogEntry(record.array());
    }
  }

  /** A log entry's revision and the position of its last change. */
  record LogKey(long revision, int position) implements Comparable<LogKey> {
    @Override
    public int compareTo(LogKey other) {
      int order = Long.compare(revision, other.revision);
      return order != 0 ? order : Integer.compare(position, other.position);
    }
  }

  long size() {
    return bytes + logBytes;
  }

  List<Entry> entries(List<Long> ids) {
    List<Entry> entries = new ArrayList<>(ids.size());
    for (long id : ids) {
      Stored stored = items.get(id);
      if (stored != null) {
        entries.add(new Entry(stored.item(), stored.value()));
      }
    }
    return entries;
  }

  SectionContents with(Delta delta) {
    IdMap<Stored> stored = delta.cleared() ? new IdMap<>() : items;
    long size = delta.cleared() ? 0 : bytes;
    for (Item item : delta.removed()) {
      size -= sizeOf(stored.get(item.id()));
      stored = stored.with(item.id(), null);
    }
    for (Delta.Written written : delta.written()) {
      Stored before = stored.get(written.item().id());
      Stored after =
          new Stored(
              new Bytes(Records.encode(written.item())),
              written.value() != null ? written.value() : requireNonNull(before).value());
      size += sizeOf(after) - sizeOf(before);
      stored = stored.with(written.item().id(), after);
    }
    TreePMap<Long, Declaration> declared = delta.cleared() ? TreePMap.empty() : declarations;
    declared = declared.minusAll(delta.retracted());
    for (Declaration declaration : delta.declared()) {
      declared = declared.plus(declaration.id(), declaration);
    }
    TreePMap<LogKey, Logged> logged = log;
    long logSize = logBytes;
    for (LogEntry entry : delta.log()) {
      Bytes record = new Bytes(Records.encode(entry));
      logSize += OVERHEAD + record.size();
      logged =
          logged.plus(
              new LogKey(entry.version().revision(), entry.end() - 1),
              new Logged(entry.at(), record));
    }
    return new SectionContents(head, stored, declared, logged, size, logSize);
  }

  SectionContents with(Head newHead) {
    return new SectionContents(newHead, items, declarations, log, bytes, logBytes);
  }

  SectionContents pruned(Instant before, long keep) {
    long left = logBytes;
    for (Map.Entry<LogKey, Logged> entry : log.entrySet()) {
      long revision = entry.getKey().revision();
      if (revision > head.revision() - keep && !entry.getValue().at().isBefore(before)) {
        return new SectionContents(
            head, items, declarations, log.tailMap(new LogKey(revision, 0)), bytes, left);
      }
      left -= OVERHEAD + entry.getValue().record().size();
    }
    return new SectionContents(head, items, declarations, TreePMap.empty(), bytes, 0);
  }

  private static long sizeOf(@Nullable Stored stored) {
    return stored == null ? 0 : (long) OVERHEAD + stored.record().size() + stored.value().size();
  }
}
