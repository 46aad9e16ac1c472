package io.multikey.store.postgres.entity;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.model.Bytes;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** PostgreSQL's binary form of {@code text[]}. */
final class BinaryTextArray {
  private static final int HEADER_BYTES = 20;
  private static final int LENGTH_OFFSET = 12;
  private static final int TEXT_OID = 25;

  private BinaryTextArray() {}

  static byte[] of(String[] texts) {
    byte[][] elements = new byte[texts.length][];
    int size = HEADER_BYTES;
    for (int i = 0; i < texts.length; i++) {
      elements[i] = texts[i].getBytes(UTF_8);
      size += Integer.BYTES + elements[i].length;
    }
    // One dimension, no nulls, the element type, the length and the lower bound.
    ByteBuffer out = ByteBuffer.allocate(size);
    out.putInt(1).putInt(0).putInt(TEXT_OID).putInt(texts.length).putInt(1);
    for (byte[] element : elements) {
      out.putInt(element.length).put(element);
    }
    return out.array();
  }

  static String[] texts(byte[] array) {
    if (array.length <= HEADER_BYTES) {
      return new String[0];
    }
    ByteBuffer in = ByteBuffer.wrap(array);
    String[] texts = new String[in.getInt(LENGTH_OFFSET)];
    for (int i = 0, from = HEADER_BYTES; i < texts.length; i++) {
      int length = in.getInt(from);
      texts[i] = new String(array, from + Integer.BYTES, length, UTF_8);
      from += Integer.BYTES + length;
    }
    return texts;
  }

  /** The elements, one to a line. Sending them costs the server half of what joining them does. */
  static Bytes lines(byte[] array) {
    ByteBuffer in = ByteBuffer.wrap(array);
    if (array.length <= HEADER_BYTES) {
      return Bytes.EMPTY;
    }
    int end = 0;
    for (int from = HEADER_BYTES; from < array.length; ) {
      int length = in.getInt(from);
      System.arraycopy(array, from + Integer.BYTES, array, end, length);
      array[end + length] = '\n';
      end += length + 1;
      from += Integer.BYTES + length;
    }
    return new Bytes(Arrays.copyOf(array, end - 1));
  }
}
