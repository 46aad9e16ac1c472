package io.multikey.catalog.history;

import static java.util.Objects.requireNonNullElse;

import io.multikey.catalog.view.Draft;
import io.multikey.model.Bytes;
import io.multikey.model.Entry;
import io.multikey.model.JournalEntry;
import io.multikey.model.JournalState;
import io.multikey.model.Limits;
import io.multikey.model.Order;
import io.multikey.model.Point;
import io.multikey.model.Retention;
import io.multikey.store.JournalRow;
import io.multikey.store.Snapshot;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * One bounded step of forgetting the oldest revisions. It leaves what a snapshot needs, and looks
 * at that again when a snapshot is released. It needs no index.
 */
public final class Pruning {
  private static final int PAGE = 2000;

  /** More than one write of an import adds, so that pruning keeps up. */
  private static final int ROWS = 12_000;

  private static final long BYTES = 32 << 20;
  private static final Duration UNTIL_MOVED = Duration.ofSeconds(10);

  private final Draft draft;
  private final Snapshot stored;
  private final Retention.Bounds bounds;
  private final NavigableSet<Long> namedRevisions = new TreeSet<>();
  private final NavigableMap<Long, Point> namedByPlace = new TreeMap<>();
  private long rows;
  private long bytes;

  private Pruning(Draft draft, Retention.Bounds bounds) {
    this.draft = draft;
    this.stored = draft.stored();
    this.bounds = bounds;
    if (draft.head().journal().snapshots() > 0) {
      for (JournalEntry.Named snapshot : Filing.snapshots(stored)) {
        namedRevisions.add(snapshot.point().revision());
        namedByPlace.put(snapshot.point().place(), snapshot.point());
      }
    }
  }

  /** Returns whether more is due. */
  public static boolean step(Draft draft, Retention defaults) {
    Pruning pruning =
        new Pruning(draft, draft.rules().settings().history().orElse(defaults).bounds());
    boolean more = true;
    while (more && pruning.hasRoom()) {
      Amendment amendment = new Amendment(draft);
      more =
          amendment.state.recheck < amendment.state.swept
              ? pruning.recheck(amendment)
              : pruning.sweep(amendment);
      amendment.apply();
    }
    return more;
  }

  private boolean hasRoom() {
    return rows < ROWS && bytes < BYTES;
  }

  private boolean recheck(Amendment amendment) {
    JournalState.Editor state = amendment.state;
    List<JournalRow> page = stored.journal().after(state.recheck - 1, Long.MAX_VALUE, PAGE);
    state.recheck = page.isEmpty() ? state.swept : state.recheck;
    for (JournalRow row : page) {
      if (row.place() >= state.swept) {
        state.recheck = state.swept;
      } else if (hasRoom()) {
        JournalEntry entry = visit(row);
        if (!(entry instanceof JournalEntry.Named) && !isNeeded(row, entry)) {
          remove(amendment, row, entry);
        }
        state.recheck = row.place() + 1;
      }
    }
    return true;
  }

  /** Returns false once it has met a revision that stays, or the end. */
  private boolean sweep(Amendment amendment) {
    JournalState.Editor state = amendment.state;
    state.recheck = JournalState.NEVER;
    state.pruneAt = 0;
    state.oldest = bounds.keepNothing() ? draft.head().revision() : state.oldest;
    // Mostly a few entries are due, or none.
    List<JournalRow> page =
        stored
            .journal()
            .after(state.swept - 1, Long.MAX_VALUE, (int) Math.min(PAGE, 2 * rows + 20));
    for (JournalRow row : page) {
      if (!hasRoom()) {
        return true;
      }
      JournalEntry entry = visit(row);
      if (entry instanceof JournalEntry.Step step) {
        long due = step.at().toEpochMilli() + bounds.millis();
        if (step.revision() > state.oldest
            && state.bytes <= bounds.bytes()
            && due > draft.now().toEpochMilli()) {
          state.pruneAt = due;
          return false;
        }
        state.oldest = Math.max(state.oldest, step.revision());
      }
      if (!pass(amendment, row, entry)) {
        state.pruneAt = draft.now().plus(UNTIL_MOVED).toEpochMilli();
        return false;
      }
    }
    state.pruneAt = page.isEmpty() ? JournalState.NEVER : state.pruneAt;
    return !page.isEmpty();
  }

  /** Returns false if it must wait for a large value of the first format to become a blob. */
  private boolean pass(Amendment amendment, JournalRow row, JournalEntry entry) {
    JournalState.Editor state = amendment.state;
    boolean named = entry instanceof JournalEntry.Named;
    boolean needed = !named && isNeeded(row, entry);
    // The later state that holds its value is about to go, so it takes a hold or a copy of its own.
    Entry shared =
        needed
                && entry instanceof JournalEntry.Earlier earlier
                && !earlier.holdsValue()
                && !earlier.item().isErased()
            ? new EarlierStates(stored).entries(List.of(row.place())).get(0)
            : null;
    if (shared != null && shared.value() == null && !shared.item().value().isBlob()) {
      return false;
    }
    if (!named) {
      state.bytes -= Filing.bytes(row, entry);
      state.heldBytes += Filing.bytes(row, entry);
    }
    state.swept = row.place() + 1;
    if (shared != null) {
      Bytes value = requireNonNullElse(shared.value(), Bytes.EMPTY);
      amendment.replace(
          row,
          entry,
          new JournalEntry.Earlier(shared.item(), ((JournalEntry.Earlier) entry).until(), true),
          value);
      // A copy is held in memory, and takes queries of its own.
      bytes += 8L * value.size() + BYTES / 200;
    } else if (!named && !needed) {
      remove(amendment, row, entry);
    }
    return true;
  }

  private JournalEntry visit(JournalRow row) {
    rows++;
    return row.entry();
  }

  private void remove(Amendment amendment, JournalRow row, JournalEntry entry) {
    amendment.remove(row, entry);
    bytes += Math.min(Filing.bytes(row, entry), Limits.CHUNK);
  }

  private boolean isNeeded(JournalRow row, JournalEntry entry) {
    if (entry instanceof JournalEntry.Earlier earlier) {
      Long first = namedRevisions.ceiling(row.born());
      return first != null && first < earlier.until();
    }
    Map.Entry<Long, Point> latest = namedByPlace.floorEntry(row.place());
    // Of the entries about one id, a snapshot needs only the first that follows it.
    return latest != null
        && (entry instanceof JournalEntry.Withdrawn || entry instanceof JournalEntry.Vacant)
        && Filing.idOf(entry) <= latest.getValue().lastId()
        && stored
            .journal()
            .about(row.subject(), latest.getKey() - 1, row.place(), Order.OLDEST, 1)
            .isEmpty();
  }
}
