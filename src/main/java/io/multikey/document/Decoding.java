package io.multikey.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.multikey.model.Bytes;
import io.multikey.model.ContentType;
import io.multikey.model.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Turns a value into text with line feeds, however it was saved. */
final class Decoding {
  private static final Pattern CHARSET = Pattern.compile("(?i);\\s*charset=\"?([^\";\\s]+)");
  private static final Pattern BINARY = Pattern.compile("[\\x00-\\x08\\x0E-\\x1A\\x1C-\\x1F]");

  private Decoding() {}

  /**
   * By its mark, else by its content type, else as UTF-8, and failing that as Western text, which
   * properties long were.
   */
  static String text(Bytes value, ContentType type) {
    byte[] bytes = unpacked(value.array(), type.encoding());
    Charset marked = Text.markedCharset(bytes);
    Matcher stated = CHARSET.matcher(type.text());
    Charset known = marked != null ? marked : stated.find() ? named(stated.group(1)) : null;
    CharBuffer decoded = CharBuffer.allocate(2 * bytes.length + 2);
    boolean broken =
        requireNonNullElse(known, UTF_8)
            .newDecoder()
            .decode(ByteBuffer.wrap(bytes), decoded, true)
            .isError();
    String text =
        broken && known == null
            ? new String(bytes, named("windows-1252"))
            : decoded.flip().toString();
    text = Text.unixLines(text.startsWith("\uFEFF") ? text.substring(1) : text);
    Matcher binary = BINARY.matcher(text);
    if (binary.find()) {
      throw Faults.at(text, binary.start(), "it is not text");
    }
    if (broken && known != null) {
      throw Faults.at(
          text,
          text.length(),
          "it is not in " + known.name() + "; name its charset in the content type");
    }
    return text;
  }

  private static Charset named(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw Faults.at(1, 1, "its charset " + Text.quote(name) + " is unknown");
    }
  }

  private static byte[] unpacked(byte[] bytes, @Nullable String encoding) {
    if (encoding == null) {
      return bytes;
    }
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
      byte[] plain = in.readNBytes(Document.MAX_BYTES + 1);
      Document.checkSize(plain.length);
      return plain;
    } catch (IOException e) {
      throw Faults.at(
          1,
          1,
          "it has the content encoding "
              + Text.quote(encoding)
              + ", and only whole gzip is unpacked");
    }
  }
}
