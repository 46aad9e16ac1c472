package io.multikey.store.jdbc;

import static java.util.Objects.requireNonNull;

import io.multikey.model.Bytes;
import io.multikey.model.Entry;
import io.multikey.model.Item;
import io.multikey.store.Delta;
import io.multikey.store.Records;
import io.multikey.store.sql.Sql;
import io.multikey.store.sql.SqlTransaction;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Values in pieces. Servers limit the size of a statement, MariaDB by default to a quarter of the
 * largest value, so a value takes as many rows as it needs.
 */
final class ValueRows {
  /** The rows that {@link #add} takes, in any order. */
  static final String SELECT =
      "SELECT i.id, i.record, v.first_byte, v.bytes FROM item i JOIN item_value v ON v.section_id ="
          + " i.section_id AND v.id = i.id";

  private record Piece(long id, Bytes value, int start) {
    int length() {
      return Math.min(value.size() - start, SqlTransaction.ROW_BYTES);
    }

    byte[] bytes() {
      return length() == value.size()
          ? value.array()
          : Arrays.copyOfRange(value.array(), start, start + length());
    }
  }

  /** A driver holds a copy of all that is in a batch. */
  private static final int BATCH_BYTES = 4 * SqlTransaction.ROW_BYTES;

  private final Map<Long, Entry> entries = new HashMap<>();

  /** Inserts the values that these items bring. An empty value has one empty piece. */
  static void insert(Connection connection, long sectionId, List<Delta.Written> written) {
    List<Piece> batch = new ArrayList<>();
    long bytes = 0;
    for (Delta.Written each : written) {
      Bytes value = requireNonNull(each.value());
      for (long start = 0; start == 0 || start < value.size(); start += SqlTransaction.ROW_BYTES) {
        Piece piece = new Piece(each.item().id(), value, (int) start);
        batch.add(piece);
        bytes += piece.length();
        if (bytes >= BATCH_BYTES) {
          send(connection, sectionId, batch);
          batch.clear();
          bytes = 0;
        }
      }
    }
    send(connection, sectionId, batch);
  }

  void add(ResultSet row) throws SQLException {
    long id = row.getLong(1);
    byte[] piece = row.getBytes(4);
    Entry entry = entries.get(id);
    if (entry == null) {
      Item item = Records.decodeItem(row.getBytes(2));
      entry =
          new Entry(item, new Bytes(piece.length == item.size() ? piece : new byte[item.size()]));
      entries.put(id, entry);
    }
    if (piece.length < entry.item().size()) {
      System.arraycopy(piece, 0, entry.value().array(), row.getInt(3), piece.length);
    }
  }

  List<Entry> entries() {
    return List.copyOf(entries.values());
  }

  private static void send(Connection connection, long sectionId, List<Piece> pieces) {
    Sql.batch(
        connection,
        "INSERT INTO item_value (section_id, id, first_byte, bytes) VALUES (?, ?, ?, ?)",
        pieces,
        piece -> List.of(sectionId, piece.id(), piece.start(), piece.bytes()));
  }
}
