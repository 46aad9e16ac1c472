package io.multikey.store.sql;

import io.multikey.model.Bytes;
import io.multikey.model.Limits;
import io.multikey.store.Blob;
import io.multikey.store.ChunkStore;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;

/** The table {@code value_chunk}. */
final class SqlChunks implements ChunkStore {
  private static final String OF_BLOB = " FROM value_chunk WHERE section_id = ? AND blob_id = ?";
  private static final int DELETED_AT_ONCE = 2 << 20;

  private final SqlDatabase database;

  SqlChunks(SqlDatabase database) {
    this.database = database;
  }

  @Override
  public void append(Blob blob, long offset, List<Bytes> chunks) {
    List<List<Object>> rows = new ArrayList<>();
    long first = offset;
    for (Bytes chunk : chunks) {
      rows.add(List.of(blob.section(), blob.id(), first, first + chunk.size(), chunk.array()));
      first += chunk.size();
    }
    database.change(
        false,
        connection -> {
          database.checkRoom();
          SqlLedger.lockForWriting(connection, blob);
          database.insert(
              connection, "value_chunk (section_id, blob_id, first_byte, end_byte, bytes)", rows);
          return rows.size();
        });
  }

  @Override
  public long size(Blob blob) {
    return database
        .query(
            Sql.of("SELECT SUM(end_byte - first_byte)" + OF_BLOB, blob.section(), blob.id()),
            row -> row.getLong(1))
        .get(0);
  }

  @Override
  public SortedMap<Long, ByteBuffer> read(Blob blob, long from, long to) {
    SortedMap<Long, ByteBuffer> chunks = new TreeMap<>();
    database
        .query(
            Sql.of("SELECT first_byte, bytes" + OF_BLOB, blob.section(), blob.id())
                .add(
                    " AND first_byte > ? AND first_byte < ? AND end_byte > ?",
                    from - Limits.CHUNK,
                    to,
                    from),
            row -> Map.entry(row.getLong(1), ByteBuffer.wrap(row.getBytes(2))))
        .forEach(chunk -> chunks.put(chunk.getKey(), chunk.getValue()));
    return chunks;
  }

  @Override
  public boolean delete(List<Blob> blobs, BooleanSupplier goOn) {
    for (Blob blob : blobs) {
      do {
        if (!goOn.getAsBoolean()) {
          return false;
        }
      } while (database.change(false, connection -> deleteEnd(connection, blob)));
    }
    return true;
  }

  /**
   * From the end, where SQLite can cut its file without moving pages. Returns whether more is left.
   */
  private static boolean deleteEnd(Connection connection, Blob blob) {
    long last =
        Sql.of(
                "SELECT first_byte" + OF_BLOB + " ORDER BY first_byte DESC LIMIT 1",
                blob.section(),
                blob.id())
            .first(connection, row -> row.getLong(1))
            .orElse(0L);
    Sql.of(
            "DELETE" + OF_BLOB + " AND first_byte > ?",
            blob.section(),
            blob.id(),
            last - DELETED_AT_ONCE)
        .update(connection);
    return last >= DELETED_AT_ONCE;
  }
}
