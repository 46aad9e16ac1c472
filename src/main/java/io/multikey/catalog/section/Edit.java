package io.multikey.catalog.section;

import io.multikey.model.Bytes;
import io.multikey.model.Change;
import io.multikey.model.Declaration;
import io.multikey.model.Item;
import io.multikey.model.Version;
import io.multikey.store.Delta;
import io.multikey.store.LogEntry;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A change that is staged but not yet sent to the store.
 *
 * @param before the item that a put replaces or a delete removes
 * @param value a put's new value, or null to keep the old one
 * @param position of the change in its revision
 */
record Edit(
    Change change, @Nullable Item before, @Nullable Bytes value, Revision revision, int position) {
  /** Keeps log entries small enough to read a few hundred at once. */
  private static final int CHANGES_PER_ENTRY = 100;

  /** What all the changes of one write have in common. */
  record Revision(Version version, long previousStamp, Instant at) {}

  /** The net effect of these edits, and their log. */
  static Delta sum(List<Edit> edits) {
    boolean cleared = false;
    Map<Long, Item> removed = new LinkedHashMap<>();
    Map<Long, Delta.Written> written = new LinkedHashMap<>();
    Set<Long> retracted = new LinkedHashSet<>();
    Map<Long, Declaration> declared = new LinkedHashMap<>();
    for (Edit edit : edits) {
      if (edit.change instanceof Change.Put put) {
        written.merge(
            put.item().id(),
            new Delta.Written(edit.before, put.item(), edit.value),
            Edit::overwrite);
      } else if (edit.change instanceof Change.Delete delete) {
        Delta.Written earlier = written.remove(delete.id());
        Item stored = earlier == null ? edit.before : earlier.before();
        if (stored != null) {
          removed.put(delete.id(), stored);
        }
      } else if (edit.change instanceof Change.Declare declare) {
        Declaration declaration = declare.declaration();
        if (declaration instanceof Declaration.Configuration) {
          retracted.add(declaration.id());
        }
        declared.put(declaration.id(), declaration);
      } else if (edit.change instanceof Change.Retract retract) {
        declared.remove(retract.declaration().id());
        retracted.add(retract.declaration().id());
      } else {
        cleared = true;
        removed.clear();
        written.clear();
        declared.clear();
      }
    }
    return new Delta(
        cleared,
        List.copyOf(removed.values()),
        List.copyOf(written.values()),
        List.copyOf(retracted),
        List.copyOf(declared.values()),
        log(edits));
  }

  private static Delta.Written overwrite(Delta.Written earlier, Delta.Written later) {
    return new Delta.Written(
        earlier.before(), later.item(), later.value() != null ? later.value() : earlier.value());
  }

  private static List<LogEntry> log(List<Edit> edits) {
    List<LogEntry> log = new ArrayList<>();
    List<Change> changes = new ArrayList<>();
    for (Edit edit : edits) {
      if (log.isEmpty() || edit.position == 0 || changes.size() == CHANGES_PER_ENTRY) {
        Revision revision = edit.revision;
        changes = new ArrayList<>();
        log.add(
            new LogEntry(
                revision.version(),
                revision.previousStamp(),
                revision.at(),
                edit.position,
                changes));
      }
      changes.add(edit.change);
    }
    return log;
  }
}
