package io.multikey.store.jdbc;

import static java.util.Objects.requireNonNull;

import io.multikey.index.Outline;
import io.multikey.index.TagIndex;
import io.multikey.model.Bytes;
import io.multikey.model.Deadline;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.model.SectionName;
import io.multikey.model.Weights;
import io.multikey.store.BoundedPage;
import io.multikey.store.Delta;
import io.multikey.store.Failures;
import io.multikey.store.JournalRecords;
import io.multikey.store.Records;
import io.multikey.store.SmallEntries;
import io.multikey.store.sql.SectionRows;
import io.multikey.store.sql.Sql;
import io.multikey.store.sql.SqlJournal;
import io.multikey.store.sql.SqlTransaction;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One section within one JDBC transaction. */
final class JdbcTransaction extends SqlTransaction {
  /** Well below any database's limit on parameters. */
  private static final int IDS_PER_STATEMENT = 500;

  private final Dialect dialect;
  private final SectionName section;
  private final Head head;
  private boolean wantsCommit;
  private boolean cleared;

  JdbcTransaction(Connection connection, Dialect dialect, SectionName section) {
    super(connection, section.id());
    this.dialect = dialect;
    this.section = section;
    this.head = SectionRows.head(connection, section);
  }

  static List<Entry> entries(Connection connection, long sectionId, List<Long> ids) {
    ValueRows rows = new ValueRows();
    byIds(connection, sectionId, ValueRows.SELECT, ids, rows::add);
    return rows.entries();
  }

  boolean wantsCommit() {
    return wantsCommit;
  }

  boolean cleared() {
    return cleared;
  }

  @Override
  public Head head() {
    return head;
  }

  @Override
  public List<Item> items(List<Long> ids) {
    List<Item> found = new ArrayList<>();
    byIds(
        connection, sectionId, "SELECT i.record FROM item i", ids, row -> found.add(readItem(row)));
    return found;
  }

  @Override
  public List<Entry> entries(List<Long> ids) {
    return entries(connection, sectionId, ids);
  }

  @Override
  public ByteBuffer slice(Item item, long offset) {
    return ValueRows.slice(connection, sectionId, item.id(), offset);
  }

  @Override
  public List<Item> scan(long after, int limit) {
    return page(after, limit)
        .page(connection, new BoundedPage<Item>(limit, Weights::of), JdbcTransaction::readItem);
  }

  @Override
  public List<Outline> outlines(long after, int limit) {
    return page(after, limit)
        .page(
            connection,
            new BoundedPage<>(limit, Outline::weight),
            row -> Records.decodeOutline(row.getBytes(1)));
  }

  @Override
  public List<Outline> outlines(long after, int limit, SmallEntries taker) {
    return Sql.of(
            "SELECT i.record, v.bytes FROM item i LEFT JOIN item_value v ON v.section_id ="
                + " i.section_id AND v.id = i.id AND v.first_byte = 0 AND length(v.bytes) <= ?"
                + " WHERE i.section_id = ? AND i.id > ? ORDER BY i.id LIMIT ?",
            SmallEntries.LARGEST,
            sectionId,
            after,
            limit)
        .page(
            connection,
            new BoundedPage<>(limit, Outline::weight),
            row -> {
              byte[] value = row.getBytes(2);
              return Records.decodeOutline(
                  row.getBytes(1),
                  item -> {
                    if (value != null) {
                      taker.offer(item, new Bytes(value));
                    }
                  });
            });
  }

  /** Left to itself, SQLite walks the whole journal to find one subject's rows in order. */
  @Override
  public SqlJournal journal() {
    return new SqlJournal(connection, sectionId, dialect.usingIndex("journal_by_subject"));
  }

  @Override
  public Optional<TagIndex> index(Deadline deadline) {
    return Optional.empty();
  }

