package io.multikey.store.postgres.entity;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.store.sql.SqlFailure;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/** Rows on their way into a table through COPY, in PostgreSQL's binary format. */
public final class CopyStream {
  private static final byte[] SIGNATURE = "PGCOPY\n\377\r\n\0".getBytes(ISO_8859_1);

  /** The signature, the flags, and the length of an extension. */
  static final int HEADER_BYTES = SIGNATURE.length + 2 * Integer.BYTES;

  static final long EPOCH_2000_MILLIS = 946_684_800_000L;

  private final CopyIn copy;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 14);

  /** Writes the fields of some rows. */
  interface Rows {
    void write(CopyStream out) throws SQLException;
  }

  private CopyStream(CopyIn copy) {
    this.copy = copy;
  }

  /** Copies rows that have no entity. */
  public static void into(Connection connection, String target, List<List<Object>> rows) {
    into(
        connection,
        target,
        out -> {
          for (List<Object> row : rows) {
            out.row(row.size());
            for (Object field : row) {
              out.field(field);
            }
          }
        });
  }

  static void into(Connection connection, String target, Rows rows) {
    try {
      String sql = "COPY " + target + " FROM STDIN (FORMAT binary)";
      CopyStream out =
          new CopyStream(connection.unwrap(PGConnection.class).getCopyAPI().copyIn(sql));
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

  void row(int fields) throws SQLException {
    room(2).putShort((short) fields);
  }

  /** Writes an entity's field, whose Java type must be the one that matches its column's. */
  void field(@Nullable Object value) throws SQLException {
    if (value == null) {
      room(4).putInt(-1);
    } else if (value instanceof Long number) {
      room(12).putInt(8).putLong(number);
    } else if (value instanceof String text) {
      bytes(text.getBytes(UTF_8));
    } else if (value instanceof Short number) {
      room(6).putInt(2).putShort(number);
    } else if (value instanceof Integer number) {
      room(8).putInt(4).putInt(number);
    } else if (value instanceof Boolean flag) {
      room(5).putInt(1).put((byte) (flag ? 1 : 0));
    } else if (value instanceof Instant time) {
      field((time.toEpochMilli() - EPOCH_2000_MILLIS) * 1000);
    } else if (value instanceof UUID uuid) {
      room(20)
          .putInt(16)
          .putLong(uuid.getMostSignificantBits())
          .putLong(uuid.getLeastSignificantBits());
    } else if (value instanceof String[] texts) {
      bytes(BinaryTextArray.of(texts));
    } else if (value instanceof byte[] bytes) {
      bytes(bytes);
    } else {
      throw new IllegalArgumentException("COPY has no form for " + value.getClass());
    }
  }

  private void bytes(byte[] bytes) throws SQLException {
    room(4).putInt(bytes.length);
    if (bytes.length <= buffer.capacity()) {
      room(bytes.length).put(bytes);
    } else {
      send();
      copy.writeToCopy(bytes, 0, bytes.length);
    }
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
