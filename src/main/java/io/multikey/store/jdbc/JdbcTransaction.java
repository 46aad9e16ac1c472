package io.multikey.store.jdbc;

import static java.util.Objects.requireNonNull;

import io.multikey.index.TagIndex;
import io.multikey.model.Bytes;
import io.multikey.model.Deadline;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.model.SectionName;
import io.multikey.store.Delta;
import io.multikey.store.Records;
import io.multikey.store.sql.SectionRows;
import io.multikey.store.sql.Sql;
import io.multikey.store.sql.SqlTransaction;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One section within one JDBC transaction. */
final class JdbcTransaction extends SqlTransaction {
  /** Well below any database's limit on parameters. */
  private static final int IDS_PER_STATEMENT = 500;

  private static final String ENTRIES =
      "SELECT i.record, v.bytes FROM item i JOIN item_value v ON v.section_id = i.section_id AND"
          + " v.id = i.id";

  private final SectionName section;
  private final Head head;
  private boolean wantsCommit;

  JdbcTransaction(Connection connection, SectionName section) {
    super(connection, SectionRows.id(section));
    this.section = section;
    this.head = SectionRows.head(connection, section);
  }

  static Optional<Entry> entry(Connection connection, SectionName section, long id) {
    return Sql.of(ENTRIES + " WHERE i.section_id = ? AND i.id = ?", SectionRows.id(section), id)
        .first(connection, JdbcTransaction::readEntry);
  }

  boolean wantsCommit() {
    return wantsCommit;
  }

  @Override
  public Head head() {
    return head;
  }

  @Override
  public List<Item> items(List<Long> ids) {
    return byIds("SELECT i.record FROM item i", ids, JdbcTransaction::readItem);
  }

  @Override
  public List<Entry> entries(List<Long> ids) {
    return byIds(ENTRIES, ids, JdbcTransaction::readEntry);
  }

  @Override
  public List<Item> scan(long after, int limit) {
    return Sql.of(
            "SELECT record FROM item WHERE section_id = ? AND id > ? ORDER BY id LIMIT ?",
            sectionId,
            after,
            limit)
        .list(connection, JdbcTransaction::readItem);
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
                    + ", id) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"
                : "UPDATE section SET name = ?, revision = ?, stamp = ?, present = ?,"
                    + " declarations_stamp = ?, last_id = ?, items = ?, bytes = ?, tags = ? WHERE"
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
            sectionId);
    sql.update(connection);
    wantsCommit = true;
  }

  @Override
  protected void clearItems() {
    Sql.of("DELETE FROM item WHERE section_id = ?", sectionId).update(connection);
    Sql.of("DELETE FROM item_value WHERE section_id = ?", sectionId).update(connection);
  }

  @Override
  protected void writeItems(List<Item> removed, List<Delta.Written> written) {
    for (String table : List.of("item", "item_value")) {
      Sql.batch(
          connection,
          "DELETE FROM " + table + " WHERE section_id = ? AND id = ?",
          removed,
          item -> List.of(sectionId, item.id()));
    }
    write("item", "record", written, each -> Records.encode(each.item()));
    write(
        "item_value",
        "bytes",
        written.stream().filter(each -> each.value() != null).toList(),
        each -> requireNonNull(each.value()).array());
  }

  private void write(
      String table,
      String column,
      List<Delta.Written> written,
      Function<Delta.Written, byte[]> content) {
    Function<Delta.Written, List<? extends @Nullable Object>> parameters =
        each -> List.of(content.apply(each), sectionId, each.item().id());
    Sql.batch(
        connection,
        "INSERT INTO " + table + " (" + column + ", section_id, id) VALUES (?, ?, ?)",
        written.stream().filter(each -> each.before() == null).toList(),
        parameters);
    Sql.batch(
        connection,
        "UPDATE " + table + " SET " + column + " = ? WHERE section_id = ? AND id = ?",
        written.stream().filter(each -> each.before() != null).toList(),
        parameters);
  }

  private <T> List<T> byIds(String select, List<Long> ids, Sql.RowReader<T> reader) {
    List<T> found = new ArrayList<>();
    for (int from = 0; from < ids.size(); from += IDS_PER_STATEMENT) {
      List<Long> some = ids.subList(from, Math.min(ids.size(), from + IDS_PER_STATEMENT));
      found.addAll(
          Sql.of(select + " WHERE i.section_id = ? AND i.id IN (", sectionId)
              .add("?" + ", ?".repeat(some.size() - 1) + ")", some.toArray())
              .list(connection, reader));
    }
    return found;
  }

  private static Item readItem(ResultSet row) throws SQLException {
    return Records.decodeItem(row.getBytes(1));
  }

  private static Entry readEntry(ResultSet row) throws SQLException {
    return new Entry(readItem(row), new Bytes(row.getBytes(2)));
  }
}
