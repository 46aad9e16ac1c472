package io.multikey.store.clickhouse;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.ToLongFunction;

/**
 * The rows of one commit, as one block of ClickHouse's Native format. The server cuts row formats
 * into blocks as it sees fit, but takes such a block whole or not at all.
 */
final class InsertBlock {
  static final String INSERT =
      "INSERT INTO multikey_rows (section, kind, id, version, piece, written_at, data) FORMAT"
          + " Native";

  private static final int COLUMNS = 7;

  /** The data stays where it is, since values may be large. */
  private final List<ByteBuffer> parts = new ArrayList<>();

  private final List<VersionedRow> rows;

  InsertBlock(long section, long version, List<VersionedRow> rows) {
    this.rows = rows;
    parts.add(varint(COLUMNS));
    parts.add(varint(rows.size()));
    numbers("section", Long.BYTES, row -> section);
    numbers("kind", Byte.BYTES, VersionedRow::kind);
    numbers("id", Long.BYTES, VersionedRow::id);
    numbers("version", Long.BYTES, row -> version);
    numbers("piece", Integer.BYTES, VersionedRow::piece);
    numbers("written_at", Long.BYTES, VersionedRow::writtenAt);
    column("data", "String");
    rows.forEach(row -> string(row.data()));
  }

  /** Reads {@code kind, id, piece, data} in the format RowBinary. */
  static List<VersionedRow> read(byte[] answer) {
    ByteBuffer in = ByteBuffer.wrap(answer).order(ByteOrder.LITTLE_ENDIAN);
    List<VersionedRow> rows = new ArrayList<>();
    while (in.hasRemaining()) {
      int kind = in.get();
      long id = in.getLong();
      int piece = in.getInt();
      int length = 0;
      byte next = -1;
      for (int shift = 0; next < 0; shift += 7) {
        next = in.get();
        length |= (next & 0x7F) << shift;
      }
      rows.add(new VersionedRow(kind, id, piece, 0, in.slice(in.position(), length)));
      in.position(in.position() + length);
    }
    return rows;
  }

  long length() {
    return parts.stream().mapToLong(ByteBuffer::remaining).sum();
  }

  InputStream open() {
    Iterator<ByteBuffer> rest = parts.iterator();
    return new InputStream() {
      private ByteBuffer part = ByteBuffer.allocate(0);

      @Override
      public int read() {
        return advance() ? part.get() & 0xFF : -1;
      }

      /** Fills the buffer, since each read becomes a write to the socket. */
      @Override
      public int read(byte[] buffer, int offset, int length) {
        int filled = 0;
        while (filled < length && advance()) {
          int count = Math.min(length - filled, part.remaining());
          part.get(buffer, offset + filled, count);
          filled += count;
        }
        return filled == 0 && length > 0 ? -1 : filled;
      }

      private boolean advance() {
        while (!part.hasRemaining() && rest.hasNext()) {
          part = rest.next().duplicate();
        }
        return part.hasRemaining();
      }
    };
  }

  private void numbers(String name, int width, ToLongFunction<VersionedRow> field) {
    column(name, "Int" + Byte.SIZE * width);
    ByteBuffer out = ByteBuffer.allocate(width * rows.size());
    for (VersionedRow row : rows) {
      long number = field.applyAsLong(row);
      for (int i = 0; i < width; i++) {
        out.put((byte) (number >> (Byte.SIZE * i)));
      }
    }
    parts.add(out.flip());
  }

  private void column(String name, String type) {
    string(UTF_8.encode(name));
    string(UTF_8.encode(type));
  }

  private void string(ByteBuffer bytes) {
    parts.add(varint(bytes.remaining()));
    parts.add(bytes);
  }

  static ByteBuffer varint(int number) {
    ByteBuffer out = ByteBuffer.allocate(5);
    int rest = number;
    for (; rest > 0x7F; rest >>>= 7) {
      out.put((byte) (rest | 0x80));
    }
    return out.put((byte) rest).flip();
  }
}
