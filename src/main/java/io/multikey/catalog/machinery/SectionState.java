package io.multikey.catalog.machinery;

import io.multikey.catalog.view.Rules;
import io.multikey.index.BitmapIndex;
import io.multikey.model.Change;
import io.multikey.model.Head;
import io.multikey.model.Version;
import io.multikey.store.LogEntry;
import io.multikey.store.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** A committed revision of a section, as it is held in memory. */
record SectionState(Head head, Rules rules, BitmapIndex index) {

  private static final int LOG_PAGE = 200;

  /**
   * Reads a whole section.
   *
   * @param wanted is given the bytes taken so far; when it says no, the result is null
   */
  static @Nullable SectionState load(
      Snapshot snapshot, IndexLoader.Pages pages, LongPredicate wanted) {
    BitmapIndex index = IndexLoader.load(snapshot.head(), pages, wanted);
    return index == null
        ? null
        : new SectionState(snapshot.head(), Rules.of(snapshot.declarations()), index);
  }

  /**
   * Follows the log up to the snapshot. Returns null if the log does not lead there from here (it
   * was pruned, or the database was restored), or takes more than this many changes.
   *
   * @param wanted is given the bytes by which the index has grown; when it says no, the result is
   *     null
   */
  @Nullable SectionState follow(Snapshot snapshot, long maxChanges, LongPredicate wanted) {
    Version target = snapshot.head().version();
    if (target.revision() <= head.revision()) {
      boolean amended = target.equals(head.version()) && !snapshot.head().isBefore(head);
      return amended ? at(snapshot.head()) : null;
    }
    Version reached = head.version();
    Rules nextRules = rules;
    BitmapIndex nextIndex = index;
    long followed = 0;
    long before = sizeInBytes();
    List<LogEntry> page = snapshot.log(reached.revision() + 1, 0, LOG_PAGE);
    while (!page.isEmpty()) {
      List<Change> changes = new ArrayList<>();
      for (LogEntry entry : page) {
        boolean continues =
            entry.version().revision() == reached.revision() + 1
                && entry.previousStamp() == reached.stamp();
        if (!continues && !entry.version().equals(reached)) {
          return null;
        }
        reached = entry.version();
        changes.addAll(entry.changes());
      }
      followed += changes.size();
      if (followed > maxChanges) {
        return null;
      }
      for (Change change : changes) {
        nextRules = nextRules.after(change);
      }
      nextIndex = nextIndex.apply(changes);
      if (!wanted.test(Math.max(0, nextIndex.sizeInBytes() + nextRules.sizeInBytes() - before))) {
        return null;
      }
      page =
          LogEntry.isFull(page, LOG_PAGE)
              ? snapshot.log(reached.revision(), page.get(page.size() - 1).end(), LOG_PAGE)
              : List.of();
    }
    return reached.equals(target) ? new SectionState(snapshot.head(), nextRules, nextIndex) : null;
  }

  boolean isAt(Head other) {
    return head.isAt(other);
  }

  /** The same revision, after its journal has been amended. */
  SectionState at(Head amended) {
    return new SectionState(amended, rules, index);
  }

  long sizeInBytes() {
    return index.sizeInBytes() + rules.sizeInBytes();
  }
}
