package io.multikey.store.clickhouse;

import io.multikey.model.Bytes;
import io.multikey.store.LogEntry;
import io.multikey.store.Records;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A row of the table, without the section and version that all rows of a commit share.
 *
 * @param id of the item, declaration or blob; for the log, the revision
 * @param piece where in a value these bytes start; for the log, the position of the last change
 * @param writtenAt for the log, in milliseconds since 1970
 */
record VersionedRow(int kind, long id, int piece, long writtenAt, ByteBuffer data) {
  static final int MARKER = 0;
  static final int DECLARATION = 1;
  static final int ITEM = 2;
  static final int LOG = 3;
  static final int VALUE = 4;

  /** Holds the number of a blob's holders. */
  static final int BLOB = 5;

  /** See {@link ClickHouseJournal}. */
  static final int JOURNAL = 6;

  /** The piece of a row which says that the thing with its id has gone. */
  static final int TOMBSTONE = -1;

  /** The server reads and merges rows by the hundred or thousand, whatever their size. */
  static final int PIECE_BYTES = 32 << 10;

  static VersionedRow of(int kind, long id, byte[] data) {
    return new VersionedRow(kind, id, 0, 0, ByteBuffer.wrap(data));
  }

  static VersionedRow tombstone(int kind, long id) {
    return new VersionedRow(kind, id, TOMBSTONE, 0, ByteBuffer.allocate(0));
  }

  static VersionedRow of(LogEntry entry) {
    return new VersionedRow(
        LOG,
        entry.version().revision(),
        entry.end() - 1,
        entry.at().toEpochMilli(),
        ByteBuffer.wrap(Records.encode(entry)));
  }

  /** An empty value has one empty piece. */
  static List<VersionedRow> pieces(long id, Bytes value) {
    List<VersionedRow> pieces = new ArrayList<>();
    for (long start = 0; start == 0 || start < value.size(); start += PIECE_BYTES) {
      int length = (int) Math.min(PIECE_BYTES, value.size() - start);
      pieces.add(
          new VersionedRow(
              VALUE, id, (int) start, 0, ByteBuffer.wrap(value.array(), (int) start, length)));
    }
    return pieces;
  }

  byte[] bytes() {
    byte[] bytes = new byte[data.remaining()];
    data.duplicate().get(bytes);
    return bytes;
  }
}
