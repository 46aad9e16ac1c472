package io.multikey.transfer.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.catalog.values.TempFile;
import io.multikey.model.Bytes;
import io.multikey.model.Limits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A workbook's texts, to which its cells refer by number. They are read as far as they are needed,
 * and wait on the disk, since there may be millions.
 */
final class SharedStrings implements AutoCloseable {
  private static final int PER_PAGE = 64;
  private static final int CACHED_CHARACTERS = 1 << 20;
  static final long MEMORY = 6L * CACHED_CHARACTERS;

  private final @Nullable Xml xml;
  private final TempFile texts = new TempFile();

  /** For each page, where each of its texts begins and where the last ends. */
  private final TempFile offsets = new TempFile();

  private final Map<Long, String> cached = new HashMap<>();
  private long cachedWeight;
  private long count;

  SharedStrings(Archive.@Nullable Contents part) throws IOException {
    xml = part == null ? null : new Xml(part);
  }

  String get(long number) throws IOException {
    while (number >= count) {
      if (!readPage()) {
        throw new IOException("a cell refers to a text that it does not have");
      }
    }
    String text = cached.get(number);
    if (text == null) {
      ByteBuffer bounds = read(offsets, Long.BYTES * (number + number / PER_PAGE), 2 * Long.BYTES);
      text =
          UTF_8
              .decode(
                  read(
                      texts,
                      bounds.getLong(0),
                      (int) (bounds.getLong(Long.BYTES) - bounds.getLong(0))))
              .toString();
      remember(number, text);
    }
    return text;
  }

  @Override
  public void close() throws IOException {
    texts.close();
    offsets.close();
    if (xml != null) {
      xml.close();
    }
  }

  private boolean readPage() throws IOException {
    ByteBuffer starts = ByteBuffer.allocate(Long.BYTES * (PER_PAGE + 1)).putLong(texts.size());
    ByteArrayOutputStream unwritten = new ByteArrayOutputStream();
    long before = count;
    while (xml != null && starts.hasRemaining()) {
      String name = xml.nextWithin(0);
      if (name == null) {
        break;
      }
      if (name.equals("si")) {
        String text = xml.richText();
        remember(count++, text);
        unwritten.writeBytes(text.getBytes(UTF_8));
        starts.putLong(texts.size() + unwritten.size());
        if (unwritten.size() > Limits.CHUNK) {
          flush(unwritten);
        }
      }
    }
    flush(unwritten);
    offsets.append(List.of(new Bytes(starts.array())));
    return count > before;
  }

  private void flush(ByteArrayOutputStream unwritten) {
    texts.append(List.of(new Bytes(unwritten.toByteArray())));
    unwritten.reset();
  }

  private void remember(long number, String text) {
    cachedWeight += text.length() + 32;
    if (cachedWeight > CACHED_CHARACTERS) {
      cached.clear();
      cachedWeight = 0;
    }
    cached.put(number, text);
  }

  private static ByteBuffer read(TempFile file, long position, int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    while (bytes.hasRemaining()) {
      if (file.read(bytes, position + bytes.position()) < 0) {
        throw new java.io.EOFException();
      }
    }
    return bytes.flip();
  }
}
