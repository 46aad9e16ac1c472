package io.multikey.store.memory;

import static java.util.Objects.requireNonNull;

import io.multikey.model.Bytes;
import io.multikey.model.Declaration;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.store.Delta;
import io.multikey.store.LogEntry;
import io.multikey.store.LogKey;
import io.multikey.store.MemoryJournal;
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
    TreePMap<LogKey, SectionContents.Logged> log,
    MemoryJournal journal,
    long bytes,
    long logBytes) {
  static final SectionContents EMPTY =
      new SectionContents(
          Head.NONE, new IdMap<>(), TreePMap.empty(), TreePMap.empty(), MemoryJournal.EMPTY, 0, 0);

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

  long size() {
    return bytes + logBytes + journal.sizeInBytes();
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
    List<LogEntry> entries = new ArrayList<>(delta.log());
    delta.journal().relogged().stream()
        .filter(entry -> log.containsKey(new LogKey(entry)))
        .forEach(entries::add);
    for (LogEntry entry : entries) {
      Logged next = new Logged(entry.at(), new Bytes(Records.encode(entry)));
      Logged replaced = logged.get(new LogKey(entry));
      logSize += next.record().size() + (replaced == null ? OVERHEAD : -replaced.record().size());
      logged = logged.plus(new LogKey(entry), next);
    }
    MemoryJournal edited = (delta.cleared() ? MemoryJournal.EMPTY : journal).with(delta.journal());
    return new SectionContents(head, stored, declared, logged, edited, size, logSize);
  }

  SectionContents with(Head newHead) {
    return new SectionContents(newHead, items, declarations, log, journal, bytes, logBytes);
  }

  SectionContents pruned(Instant before, long keep) {
    long left = logBytes;
    for (Map.Entry<LogKey, Logged> entry : log.entrySet()) {
      long revision = entry.getKey().revision();
      if (revision > head.revision() - keep && !entry.getValue().at().isBefore(before)) {
        return new SectionContents(
            head, items, declarations, log.tailMap(new LogKey(revision, 0)), journal, bytes, left);
      }
      left -= OVERHEAD + entry.getValue().record().size();
    }
    return new SectionContents(head, items, declarations, TreePMap.empty(), journal, bytes, 0);
  }

  private static long sizeOf(@Nullable Stored stored) {
    return stored == null ? 0 : (long) OVERHEAD + stored.record().size() + stored.value().size();
  }
}
