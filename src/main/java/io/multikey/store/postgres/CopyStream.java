package io.multikey.store.postgres;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.store.sql.SqlFailure;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/** Rows on their way into a table through COPY, in PostgreSQL's binary format. */
final class CopyStream {
  /**
   * For the rows of fewer items, INSERT is faster: COPY takes two round trips, and sets up buffers.
   */
  static final int FEWEST_ITEMS = 32;

  private static final byte[] SIGNATURE = "PGCOPY\n\377\r\n\0".getBytes(ISO_8859_1);
  private static final int TEXT_OID = 25;
  static final int ARRAY_HEADER_BYTES = 20;
  private static final long EPOCH_2000_MILLIS = 946_684_800_000L;

  private final CopyIn copy;
  private final short columns;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 14);

  /** Writes the fields of some rows. */
  interface Rows {
    void write(CopyStream out) throws SQLException;
  }

  private CopyStream(CopyIn copy, int columns) {
    this.copy = copy;
    this.columns = (short) columns;
  }

  static void into(Connection connection, String table, List<String> columns, Rows rows) {
    try {
      String sql =
          "COPY " + table + " (" + String.join(", ", columns) + ") FROM STDIN (FORMAT binary)";
      CopyStream out =
          new CopyStream(
              connection.unwrap(PGConnection.class).getCopyAPI().copyIn(sql), columns.size());
      try {
        out.buffer.put(SIGNATURE).putLong(0);
        rows.write(out);
        out.room(2).putShort((short) -1);
        out.send();
      } catch (RuntimeException e) {
        // The driver lets nothing else use the connection, not even a rollback, during a COPY.
        out.copy.cancelCopy();
        throw e;
      }
      out.copy.endCopy();
    } catch (SQLException e) {
      throw new SqlFailure(e);
    }
  }

  /** Sends what there is, so that the server works on it while the caller does something else. */
  void flush() throws SQLException {
    send();
    copy.flushCopy();
  }

  CopyStream row() throws SQLException {
    room(2).putShort(columns);
    return this;
  }

  CopyStream smallint(int value) throws SQLException {
    room(6).putInt(2).putShort((short) value);
    return this;
  }

  CopyStream integer(int value) throws SQLException {
    room(8).putInt(4).putInt(value);
    return this;
  }

  CopyStream bigint(long value) throws SQLException {
    room(12).putInt(8).putLong(value);
    return this;
  }

  CopyStream timestamp(Instant time) throws SQLException {
    return bigint((time.toEpochMilli() - EPOCH_2000_MILLIS) * 1000);
  }

  CopyStream uuid(UUID uuid) throws SQLException {
    room(20)
        .putInt(16)
        .putLong(uuid.getMostSignificantBits())
        .putLong(uuid.getLeastSignificantBits());
    return this;
  }

  CopyStream text(@Nullable String text) throws SQLException {
    if (text == null) {
      room(4).putInt(-1);
      return this;
    }
    return bytes(text.getBytes(UTF_8));
  }

  CopyStream texts(List<String> texts) throws SQLException {
    List<byte[]> elements = new ArrayList<>(texts.size());
    int size = ARRAY_HEADER_BYTES;
    for (String text : texts) {
      byte[] element = text.getBytes(UTF_8);
      elements.add(element);
      size += Integer.BYTES + element.length;
    }
    // One dimension, no nulls, the element type, the length and the lower bound.
    room(4 + ARRAY_HEADER_BYTES)
        .putInt(size)
        .putInt(1)
        .putInt(0)
        .putInt(TEXT_OID)
        .putInt(texts.size())
        .putInt(1);
    for (byte[] element : elements) {
      bytes(element);
    }
    return this;
  }

  CopyStream bytes(byte[] bytes) throws SQLException {
    room(4).putInt(bytes.length);
    if (bytes.length <= buffer.capacity()) {
      room(bytes.length).put(bytes);
    } else {
      send();
      copy.writeToCopy(bytes, 0, bytes.length);
    }
    return this;
  }

  private ByteBuffer room(int bytes) throws SQLException {
    if (buffer.remaining() < bytes) {
      send();
    }
    return buffer;
  }

  private void send() throws SQLException {
    copy.writeToCopy(buffer.array(), 0, buffer.position());
    buffer.clear();
  }
}
