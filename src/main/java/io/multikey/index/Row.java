package io.multikey.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.model.Bytes;
import io.multikey.model.Hit;
import io.multikey.model.Key;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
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
 *   bytes of text, revision, key length: varints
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
    return (int) nextLong();
  }

  private long nextLong() {
    long value = 0;
    int shift = 0;
    byte b;
    do {
      b = bytes[offset++];
      value |= (b & 0x7FL) << shift;
      shift += 7;
    } while (b < 0);
    return value;
  }

  static byte[] pack(Outline item, int[] tagTerms, int tags, int type, int contentType) {
    byte[] key = item.key().array();
    byte[] name =
        item.searchName() == null ? Bytes.EMPTY.array() : item.searchName().getBytes(UTF_8);
    int size =
        TERMS
            + key.length
            + name.length
            + sizeOf(tags)
            + sizeOf(type)
            + sizeOf(contentType)
            + sizeOf(item.size())
            + sizeOf(item.textBytes())
            + sizeOf(item.revision())
            + sizeOf(key.length);
    for (int i = 0; i < tags; i++) {
      size += sizeOf(tagTerms[i]);
    }
    Row out = new Row(new byte[size]);
    LONG.set(out.bytes, 0, item.id());
    LONG.set(out.bytes, STAMP, item.stamp());
    LONG.set(out.bytes, UPDATED, item.updatedMillis());
    out.put(tags);
    for (int i = 0; i < tags; i++) {
      out.put(tagTerms[i]);
    }
    out.put(type);
    out.put(contentType);
    out.put(item.size());
    out.put(item.textBytes());
    out.put(item.revision());
    out.put(key.length);
    out.put(key, 0);
    out.put(name, 0);
    return out.bytes;
  }

  /** The same row under another vocabulary. */
  static byte[] renumber(byte[] row, IntUnaryOperator terms) {
    Row in = new Row(row);
    int tags = in.next();
    Row out = new Row(new byte[row.length + (tags + 2) * MAX_VARINT]);
    System.arraycopy(row, 0, out.bytes, 0, TERMS);
    out.put(tags);
    for (int i = 0; i < tags + 2; i++) {
      int term = in.next();
      out.put(term == 0 ? 0 : terms.applyAsInt(term));
    }
    out.put(row, in.offset);
    return Arrays.copyOf(out.bytes, out.offset);
  }

  static byte[] tombstone(long id) {
    byte[] row = new byte[STAMP];
    LONG.set(row, 0, id);
    return row;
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

  static long revision(byte[] row) {
    return atRevision(row).nextLong();
  }

  /** Whether two live rows are filed under the same terms. */
  static boolean hasTermsOf(byte[] row, byte[] other) {
    Row in = new Row(row);
    for (int left = in.next() + 2; left > 0; left--) {
      in.next();
    }
    return other.length >= in.offset
        && Arrays.equals(row, TERMS, in.offset, other, TERMS, in.offset);
  }

  static boolean hasKey(byte[] row, byte[] key) {
    Row in = atKey(row);
    int length = in.next();
    return Arrays.equals(row, in.offset, in.offset + length, key, 0, key.length);
  }

  static int hashOfKey(byte[] row, Hasher hasher) {
    Row in = atKey(row);
    int length = in.next();
    return hasher.of(row, in.offset, in.offset + length);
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

  static boolean carriesOnly(byte[] row, int[] terms) {
    Row in = new Row(row);
    for (int left = in.next(); left > 0; left--) {
      int term = in.next();
      int i = 0;
      while (i < terms.length && terms[i] != term) {
        i++;
      }
      if (i == terms.length) {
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
    long size = in.nextLong();
    int textBytes = in.next();
    in.nextLong();
    int keyLength = in.next();
    Key key = new Key(new String(row, in.offset, keyLength, UTF_8));
    return new Hit(
        id(row), (long) LONG.get(row, STAMP), key, TagList.ofDistinct(tags), size, textBytes);
  }

  private static Row atKey(byte[] row) {
    Row in = atRevision(row);
    in.nextLong();
    return in;
  }

  private static Row atRevision(byte[] row) {
    Row in = new Row(row);
    for (int left = in.next() + 4; left > 0; left--) {
      in.next();
    }
    return in;
  }

  private static int sizeOf(long varint) {
    return (Long.SIZE + 6 - Long.numberOfLeadingZeros(varint | 1)) / 7;
  }

  private void put(long value) {
    long rest = value;
    while (rest >= 0x80) {
      bytes[offset++] = (byte) (rest | 0x80);
      rest >>>= 7;
    }
    bytes[offset++] = (byte) rest;
  }

  private void put(byte[] text, int from) {
    System.arraycopy(text, from, bytes, offset, text.length - from);
    offset += text.length - from;
  }
}
