package io.multikey.store.sql;

import io.multikey.model.Bytes;
import io.multikey.model.Order;
import io.multikey.store.BoundedPage;
import io.multikey.store.Journal;
import io.multikey.store.JournalEdit;
import io.multikey.store.JournalRow;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The table {@code journal}. */
public class SqlJournal implements Journal {
  private static final String TARGET = "journal (section_id, place, subject, born, record, bytes)";
  private static final String SELECT = "SELECT place, subject, born, record";

  /** Well below any database's limit on parameters. */
  private static final int AT_ONCE = 500;

  protected final Connection connection;
  private final long sectionId;

  private final String bySubject;

  /**
   * {@code bySubject} follows the table's name in a query by subject, and may tell the planner its
   * index.
   */
  public SqlJournal(Connection connection, long sectionId, String bySubject) {
    this.bySubject = bySubject;
    this.connection = connection;
    this.sectionId = sectionId;
  }

  @Override
  public final List<JournalRow> after(long place, long bornUpTo, int limit) {
    return page(
        select("")
            .add(" AND place > ? AND born <= ? ORDER BY place LIMIT ?", place, bornUpTo, limit),
        limit);
  }

  @Override
  public final List<JournalRow> at(List<Long> places, boolean withValues) {
    List<JournalRow> rows = new ArrayList<>();
    inParts(
        places,
        some ->
            rows.addAll(
                Sql.of(withValues ? SELECT + ", bytes" : SELECT)
                    .add(atPlaces(some))
                    .list(connection, row -> withValues ? read(row).with(bytes(row)) : read(row))));
    return rows;
  }

  @Override
  public final List<JournalRow> about(
      long subject, long after, long before, Order order, int limit) {
    String direction = order == Order.OLDEST ? "" : " DESC";
    return page(
        select(bySubject)
            .add(ofSubject(subject, after, before))
            .add(" ORDER BY subject" + direction + ", place" + direction + " LIMIT ?", limit),
        limit);
  }

  @Override
  public final long count(long subject, long after) {
    return Sql.of("SELECT COUNT(*)")
        .add(ofSection(bySubject))
        .add(ofSubject(subject, after, Long.MAX_VALUE))
        .first(connection, row -> row.getLong(1))
        .orElseThrow();
  }

  @Override
  public final List<JournalRow> aboutAny(List<Long> subjects, int limit) {
    return subjects.isEmpty()
        ? List.of()
        : page(
            select(bySubject)
                .add(" AND subject")
                .add(among(subjects))
                .add(" ORDER BY subject, place LIMIT ?", limit),
            limit);
  }

  @Override
  public final List<JournalRow> between(long first, long last, int limit) {
    return select(bySubject)
        .add(" AND subject BETWEEN ? AND ? ORDER BY subject, place LIMIT ?", first, last, limit)
        .list(connection, SqlJournal::read);
  }

  /** Further conditions: that a row has this subject, and lies strictly between two places. */
  protected Sql ofSubject(long subject, long after, long before) {
    return Sql.of(" AND subject = ? AND place > ? AND place < ?", subject, after, before);
  }

  /** A further condition: that a row has one of these places. */
  protected Sql ofPlaces(List<Long> places) {
    return Sql.of(" AND place").add(among(places));
  }

  /** Inserts rows into a table that is given with its columns. */
  protected void insert(String target, List<List<Object>> rows) {
    Sql.batch(connection, "INSERT INTO " + target + " VALUES (?, ?, ?, ?, ?, ?)", rows, row -> row);
  }

  final void clear() {
    Sql.of("DELETE").add(ofSection("")).update(connection);
  }

  final void apply(JournalEdit edit) {
    inParts(edit.removed(), some -> Sql.of("DELETE").add(atPlaces(some)).update(connection));
    insert(
        TARGET,
        edit.written().stream()
            .map(
                row ->
                    List.<Object>of(
                        sectionId,
                        row.place(),
                        row.subject(),
                        row.born(),
                        row.record().array(),
                        row.value().array()))
            .toList());
  }

  private Sql select(String index) {
    return Sql.of(SELECT).add(ofSection(index));
  }

  private Sql ofSection(String index) {
    return Sql.of(" FROM journal" + index + " WHERE section_id = ?", sectionId);
  }

  private Sql atPlaces(List<Long> places) {
    return ofSection("").add(ofPlaces(places));
  }

  private List<JournalRow> page(Sql query, int limit) {
    return query.page(connection, new BoundedPage<>(limit, JournalRow::weight), SqlJournal::read);
  }

  private static Sql among(List<Long> numbers) {
    return Sql.of(" IN (?" + ", ?".repeat(numbers.size() - 1) + ")", numbers.toArray());
  }

  private static void inParts(List<Long> numbers, Consumer<List<Long>> action) {
    for (int from = 0; from < numbers.size(); from += AT_ONCE) {
      action.accept(numbers.subList(from, Math.min(numbers.size(), from + AT_ONCE)));
    }
  }

  private static JournalRow read(ResultSet row) throws SQLException {
    return new JournalRow(
        row.getLong(1), row.getLong(2), row.getLong(3), new Bytes(row.getBytes(4)), Bytes.EMPTY);
  }

  private static Bytes bytes(ResultSet row) throws SQLException {
    return new Bytes(row.getBytes(5));
  }
}
