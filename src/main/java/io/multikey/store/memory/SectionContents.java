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
import org.pcollections.TreePMap;

/**
 * All of a section. It is immutable, so a reference to it is a snapshot, and also a savepoint.
 * Items and the log are kept as {@link Records}, since their objects would take over twice the
 * memory.
 */
record SectionContents(
    Head head,
    IdMap<SectionContents.Stored> items,
    TreePMap<Long, Declaration> declarations,
    TreePMap<SectionContents.LogKey, SectionContents.Logged> log) {
  static final SectionContents EMPTY =
      new SectionContents(Head.NONE, new IdMap<>(), TreePMap.empty(), TreePMap.empty());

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
    for (Item item : delta.removed()) {
      stored = stored.with(item.id(), null);
    }
    for (Delta.Written written : delta.written()) {
      long id = written.item().id();
      Bytes value =
          written.value() != null ? written.value() : requireNonNull(stored.get(id)).value();
      stored = stored.with(id, new Stored(new Bytes(Records.encode(written.item())), value));
    }
    TreePMap<Long, Declaration> declared = delta.cleared() ? TreePMap.empty() : declarations;
    declared = declared.minusAll(delta.retracted());
    for (Declaration declaration : delta.declared()) {
      declared = declared.plus(declaration.id(), declaration);
    }
    TreePMap<LogKey, Logged> logged = log;
    for (LogEntry entry : delta.log()) {
      logged =
          logged.plus(
              new LogKey(entry.version().revision(), entry.end() - 1),
              new Logged(entry.at(), new Bytes(Records.encode(entry))));
    }
    return new SectionContents(head, stored, declared, logged);
  }

  SectionContents with(Head newHead) {
    return new SectionContents(newHead, items, declarations, log);
  }

  SectionContents pruned(Instant before, long keep) {
    for (Map.Entry<LogKey, Logged> entry : log.entrySet()) {
      long revision = entry.getKey().revision();
      if (revision > head.revision() - keep && !entry.getValue().at().isBefore(before)) {
        return new SectionContents(head, items, declarations, log.tailMap(new LogKey(revision, 0)));
      }
    }
    return new SectionContents(head, items, declarations, TreePMap.empty());
  }
}
