package io.multikey.catalog.machinery;

import io.multikey.catalog.history.Recording;
import io.multikey.model.Bytes;
import io.multikey.model.Change;
import io.multikey.model.Declaration;
import io.multikey.model.Item;
import io.multikey.model.Limits;
import io.multikey.model.Weights;
import io.multikey.store.Delta;
import io.multikey.store.JournalEdit;
import io.multikey.store.JournalRow;
import io.multikey.store.LogEntry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A change that is staged but not yet sent to the store.
 *
 * @param before the item that a put replaces or a delete removes
 * @param value a put's new bytes, or null if it keeps the old ones or names a blob
 * @param position of the change in its revision
 * @param recording null for a drop
 */
record PendingEdit(
    Change change,
    @Nullable Item before,
    @Nullable Bytes value,
    Recording.Revision revision,
    int position,
    @Nullable Recording recording) {
  /** Keeps log entries small enough to read a few hundred at once. */
  private static final int CHANGES_PER_ENTRY = 100;

  /** What this holds. A large value in memory is counted by the request that brought it. */
  long weight() {
    return Weights.of(change)
        + (recording == null ? 0 : recording.weight())
        + (before == null
                || (change instanceof Change.Put put
                    && put.item().details().equals(before.details()))
            ? 0
            : Weights.of(before))
        + (value == null ? 0 : Math.min(value.size(), Limits.CHUNK));
  }

  /**
   * The net effect of these edits, their log, and what they add to the journal.
   *
   * @param stored gives the bytes in these items' rows before the edits, by id
   */
  static Delta sum(List<PendingEdit> edits, Function<List<Item>, Map<Long, Bytes>> stored) {
    List<Item> leaving = new ArrayList<>();
    Set<Long> known = new HashSet<>();
    for (PendingEdit edit : edits) {
      Item state = edit.leavingRow();
      if (state != null && known.add(state.id())) {
        leaving.add(state);
      }
      if (edit.value != null && edit.change instanceof Change.Put put) {
        known.add(put.item().id());
      }
    }
    Sum sum = new Sum(stored.apply(leaving));
    edits.forEach(sum::add);
    return new Delta(
        sum.cleared,
        List.copyOf(sum.removed.values()),
        List.copyOf(sum.written.values()),
        List.copyOf(sum.retracted),
        List.copyOf(sum.declared.values()),
        log(edits),
        new JournalEdit(
            List.copyOf(sum.unjournaled), List.copyOf(sum.journaled.values()), List.of(), 0));
  }

  /** The state whose bytes go from the item's row to the journal, if any. */
  @Nullable Item leavingRow() {
    Item holder = recording == null ? null : recording.holder();
    return holder == null || holder.value().isBlob() ? null : holder;
  }

  private static final class Sum {
    private final Map<Long, Item> removed = new LinkedHashMap<>();
    private final Map<Long, Delta.Written> written = new LinkedHashMap<>();
    private final Set<Long> retracted = new LinkedHashSet<>();
    private final Map<Long, Declaration> declared = new LinkedHashMap<>();
    private final Set<Long> unjournaled = new LinkedHashSet<>();
    private final Map<Long, JournalRow> journaled = new LinkedHashMap<>();
    private final Map<Long, Bytes> values;
    private boolean cleared;

    Sum(Map<Long, Bytes> stored) {
      values = new HashMap<>(stored);
    }

    void add(PendingEdit edit) {
      if (edit.recording != null) {
        record(edit.recording, edit.leavingRow());
      }
      if (edit.value != null && edit.change instanceof Change.Put put) {
        values.put(put.item().id(), edit.value);
      }
      edit.change.handle(
          put ->
              written.merge(
                  put.item().id(),
                  new Delta.Written(edit.before, put.item(), edit.value),
                  PendingEdit::overwrite),
          delete -> remove(delete.id(), edit.before),
          declare -> declare(declare.declaration()),
          retract -> retract(retract.declaration().id()),
          drop -> clear());
    }

    /**
     * The bytes of a large value of the first format are missing, and its write is never committed.
     */
    private void record(Recording recording, @Nullable Item leaving) {
      unjournaled.addAll(recording.removed());
      recording.removed().forEach(journaled::remove);
      recording
          .rows(leaving == null ? Bytes.EMPTY : values.getOrDefault(leaving.id(), Bytes.EMPTY))
          .forEach(row -> journaled.put(row.place(), row));
    }

    private void remove(long id, @Nullable Item before) {
      Delta.Written earlier = written.remove(id);
      Item stored = earlier == null ? before : earlier.before();
      if (stored != null) {
        removed.put(id, stored);
      }
    }

    private void declare(Declaration declaration) {
      if (declaration instanceof Declaration.Configuration) {
        retracted.add(declaration.id());
      }
      declared.put(declaration.id(), declaration);
    }

    private void retract(long id) {
      declared.remove(id);
      retracted.add(id);
    }

    private void clear() {
      cleared = true;
      removed.clear();
      written.clear();
      declared.clear();
      journaled.clear();
    }
  }

  private static Delta.Written overwrite(Delta.Written earlier, Delta.Written later) {
    return new Delta.Written(
        earlier.before(),
        later.item(),
        later.value() != null || later.item().value().isBlob() ? later.value() : earlier.value());
  }

  private static List<LogEntry> log(List<PendingEdit> edits) {
    List<LogEntry> log = new ArrayList<>();
    List<Change> changes = new ArrayList<>();
    long weight = 0;
    for (PendingEdit edit : edits) {
      long own = Weights.of(edit.change);
      weight += own;
      if (log.isEmpty()
          || edit.position == 0
          || changes.size() == CHANGES_PER_ENTRY
          || weight > LogEntry.WEIGHT) {
        weight = own;
        Recording.Revision revision = edit.revision;
        changes = new ArrayList<>();
        log.add(
            new LogEntry(
                revision.version(),
                revision.previousStamp(),
                revision.at(),
                revision.note(),
                edit.position,
                changes));
      }
      changes.add(edit.change);
    }
    return log;
  }
}
