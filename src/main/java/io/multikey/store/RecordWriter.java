package io.multikey.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.model.Bytes;
import io.multikey.model.Note;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Writes fields: a number as a varint, and bytes after their length plus one, with 0 for null. */
final class RecordWriter {
  private ByteBuffer buffer;

  RecordWriter() {
    this(256);
  }

  RecordWriter(int expectedBytes) {
    buffer = ByteBuffer.allocate(expectedBytes);
  }

  RecordWriter number(long value) {
    reserve(10);
    long rest = value;
    while ((rest & ~0x7FL) != 0) {
      buffer.put((byte) (rest | 0x80));
      rest >>>= 7;
    }
    buffer.put((byte) rest);
    return this;
  }

  RecordWriter number(RecordKind kind) {
    return number(kind.code);
  }

  RecordWriter flag(boolean flag) {
    return number(flag ? 1 : 0);
  }

  RecordWriter time(Instant time) {
    return number(time.toEpochMilli());
  }

  RecordWriter note(Note note) {
    return text(note.by()).text(note.message());
  }

  RecordWriter bytes(@Nullable Bytes bytes) {
    return bytes == null ? number(0) : array(bytes.array());
  }

  RecordWriter text(@Nullable String text) {
    return text == null ? number(0) : array(text.getBytes(UTF_8));
  }

  RecordWriter tag(@Nullable Tag tag) {
    return text(tag == null ? null : tag.name());
  }

  RecordWriter tags(TagList tags) {
    number(tags.size());
    tags.forEach(this::tag);
    return this;
  }

  byte[] toBytes() {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  private RecordWriter array(byte[] array) {
    number(array.length + 1L);
    reserve(array.length);
    buffer.put(array);
    return this;
  }

  private void reserve(int bytes) {
    if (buffer.remaining() < bytes) {
      buffer = ByteBuffer.allocate(2 * buffer.capacity() + bytes).put(buffer.flip());
    }
  }
}