  @Override
  public void commit(Head next) {
    Sql sql =
        Sql.of(
            head.revision() == 0
                ? "INSERT INTO section ("
                    + SectionRows.COLUMNS
                    + ", due_at, id) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"
                : "UPDATE section SET name = ?, revision = ?, stamp = ?, present = ?,"
                    + " declarations_stamp = ?, last_id = ?, items = ?, bytes = ?, tags = ?,"
                    + " changed_at = ?, hashed_through = ?, journal_state = ?, due_at = ? WHERE"
                    + " id = ?",
            section.text(),
            next.revision(),
            next.version().stamp(),
            next.present() ? 1 : 0,
            next.declarationsStamp(),
            next.lastId(),
            next.items(),
            next.bytes(),
            next.tags(),
            next.changedAt(),
            next.hashedThrough(),
            JournalRecords.encode(next.journal()),
            next.journal().dueAt(),
            sectionId);
    if (head.revision() > 0) {
      sql.add(" AND revision = ? AND stamp = ?", head.revision(), head.version().stamp());
    }
    if (sql.update(connection) != 1) {
      throw Failures.unavailable(
          new IllegalStateException("Another writer has changed the section " + section));
    }
    wantsCommit = true;
  }

  @Override
  protected Sql now() {
    return JdbcStore.now();
  }

  @Override
  protected void clearItems() {
    cleared = true;
    Sql.of("DELETE FROM item WHERE section_id = ?", sectionId).update(connection);
    Sql.of("DELETE FROM item_value WHERE section_id = ?", sectionId).update(connection);
  }

  @Override
  protected void writeItems(List<Item> removed, List<Delta.Written> written) {
    Map<Boolean, List<Delta.Written>> inPlace =
        written.stream()
            .filter(each -> each.rowBytes() != null)
            .collect(Collectors.partitioningBy(ValueRows::replacesOnePiece));
    List<Delta.Written> withValue = requireNonNull(inPlace.get(false));
    List<Item> losingValue = new ArrayList<>(removed);
    withValue.stream()
        .map(Delta.Written::before)
        .filter(Objects::nonNull)
        .forEach(losingValue::add);
    delete("item", removed);
    delete("item_value", losingValue);
    Function<Delta.Written, List<? extends @Nullable Object>> parameters =
        each -> List.of(Records.encode(each.item()), sectionId, each.item().id());
    Sql.batch(
        connection,
        "INSERT INTO item (record, section_id, id) VALUES (?, ?, ?)",
        written.stream().filter(each -> each.before() == null).toList(),
        parameters);
    Sql.batch(
        connection,
        "UPDATE item SET record = ? WHERE section_id = ? AND id = ?",
        written.stream().filter(each -> each.before() != null).toList(),
        parameters);
    ValueRows.write(connection, sectionId, ValueRows.INSERT, withValue);
    ValueRows.write(connection, sectionId, ValueRows.UPDATE, requireNonNull(inPlace.get(true)));
  }

  private Sql page(long after, int limit) {
    return Sql.of(
        "SELECT record FROM item WHERE section_id = ? AND id > ? ORDER BY id LIMIT ?",
        sectionId,
        after,
        limit);
  }

  private void delete(String table, List<Item> items) {
    Sql.batch(
        connection,
        "DELETE FROM " + table + " WHERE section_id = ? AND id = ?",
        items,
        item -> List.of(sectionId, item.id()));
  }

  private static void byIds(
      Connection connection,
      long sectionId,
      String select,
      List<Long> ids,
      Sql.RowConsumer consumer) {
    for (int from = 0; from < ids.size(); from += IDS_PER_STATEMENT) {
      List<Long> some = ids.subList(from, Math.min(ids.size(), from + IDS_PER_STATEMENT));
      Sql.of(select + " WHERE i.section_id = ? AND i.id IN (", sectionId)
          .add("?" + ", ?".repeat(some.size() - 1) + ")", some.toArray())
          .forEach(connection, consumer);
    }
  }

  private static Item readItem(ResultSet row) throws SQLException {
    return Records.decodeItem(row.getBytes(1));
  }
}
