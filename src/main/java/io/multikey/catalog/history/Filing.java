package io.multikey.catalog.history;

import io.multikey.model.Bytes;
import io.multikey.model.Digest;
import io.multikey.model.JournalEntry;
import io.multikey.model.Key;
import io.multikey.model.Limits;
import io.multikey.model.Order;
import io.multikey.model.SnapshotName;
import io.multikey.store.Journal;
import io.multikey.store.JournalRecords;
import io.multikey.store.JournalRow;
import io.multikey.store.Snapshot;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Where the journal's entries are filed, and what they weigh. Both are stored, and so never change.
 */
final class Filing {
  private static final int BITS = 60;
  private static final long LAST = (1L << BITS) - 1;
  private static final long STEPS = 0;
  private static final long TIMERS = 1L << BITS;
  private static final long SNAPSHOTS = 2L << BITS;
  private static final long IDS = 3L << BITS;
  private static final long KEYS = 4L << BITS;

  /** For an entry that no read of the past looks for. */
  private static final long UNBORN = Long.MAX_VALUE;

  /** What a database adds to a row, with its two indexes. */
  private static final int ROW_BYTES = 120;

  private Filing() {}

  static JournalRow row(long place, JournalEntry entry) {
    long born =
        entry instanceof JournalEntry.Earlier earlier
            ? earlier.item().version().revision()
            : entry instanceof JournalEntry.Withdrawn || entry instanceof JournalEntry.Vacant
                ? 0
                : UNBORN;
    return new JournalRow(
        place, subjectOf(entry), born, new Bytes(JournalRecords.encode(entry)), Bytes.EMPTY);
  }

  /** What the entry counts against {@code maxBytes}. */
  static long bytes(JournalRow row, JournalEntry entry) {
    return ROW_BYTES
        + row.record().size()
        + (entry instanceof JournalEntry.Earlier earlier && earlier.holdsValue()
            ? earlier.item().size()
            : 0);
  }

  /**
   * Timers lie below all other entries, where neither pruning nor a read of the past meets them.
   */
  static long placeOfTimer(long id) {
    return -id;
  }

  static long ofStep(long revision) {
    return STEPS + revision;
  }

  static long ofKey(Key key) {
    return KEYS + hash(key.text());
  }

  static long ofName(SnapshotName name) {
    return SNAPSHOTS + hash(name.text());
  }

  /** The first of a subject's rows above this place that passes the test. */
  static Optional<JournalRow> first(
      Journal journal, long subject, long after, Predicate<JournalRow> test) {
    List<JournalRow> page =
        journal.about(subject, after, Long.MAX_VALUE, Order.OLDEST, Limits.DEFAULT_PAGE);
    while (!page.isEmpty() && page.stream().noneMatch(test)) {
      page =
          journal.about(
              subject,
              page.get(page.size() - 1).place(),
              Long.MAX_VALUE,
              Order.OLDEST,
              Limits.PAGE);
    }
    return page.stream().filter(test).findFirst();
  }

  /** The timers that are due by this time, soonest first. */
  static List<JournalEntry.Timer> timers(Journal journal, long millis, int limit) {
    return journal.between(TIMERS, TIMERS + Math.min(LAST, millis), limit).stream()
        .map(row -> (JournalEntry.Timer) row.entry())
        .toList();
  }

  /** All snapshots, in no useful order. */
  static List<JournalEntry.Named> snapshots(Snapshot stored) {
    return stored.journal().between(SNAPSHOTS, SNAPSHOTS + LAST, Limits.SNAPSHOTS).stream()
        .map(row -> (JournalEntry.Named) row.entry())
        .toList();
  }

  private static long subjectOf(JournalEntry entry) {
    if (entry instanceof JournalEntry.Earlier earlier) {
      return ofKey(earlier.item().key());
    }
    if (entry instanceof JournalEntry.Step step) {
      return ofStep(step.revision());
    }
    if (entry instanceof JournalEntry.Deletion deletion) {
      return ofKey(deletion.key());
    }
    if (entry instanceof JournalEntry.Named named) {
      return ofName(named.name());
    }
    if (entry instanceof JournalEntry.Timer timer) {
      return TIMERS + Math.max(0, timer.due().toEpochMilli());
    }
    return IDS + idOf(entry);
  }

  /** Of an entry that is {@code Withdrawn} or {@code Vacant}. */
  static long idOf(JournalEntry entry) {
    return entry instanceof JournalEntry.Withdrawn withdrawn
        ? withdrawn.declaration().id()
        : ((JournalEntry.Vacant) entry).id();
  }

  private static long hash(String text) {
    return Digest.of(text).getMostSignificantBits() & LAST;
  }
}
