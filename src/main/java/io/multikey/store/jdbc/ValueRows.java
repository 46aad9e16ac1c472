package io.multikey.store.jdbc;

import static java.util.Objects.requireNonNull;

import io.multikey.model.Bytes;
import io.multikey.model.Entry;
import io.multikey.model.Item;
import io.multikey.model.Limits;
import io.multikey.model.Weights;
import io.multikey.store.Delta;
import io.multikey.store.Records;
import io.multikey.store.sql.Sql;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The bytes that are stored with their items. The first format kept values of any size here, in
 * pieces, since servers limit the size of a statement.
 */
final class ValueRows {
  /** The rows that {@link #add} takes, in any order. */
  static final String SELECT =
      "SELECT i.id, i.record, v.first_byte, v.bytes FROM item i JOIN item_value v ON v.section_id ="
          + " i.section_id AND v.id = i.id";

  static final String INSERT =
      "INSERT INTO item_value (bytes, section_id, id, first_byte) VALUES (?, ?, ?, 0)";

  /** A new row would go to the end of SQLite's table, and leave a hole that nothing fills. */
  static final String UPDATE =
      "UPDATE item_value SET bytes = ? WHERE section_id = ? AND id = ? AND first_byte = 0";

  private final Map<Long, Entry> entries = new HashMap<>();

  static boolean replacesOnePiece(Delta.Written written) {
    Item before = written.before();
    return before != null && (before.value().isBlob() || before.size() <= Limits.CHUNK);
  }

  /** Writes the bytes that these items bring, each as one piece. */
  static void write(
      Connection connection, long sectionId, String statement, List<Delta.Written> written) {
    Weights.forEachPage(
        written,
        each -> requireNonNull(each.rowBytes()).size(),
        batch ->
            Sql.batch(
                connection,
                statement,
                batch,
                each ->
                    List.of(requireNonNull(each.rowBytes()).array(), sectionId, each.item().id())));
  }

  /** The rest of the piece that holds this offset. */
  static ByteBuffer slice(Connection connection, long sectionId, long id, long offset) {
    return Sql.of(
            "SELECT first_byte, bytes FROM item_value WHERE section_id = ? AND id = ? AND"
                + " first_byte <= ? ORDER BY first_byte DESC LIMIT 1",
            sectionId,
            id,
            offset)
        .first(
            connection,
            row -> ByteBuffer.wrap(row.getBytes(2)).position((int) offset - row.getInt(1)))
        .orElseThrow();
  }

  void add(ResultSet row) throws SQLException {
    long id = row.getLong(1);
    byte[] piece = row.getBytes(4);
    Entry entry = entries.get(id);
    if (entry == null) {
      Item item = Records.decodeItem(row.getBytes(2));
      entry =
          new Entry(
              item,
              item.value().isBlob()
                  ? null
                  : new Bytes(piece.length == item.size() ? piece : new byte[(int) item.size()]));
      entries.put(id, entry);
    }
    if (entry.value() != null && piece.length < entry.item().size()) {
      System.arraycopy(piece, 0, entry.value().array(), row.getInt(3), piece.length);
    }
  }

  List<Entry> entries() {
    return List.copyOf(entries.values());
  }
}
