package io.multikey.store.clickhouse;

import io.multikey.model.Bytes;
import io.multikey.model.Order;
import io.multikey.store.BoundedPage;
import io.multikey.store.Journal;
import io.multikey.store.JournalRow;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A journal in versioned rows. The id is the place, and {@code written_at} the subject. Piece 0 has
 * the record, and the value follows in pieces of its own.
 */
record ClickHouseJournal(ClickHouseSnapshot snapshot) implements Journal {
  private static final String KIND = "kind = " + VersionedRow.JOURNAL;
  private static final String RECORDS = " AND piece = 0";

  static List<VersionedRow> rowsOf(JournalRow row) {
    ByteBuffer record = ByteBuffer.allocate(2 * Long.BYTES + row.record().size());
    record.putLong(row.subject()).putLong(row.born()).put(row.record().array());
    List<VersionedRow> rows = new ArrayList<>();
    rows.add(new VersionedRow(VersionedRow.JOURNAL, row.place(), 0, row.subject(), record.flip()));
    if (row.value().size() > 0) {
      VersionedRow.pieces(row.place(), row.value())
          .forEach(
              piece ->
                  rows.add(
                      new VersionedRow(
                          VersionedRow.JOURNAL,
                          row.place(),
                          piece.piece() + 1,
                          row.subject(),
                          piece.data())));
    }
    return rows;
  }

  /**
   * Asks for a range of places at a time, since the server would read all the rest before LIMIT.
   */
  @Override
  public List<JournalRow> after(long place, long bornUpTo, int limit) {
    long from = place;
    long width = limit;
    while (from + 1 < snapshot.head().journal().next()) {
      List<JournalRow> page =
          page(
              snapshot.currentRows(within(from, from + width + 1)) + RECORDS + " ORDER BY id",
              limit);
      List<JournalRow> wanted = page.stream().filter(row -> row.born() <= bornUpTo).toList();
      if (!wanted.isEmpty()) {
        return wanted;
      }
      from = page.isEmpty() ? from + width : page.get(page.size() - 1).place();
      width *= page.isEmpty() ? 2 : 1;
    }
    return List.of();
  }

  @Override
  public List<JournalRow> at(List<Long> places, boolean withValues) {
    List<VersionedRow> rows =
        snapshot.byIds(KIND, places, withValues ? " ORDER BY id, piece" : RECORDS);
    Map<Long, ByteArrayOutputStream> values = new HashMap<>();
    rows.stream()
        .filter(row -> row.piece() > 0)
        .forEach(
            row ->
                values
                    .computeIfAbsent(row.id(), unused -> new ByteArrayOutputStream())
                    .writeBytes(row.bytes()));
    return rows.stream()
        .filter(row -> row.piece() == 0)
        .map(ClickHouseJournal::read)
        .map(
            row ->
                values.containsKey(row.place())
                    ? row.with(new Bytes(values.get(row.place()).toByteArray()))
                    : row)
        .toList();
  }

  @Override
  public List<JournalRow> about(long subject, long after, long before, Order order, int limit) {
    return page(
        ofSubjects(within(after, before), "= " + subject)
            + " ORDER BY id"
            + (order == Order.OLDEST ? "" : " DESC"),
        limit);
  }

  @Override
  public long count(long subject, long after) {
    return snapshot
        .client()
        .number(
            "SELECT count() FROM multikey_rows WHERE "
                + ofSubjects(within(after, Long.MAX_VALUE), "= " + subject));
  }

  @Override
  public List<JournalRow> aboutAny(List<Long> subjects, int limit) {
    String test =
        subjects.stream().map(String::valueOf).collect(Collectors.joining(", ", "IN (", ")"));
    return subjects.isEmpty()
        ? List.of()
        : page(ofSubjects(KIND, test) + " ORDER BY written_at, id", limit);
  }

  @Override
  public List<JournalRow> between(long first, long last, int limit) {
    return all(
        ofSubjects(KIND, "BETWEEN " + first + " AND " + last)
            + " ORDER BY written_at, id LIMIT "
            + limit);
  }

  /**
   * A later version of a row may have another subject, or be a tombstone, so the subject is tested
   * twice.
   */
  private String ofSubjects(String scope, String test) {
    String subject = " AND written_at " + test;
    String once =
        "SELECT id FROM multikey_rows WHERE "
            + snapshot.marker().written()
            + " AND "
            + scope
            + subject;
    return snapshot.currentRows(scope + " AND id IN (" + once + ")") + RECORDS + subject;
  }

  private List<JournalRow> page(String conditionAndOrder, int limit) {
    return new BoundedPage<>(limit, JournalRow::weight)
        .fill(snapshot.firstRows(conditionAndOrder, limit).stream().map(ClickHouseJournal::read))
        .entries();
  }

  private List<JournalRow> all(String condition) {
    return snapshot.client().rows(ClickHouseSnapshot.SELECT + condition).stream()
        .map(ClickHouseJournal::read)
        .toList();
  }

  private static String within(long after, long before) {
    return KIND + " AND id > " + after + " AND id < " + before;
  }

  private static JournalRow read(VersionedRow row) {
    byte[] data = row.bytes();
    ByteBuffer in = ByteBuffer.wrap(data);
    return new JournalRow(
        row.id(),
        in.getLong(),
        in.getLong(),
        new Bytes(Arrays.copyOfRange(data, in.position(), data.length)),
        Bytes.EMPTY);
  }
}
