package io.multikey.transfer.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.model.Refusal;
import io.multikey.model.Text;
import io.multikey.transfer.rows.Findings;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipException;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A file as text. All of it is decoded once before any is used, so a wrong encoding or a damaged
 * archive is refused with nothing imported.
 */
public final class TextFile {
  private static final int HEAD_BYTES = 1 << 17;

  /** A preview sees no more. */
  static final int START_BYTES = 4 << 20;

  private static final char BYTE_ORDER_MARK = 0xFEFF;
  private static final Pattern DECLARED =
      Pattern.compile("(?is)^\\s*<.{0,2000}?<meta[^>]*charset=[\"']?([\\w.:-]+)");

  private final Archive.Contents bytes;
  private final Charset charset;
  private final boolean detected;
  private final @Nullable String damage;

  /** What decoding a file showed. */
  private record Decoded(long bad, long beyondAscii, long firstLine, int firstByte) {}

  private TextFile(
      Archive.Contents bytes, Charset charset, boolean detected, @Nullable String damage) {
    this.bytes = bytes;
    this.charset = charset;
    this.detected = detected;
    this.damage = damage;
  }

  /**
   * Finds the encoding: the one that the bytes mark, else the one given, else the one that an HTML
   * file declares, else UTF-8, else the one code page that fits.
   */
  static TextFile of(Archive.Contents whole, @Nullable String charsetName, boolean startOnly) {
    Charset given = charsetName == null ? null : named(charsetName);
    try {
      Archive.Contents bytes = startOnly ? startOf(whole) : whole;
      byte[] head;
      try (InputStream in = bytes.open()) {
        head = in.readNBytes(HEAD_BYTES);
      }
      refuseBinary(new String(head, 0, Math.min(head.length, 16), ISO_8859_1));
      Charset marked = Text.markedCharset(head);
      Charset charset = marked != null ? marked : given != null ? given : declared(head);
      Decoded decoded = decode(bytes, charset, !startOnly);
      // Text in a code page has few runs of bytes that happen to be UTF-8.
      if (marked == null
          && given == null
          && charset.equals(UTF_8)
          && decoded.bad() > decoded.beyondAscii()) {
        Charset page = CodePages.detect(bytes, where(decoded, UTF_8));
        return new TextFile(bytes, page, true, damageOf(decode(bytes, page, !startOnly), page));
      }
      return new TextFile(bytes, charset, false, damageOf(decoded, charset));
    } catch (EOFException | ZipException e) {
      throw Archive.damaged(e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The text, without a byte-order mark. */
  public BufferedReader open() throws IOException {
    BufferedReader reader =
        new BufferedReader(new InputStreamReader(bytes.open(), charset), 1 << 16);
    do {
      reader.mark(1);
    } while (reader.read() == BYTE_ORDER_MARK);
    reader.reset();
    return reader;
  }

  /** The start of the text. */
  public String head() {
    try (BufferedReader reader = open()) {
      CharBuffer head = CharBuffer.allocate(HEAD_BYTES);
      int read = 0;
      while (read >= 0 && head.hasRemaining()) {
        read = reader.read(head);
      }
      return head.flip().toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Where it has bytes that are not in its encoding; null if it has none. */
  public @Nullable String damage() {
    return damage;
  }

  void describe(Findings findings) {
    findings.charset(charset);
    if (detected) {
      findings.note(
          "The file is not in UTF-8, and was read as "
              + charset.name()
              + ". If that garbles it, name another with charset=");
    }
  }

  /** A client may send only the start, so a gzip that breaks off just ends. */
  private static Archive.Contents startOf(Archive.Contents whole) throws IOException {
    ByteArrayOutputStream start = new ByteArrayOutputStream();
    try (InputStream in =
        BoundedInputStream.builder().setInputStream(whole.open()).setMaxCount(START_BYTES).get()) {
      in.transferTo(start);
    } catch (EOFException e) {
      if (start.size() == 0) {
        throw e;
      }
    }
    byte[] bytes = start.toByteArray();
    return () -> new java.io.ByteArrayInputStream(bytes);
  }

  private static Charset named(String name) {
    try {
      return Charset.forName(name.strip());
    } catch (IllegalArgumentException e) {
      throw Refusal.badRequest(
          "The charset " + Text.quote(name) + " is unknown; try utf-8, windows-1252 or shift_jis");
    }
  }

  private static void refuseBinary(String start) {
    if (start.startsWith("PK\3\4") || start.startsWith("\320\317\021\340")) {
      throw Upload.unreadable(
          "This is a workbook that is old or has a password, or an archive within another. Save the"
              + " sheet as .xlsx or CSV, or unpack the archive");
    }
    if (start.matches("(?s)(\211PNG|\377\330\377|GIF8[79]a|%PDF-).*")) {
      throw Upload.unreadable(
          "This is a picture or a PDF, not a list of items. To store it, PUT it to /values/TAGS");
    }
    if (start.startsWith("mozLz40") || start.startsWith("SQLite format")) {
      throw Upload.unreadable(
          "This is a database or a browser's packed backup. Export the bookmarks to HTML or JSON"
              + " instead");
    }
  }

  private static Charset declared(byte[] head) {
    Matcher meta = DECLARED.matcher(new String(head, ISO_8859_1));
    // A file that can be read this far as ASCII is not in UTF-16, whatever it says.
    if (!meta.find() || meta.group(1).matches("(?i)utf-?(16|32).*|unicode")) {
      return UTF_8;
    }
    // Browsers read both of these as windows-1252.
    return named(meta.group(1).matches("(?i)iso-8859-1|us-ascii") ? "windows-1252" : meta.group(1));
  }

  private static @Nullable String damageOf(Decoded decoded, Charset charset) {
    if (decoded.bad() == 0) {
      return null;
    }
    return decoded.bad() > decoded.beyondAscii()
        ? where(decoded, charset)
            + ". If the file is in another encoding, name that with charset=. Otherwise it is"
            + " damaged or cut off"
        : "The file is "
            + charset.name()
            + " with "
            + (decoded.bad() == 1 ? "a damaged byte" : decoded.bad() + " damaged bytes")
            + ". "
            + where(decoded, charset);
  }

  private static String where(Decoded decoded, Charset charset) {
    return String.format(
        Locale.ROOT,
        "Line %d has the byte 0x%02X, which is not %s there",
        decoded.firstLine(),
        decoded.firstByte(),
        charset.name());
  }

  private static Decoded decode(Archive.Contents file, Charset charset, boolean whole)
      throws IOException {
    CharsetDecoder decoder = charset.newDecoder();
    ByteBuffer bytes = ByteBuffer.allocate(1 << 16);
    CharBuffer text = CharBuffer.allocate(1 << 18);
    long line = 1;
    long bad = 0;
    long beyondAscii = 0;
    long firstLine = 0;
    int firstByte = 0;
    char previous = 0;
    try (ReadableByteChannel in = Channels.newChannel(file.open())) {
      for (boolean more = true; more; bytes.compact()) {
        more = in.read(bytes) >= 0;
        bytes.flip();
        for (CoderResult result = null; result == null || result.isError(); ) {
          result = decoder.decode(bytes, text.clear(), !more && whole);
          for (text.flip(); text.hasRemaining(); ) {
            char c = text.get();
            line += c == '\r' || (c == '\n' && previous != '\r') ? 1 : 0;
            beyondAscii += c >= 0x80 ? 1 : 0;
            previous = c;
          }
          if (result.isError()) {
            firstLine = bad == 0 ? line : firstLine;
            firstByte = bad++ == 0 ? bytes.get(bytes.position()) & 0xFF : firstByte;
            bytes.position(bytes.position() + result.length());
          }
        }
      }
    }
    return new Decoded(bad, beyondAscii, firstLine, firstByte);
  }
}
