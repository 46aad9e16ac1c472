package io.multikey.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * What the index keeps of one item, packed into a byte array because an object graph would cost
 * several times as much.
 *
 * <pre>
 * id, stamp, time of the last write: 8 bytes each
 * count of tags, each tag's term, type's term or 0, content type's term, value size,
 *   key length: varints
 * key, then the search name: UTF-8
 * </pre>
 *
 * <p>A deleted item leaves its id alone, so that rows can still be searched by id.
 */
final class Row {
  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int STAMP = 8;
  private static final int UPDATED = 16;
  private static final int TERMS = 24;
  private static final int MAX_VARINT = 5;

  private final byte[] bytes;
  private int offset = TERMS;

  /** Reads the varints of a row, one after another. */
  Row(byte[] bytes) {
    this.bytes = bytes;
  }

  int next() {
    int value = 0;
    int shift = 0;
    byte b;
    do {
      b = bytes[offset++];
      value |= (b & 0x7F) << shift;
      shift += 7;
    } while (b < 0);
    return value;
  }

  static byte[] pack(Item item, Vocabulary vocabulary) {
    byte[] key = item.key().text().getBytes(UTF_8);
    byte[] name = requireNonNullElse(item.details().searchName(), "").getBytes(UTF_8);
    String type = item.details().type();
    ByteBuffer out = allocate(item.tags().size(), key.length + name.length);
    out.putLong(item.id()).putLong(item.version().stamp()).putLong(item.updatedAt().toEpochMilli());
    putVarint(out, item.tags().size());
    for (Tag tag : item.tags()) {
      putVarint(out, vocabulary.add(tag));
    }
    putVarint(out, type == null ? 0 : vocabulary.addType(type));
    putVarint(out, vocabulary.addContentType(item.contentType().essence()));
    putVarint(out, item.size());
    putVarint(out, key.length);
    return written(out.put(key).put(name));
  }

  /** The same row under another vocabulary. */
  static byte[] renumber(byte[] row, IntUnaryOperator terms) {
    Row in = new Row(row);
    int tags = in.next();
    ByteBuffer out = allocate(tags, row.length).put(row, 0, TERMS);
    putVarint(out, tags);
    for (int i = 0; i < tags + 2; i++) {
      int term = in.next();
      putVarint(out, term == 0 ? 0 : terms.applyAsInt(term));
    }
    return written(out.put(row, in.offset, row.length - in.offset));
  }

  static byte[] tombstone(byte[] row) {
    return Arrays.copyOf(row, STAMP);
  }

  static boolean isLive(byte[] row) {
    return row.length > STAMP;
  }

  static long id(byte[] row) {
    return (long) LONG.get(row, 0);
  }

  static long updatedMillis(byte[] row) {
    return (long) LONG.get(row, UPDATED);
  }

  static byte[] key(byte[] row) {
    Row in = atKey(row);
    int length = in.next();
    return Arrays.copyOfRange(row, in.offset, in.offset + length);
  }

  static String searchName(byte[] row) {
    Row in = atKey(row);
    int length = in.next();
    return new String(row, in.offset + length, row.length - in.offset - length, UTF_8);
  }

  static boolean carriesAll(byte[] row, int[] terms) {
    for (int wanted : terms) {
      Row in = new Row(row);
      int left = in.next();
      while (left > 0 && in.next() != wanted) {
        left--;
      }
      if (left == 0) {
        return false;
      }
    }
    return true;
  }

  static Hit hit(byte[] row, Vocabulary vocabulary) {
    Row in = new Row(row);
    Tag[] tags = new Tag[in.next()];
    for (int i = 0; i < tags.length; i++) {
      tags[i] = vocabulary.tag(in.next());
    }
    in.next();
    in.next();
    int size = in.next();
    int keyLength = in.next();
    Key key = new Key(new String(row, in.offset, keyLength, UTF_8));
    return new Hit(id(row), (long) LONG.get(row, STAMP), key, TagList.ofDistinct(tags), size);
  }

  private static Row atKey(byte[] row) {
    Row in = new Row(row);
    for (int left = in.next() + 3; left > 0; left--) {
      in.next();
    }
    return in;
  }

  private static ByteBuffer allocate(int tags, int textBytes) {
    return ByteBuffer.allocate(TERMS + (tags + 5) * MAX_VARINT + textBytes)
        .order(ByteOrder.LITTLE_ENDIAN);
  }

  private static byte[] written(ByteBuffer out) {
    byte[] row = new byte[out.position()];
    out.get(0, row);
    return row;
  }

  private static void putVarint(ByteBuffer out, int value) {
    int rest = value;
    while (rest >= 0x80) {
      out.put((byte) (rest | 0x80));
      rest >>>= 7;
    }
    out.put((byte) rest);
  }
}
