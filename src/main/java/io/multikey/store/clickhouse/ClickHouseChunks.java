package io.multikey.store.clickhouse;

import io.multikey.model.Bytes;
import io.multikey.store.Blob;
import io.multikey.store.ChunkStore;
import java.net.http.HttpRequest;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;

/**
 * The table {@code multikey_chunks}. An insert that lands after its blob's deletion goes at the
 * next start.
 */
record ClickHouseChunks(ClickHouseClient client) implements ChunkStore {
  private static final String INSERT =
      "INSERT INTO multikey_chunks (section, blob, first_byte, size, data) FORMAT RowBinary";
  private static final int ROW_OVERHEAD = 3 * Long.BYTES + Integer.BYTES + 5;

  @Override
  public void append(Blob blob, long offset, List<Bytes> chunks) {
    List<VersionedRow> pieces =
        chunks.stream().flatMap(chunk -> VersionedRow.pieces(blob.id(), chunk).stream()).toList();
    ByteBuffer rows =
        ByteBuffer.allocate(
                pieces.stream().mapToInt(piece -> ROW_OVERHEAD + piece.data().remaining()).sum())
            .order(ByteOrder.LITTLE_ENDIAN);
    long first = offset;
    for (VersionedRow piece : pieces) {
      int size = piece.data().remaining();
      rows.putLong(blob.section()).putLong(blob.id()).putLong(first).putInt(size);
      rows.put(InsertBlock.varint(size)).put(piece.data());
      first += size;
    }
    try {
      client.insert(
          INSERT, HttpRequest.BodyPublishers.ofByteArray(rows.array(), 0, rows.position()));
    } catch (ClickHouseClient.Failure e) {
      throw e.refusal();
    }
  }

  @Override
  public long size(Blob blob) {
    return client.number("SELECT sum(size) FROM multikey_chunks WHERE " + of(blob));
  }

  @Override
  public SortedMap<Long, ByteBuffer> read(Blob blob, long from, long to) {
    SortedMap<Long, ByteBuffer> pieces = new TreeMap<>();
    client
        .rows(
            ("SELECT toInt8(0), first_byte, size, data FROM multikey_chunks WHERE " + of(blob))
                + (" AND first_byte > "
                    + (from - VersionedRow.PIECE_BYTES)
                    + " AND first_byte < "
                    + to)
                + (" AND first_byte + size > " + from))
        .forEach(row -> pieces.put(row.id(), row.data()));
    return pieces;
  }

  /** The server goes on with this in the background, also after a restart. */
  @Override
  public boolean delete(List<Blob> blobs, BooleanSupplier goOn) {
    client.run(
        "ALTER TABLE multikey_chunks DELETE WHERE "
            + blobs.stream().map(ClickHouseChunks::of).collect(Collectors.joining(" OR ")));
    return true;
  }

  /** The blobs that have chunks, among those that meet the condition. */
  List<Blob> list(String condition) {
    return client
        .numbers("SELECT DISTINCT section, blob FROM multikey_chunks WHERE " + condition)
        .stream()
        .map(row -> new Blob(row.get(0), row.get(1)))
        .toList();
  }

  private static String of(Blob blob) {
    return "(section = " + blob.section() + " AND blob = " + blob.id() + ")";
  }
}
