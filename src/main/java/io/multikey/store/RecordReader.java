package io.multikey.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.checkIndex;
import static java.util.Objects.requireNonNull;

import io.multikey.model.Bytes;
import io.multikey.model.Note;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads what {@link RecordWriter} wrote. */
final class RecordReader {
  private final byte[] bytes;
  private int offset;

  RecordReader(byte[] bytes) {
    this.bytes = bytes;
  }

  long number() {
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

  int integer() {
    return Math.toIntExact(number());
  }

  boolean flag() {
    return number() == 1;
  }

  Instant time() {
    return Instant.ofEpochMilli(number());
  }

  Note note() {
    return new Note(optionalText(), optionalText());
  }

  RecordKind kind() {
    return RecordKind.of(integer());
  }

  @Nullable Bytes optionalBytes() {
    int length = integer() - 1;
    if (length < 0) {
      return null;
    }
    offset += length;
    checkIndex(offset - 1, bytes.length);
    return new Bytes(Arrays.copyOfRange(bytes, offset - length, offset));
  }

  @Nullable String optionalText() {
    int length = integer() - 1;
    if (length < 0) {
      return null;
    }
    offset += length;
    return new String(bytes, offset - length, length, UTF_8);
  }

  String text() {
    return requireNonNull(optionalText());
  }

  @Nullable Tag optionalTag() {
    String name = optionalText();
    return name == null ? null : new Tag(name);
  }

  TagList tags() {
    Tag[] tags = new Tag[count()];
    for (int i = 0; i < tags.length; i++) {
      tags[i] = new Tag(text());
    }
    return TagList.ofDistinct(tags);
  }

  /** What {@link #tags} reads, as UTF-8 with one tag to a line. */
  Bytes tagLines() {
    int count = count();
    int first = offset;
    int size = Math.max(0, count - 1);
    for (int i = 0; i < count; i++) {
      int length = count() - 1;
      size += length;
      offset += length;
    }
    offset = first;
    byte[] lines = new byte[size];
    int end = 0;
    for (int i = 0; i < count; i++) {
      if (i > 0) {
        lines[end++] = '\n';
      }
      int length = integer() - 1;
      System.arraycopy(bytes, offset, lines, end, length);
      offset += length;
      end += length;
    }
    return new Bytes(lines);
  }

  /**
   * A number of things that follow, or their length plus one. A damaged one must not claim the
   * heap.
   */
  private int count() {
    return checkIndex(integer(), bytes.length - offset + 2);
  }
}
