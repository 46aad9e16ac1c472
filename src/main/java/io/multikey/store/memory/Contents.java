package io.multikey.store.memory;

import static java.util.Objects.requireNonNull;

import io.multikey.model.Bytes;
import io.multikey.model.Declaration;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.store.Delta;
import io.multikey.store.LogEntry;
import java.time.Instant;
import org.pcollections.TreePMap;

/** All of a section. It is immutable, so a reference to it is a snapshot, and also a savepoint. */
record Contents(
    Head head,
    TreePMap<Long, Entry> entries,
    TreePMap<Long, Declaration> declarations,
    TreePMap<Contents.LogKey, LogEntry> log) {

  static final Contents EMPTY =
      new Contents(Head.NONE, TreePMap.empty(), TreePMap.empty(), TreePMap.empty());

  /** A log entry's revision and the position of its last change. */
  record LogKey(long revision, int position) implements Comparable<LogKey> {
    @Override
    public int compareTo(LogKey other) {
      int order = Long.compare(revision, other.revision);
      return order != 0 ? order : Integer.compare(position, other.position);
    }
  }

  Contents with(Delta delta) {
    TreePMap<Long, Entry> items = delta.cleared() ? TreePMap.empty() : entries;
    for (Item item : delta.removed()) {
      items = items.minus(item.id());
    }
    for (Delta.Written written : delta.written()) {
      Long id = written.item().id();
      Bytes value =
          written.value() != null ? written.value() : requireNonNull(items.get(id)).value();
      items = items.plus(id, new Entry(written.item(), value));
    }
    TreePMap<Long, Declaration> declared = delta.cleared() ? TreePMap.empty() : declarations;
    declared = declared.minusAll(delta.retracted());
    for (Declaration declaration : delta.declared()) {
      declared = declared.plus(declaration.id(), declaration);
    }
    TreePMap<LogKey, LogEntry> logged = log;
    for (LogEntry entry : delta.log()) {
      logged = logged.plus(new LogKey(entry.version().revision(), entry.end() - 1), entry);
    }
    return new Contents(head, items, declared, logged);
  }

  Contents with(Head newHead) {
    return new Contents(newHead, entries, declarations, log);
  }

  Contents pruned(Instant before, long keep) {
    for (LogEntry entry : log.values()) {
      long revision = entry.version().revision();
      if (revision > head.revision() - keep && !entry.at().isBefore(before)) {
        return new Contents(head, entries, declarations, log.tailMap(new LogKey(revision, 0)));
      }
    }
    return new Contents(head, entries, declarations, TreePMap.empty());
  }
}
