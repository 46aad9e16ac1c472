package io.multikey.store.clickhouse;

import io.multikey.model.Order;
import io.multikey.model.Weights;
import io.multikey.store.Journal;
import io.multikey.store.JournalEdit;
import io.multikey.store.JournalRow;
import io.multikey.store.MemoryJournal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.pcollections.TreePSet;

/**
 * A transaction's edits of the journal, laid over the stored rows. Immutable.
 *
 * @param hidden the places whose stored rows have gone, or are replaced
 */
record PendingJournal(MemoryJournal written, TreePSet<Long> hidden) {
  static final PendingJournal NOTHING = new PendingJournal(MemoryJournal.EMPTY, TreePSet.empty());

  private static final Comparator<JournalRow> BY_SUBJECT =
      Comparator.comparingLong(JournalRow::subject).thenComparingLong(JournalRow::place);

  PendingJournal with(JournalEdit edit) {
    return new PendingJournal(written.with(edit), hidden.plusAll(edit.removed()));
  }

  List<VersionedRow> rows() {
    Set<Long> gone = new TreeSet<>(hidden);
    List<VersionedRow> rows = new ArrayList<>();
    for (JournalRow row : written.rows()) {
      gone.remove(row.place());
      rows.addAll(ClickHouseJournal.rowsOf(row));
    }
    gone.forEach(place -> rows.add(VersionedRow.tombstone(VersionedRow.JOURNAL, place)));
    return rows;
  }

  Journal over(Journal stored) {
    return new Journal() {
      @Override
      public List<JournalRow> after(long place, long bornUpTo, int limit) {
        return page(
            stored, Order.OLDEST, place, (rows, from) -> rows.after(from, bornUpTo, limit), limit);
      }

      @Override
      public List<JournalRow> at(List<Long> places, boolean withValues) {
        return both(stored.at(places, withValues), written.at(places, withValues)).toList();
      }

      @Override
      public List<JournalRow> about(long subject, long after, long before, Order order, int limit) {
        return order == Order.OLDEST
            ? page(
                stored,
                order,
                after,
                (rows, from) -> rows.about(subject, from, before, order, limit),
                limit)
            : page(
                stored,
                order,
                before,
                (rows, from) -> rows.about(subject, after, from, order, limit),
                limit);
      }

      @Override
      public long count(long subject, long after) {
        long gone =
            stored.at(List.copyOf(hidden.tailSet(after, false)), false).stream()
                .filter(row -> row.subject() == subject)
                .count();
        return stored.count(subject, after) - gone + written.count(subject, after);
      }

      @Override
      public List<JournalRow> aboutAny(List<Long> subjects, int limit) {
        List<JournalRow> old = stored.aboutAny(subjects, limit + hidden.size());
        List<JournalRow> fresh = written.aboutAny(subjects, limit);
        // Nothing is known beyond the end of a page that was cut short.
        List<JournalRow> ends = new ArrayList<>();
        for (List<JournalRow> page : List.of(old, fresh)) {
          if (page.stream().mapToLong(JournalRow::weight).sum() >= Weights.PAGE) {
            ends.add(page.get(page.size() - 1));
          }
        }
        return both(old, fresh)
            .filter(row -> ends.stream().allMatch(end -> BY_SUBJECT.compare(row, end) <= 0))
            .sorted(BY_SUBJECT)
            .limit(limit)
            .toList();
      }

      @Override
      public List<JournalRow> between(long first, long last, int limit) {
        return both(
                stored.between(first, last, limit + hidden.size()),
                written.between(first, last, limit))
            .sorted(BY_SUBJECT)
            .limit(limit)
            .toList();
      }
    };
  }

  /** Either side's page may end early, so the two are merged only as far as both reach. */
  private List<JournalRow> page(
      Journal stored,
      Order order,
      long start,
      BiFunction<Journal, Long, List<JournalRow>> read,
      int limit) {
    Comparator<Long> places =
        order == Order.OLDEST ? Comparator.naturalOrder() : Comparator.reverseOrder();
    long from = start;
    while (true) {
      List<JournalRow> old = read.apply(stored, from);
      List<JournalRow> fresh = read.apply(written, from);
      Long end =
          Stream.of(old, fresh)
              .filter(rows -> !rows.isEmpty())
              .map(rows -> rows.get(rows.size() - 1).place())
              .min(places)
              .orElse(null);
      if (end == null) {
        return List.of();
      }
      List<JournalRow> page =
          both(old, fresh)
              .filter(row -> places.compare(row.place(), end) <= 0)
              .sorted(Comparator.comparing(JournalRow::place, places))
              .limit(limit)
              .toList();
      if (!page.isEmpty()) {
        return page;
      }
      from = end;
    }
  }

  private Stream<JournalRow> both(List<JournalRow> old, List<JournalRow> fresh) {
    return Stream.concat(old.stream().filter(row -> !hidden.contains(row.place())), fresh.stream());
  }
}
