package io.multikey.store.postgres.entity;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.store.sql.SqlFailure;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyOut;

/**
 * A row that COPY has sent in PostgreSQL's binary format, whose fields are read in their order.
 * Unlike a cursor's, such rows keep coming while the first are worked on.
 */
public final class CopiedRow {
  private final byte[] bytes;
  private final ByteBuffer fields;

  private CopiedRow(byte[] bytes, int start) {
    this.bytes = bytes;
    this.fields = ByteBuffer.wrap(bytes).position(start);
  }

  /** COPY takes no parameters, so the query may hold nothing of a user's but numbers. */
  public static void forEach(Connection connection, String query, Consumer<CopiedRow> action) {
    try {
      CopyOut copy =
          connection
              .unwrap(PGConnection.class)
              .getCopyAPI()
              .copyOut("COPY (" + query + ") TO STDOUT (FORMAT binary)");
      try {
        int header = CopyStream.HEADER_BYTES;
        for (byte[] bytes = copy.readFromCopy(); bytes != null; bytes = copy.readFromCopy()) {
          CopiedRow row = new CopiedRow(bytes, header);
          header = 0;
          if (row.fields.getShort() >= 0) {
            action.accept(row);
          }
        }
      } catch (RuntimeException | Error e) {
        // The driver lets nothing else use the connection, not even a rollback, until the last row
        // has come.
        while (copy.isActive()) {
          copy.readFromCopy();
        }
        throw e;
      }
    } catch (SQLException e) {
      throw new SqlFailure(e);
    }
  }

  /** Of a {@code bigint} or an {@code integer} that is not null. */
  long number() {
    return fields.getInt() == Long.BYTES ? fields.getLong() : fields.getInt();
  }

  @Nullable Instant time() {
    return fields.getInt() < 0
        ? null
        : Instant.ofEpochMilli(
            Math.floorDiv(fields.getLong(), 1000) + CopyStream.EPOCH_2000_MILLIS);
  }

  byte @Nullable [] bytes() {
    int length = fields.getInt();
    if (length < 0) {
      return null;
    }
    int start = skip(length);
    return Arrays.copyOfRange(bytes, start, start + length);
  }

  @Nullable String text() {
    int length = fields.getInt();
    return length < 0 ? null : new String(bytes, skip(length), length, UTF_8);
  }

  private int skip(int length) {
    int start = fields.position();
    fields.position(start + length);
    return start;
  }
}
