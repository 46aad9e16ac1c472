package io.multikey.store;

import io.multikey.model.Bytes;
import io.multikey.model.Order;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.stream.Stream;
import org.pcollections.TreePMap;

/** A journal in memory. It is immutable, and an edited copy shares nearly all of it. */
public final class MemoryJournal implements Journal {
  public static final MemoryJournal EMPTY =
      new MemoryJournal(TreePMap.empty(), TreePMap.empty(), 0);

  /** The objects around a row. */
  private static final int OVERHEAD = 280;

  private record Slot(long subject, long place) implements Comparable<Slot> {
    Slot(JournalRow row) {
      this(row.subject(), row.place());
    }

    @Override
    public int compareTo(Slot other) {
      return subject != other.subject
          ? Long.compare(subject, other.subject)
          : Long.compare(place, other.place);
    }
  }

  private final TreePMap<Long, JournalRow> byPlace;
  private final TreePMap<Slot, JournalRow> bySubject;
  private final long bytes;

  private MemoryJournal(
      TreePMap<Long, JournalRow> byPlace, TreePMap<Slot, JournalRow> bySubject, long bytes) {
    this.byPlace = byPlace;
    this.bySubject = bySubject;
    this.bytes = bytes;
  }

  public MemoryJournal with(JournalEdit edit) {
    MemoryJournal next = this;
    for (long place : edit.removed()) {
      JournalRow row = next.byPlace.get(place);
      if (row != null) {
        next =
            new MemoryJournal(
                next.byPlace.minus(place),
                next.bySubject.minus(new Slot(row)),
                next.bytes - sizeOf(row));
      }
    }
    for (JournalRow row : edit.written()) {
      next =
          new MemoryJournal(
              next.byPlace.plus(row.place(), row),
              next.bySubject.plus(new Slot(row), row),
              next.bytes + sizeOf(row));
    }
    return next;
  }

  public Collection<JournalRow> rows() {
    return byPlace.values();
  }

  public long sizeInBytes() {
    return bytes;
  }

  @Override
  public List<JournalRow> after(long place, long bornUpTo, int limit) {
    return page(
        byPlace.tailMap(place, false).values().stream().filter(row -> row.born() <= bornUpTo),
        limit);
  }

  @Override
  public List<JournalRow> at(List<Long> places, boolean withValues) {
    return places.stream()
        .map(byPlace::get)
        .filter(Objects::nonNull)
        .map(row -> withValues ? row : bare(row))
        .toList();
  }

  @Override
  public List<JournalRow> about(long subject, long after, long before, Order order, int limit) {
    NavigableMap<Slot, JournalRow> rows = of(subject, after, before);
    return page((order == Order.OLDEST ? rows : rows.descendingMap()).values().stream(), limit);
  }

  @Override
  public long count(long subject, long after) {
    return of(subject, after, Long.MAX_VALUE).size();
  }

  @Override
  public List<JournalRow> aboutAny(List<Long> subjects, int limit) {
    return page(
        subjects.stream()
            .distinct()
            .sorted()
            .flatMap(subject -> between(subject, subject, limit).stream()),
        limit);
  }

  @Override
  public List<JournalRow> between(long first, long last, int limit) {
    return bySubject
        .subMap(new Slot(first, Long.MIN_VALUE), new Slot(last, Long.MAX_VALUE))
        .values()
        .stream()
        .limit(limit)
        .map(MemoryJournal::bare)
        .toList();
  }

  private NavigableMap<Slot, JournalRow> of(long subject, long after, long before) {
    return after >= before
        ? TreePMap.empty()
        : bySubject.subMap(new Slot(subject, after), false, new Slot(subject, before), false);
  }

  private static List<JournalRow> page(Stream<JournalRow> rows, int limit) {
    return new BoundedPage<>(limit, JournalRow::weight)
        .fill(rows.map(MemoryJournal::bare))
        .entries();
  }

  private static JournalRow bare(JournalRow row) {
    return row.with(Bytes.EMPTY);
  }

  private static long sizeOf(JournalRow row) {
    return (long) OVERHEAD + row.record().size() + row.value().size();
  }
}
