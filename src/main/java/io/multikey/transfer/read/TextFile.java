package io.multikey.transfer.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.multikey.model.Refusal;
import io.multikey.model.Text;
import java.io.BufferedReader;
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
import org.jspecify.annotations.Nullable;

/**
 * An upload as text. The whole file is decoded once before any of it is used, so a wrong encoding
 * or a damaged archive is refused with nothing imported.
 */
public final class TextFile {
  private static final int HEAD_BYTES = 1 << 17;
  private static final char BYTE_ORDER_MARK = 0xFEFF;
  private static final Pattern DECLARED =
      Pattern.compile("(?is)^\\s*<.{0,2000}?<meta[^>]*charset=[\"']?([\\w.:-]+)");

  private final Upload upload;
  private final Charset charset;

  private TextFile(Upload upload, Charset charset) {
    this.upload = upload;
    this.charset = charset;
  }

  /**
   * Finds the encoding: the one that the bytes mark, else the one given, else the one that an HTML
   * file declares, else UTF-8. A legacy code page is never guessed.
   */
  public static TextFile of(Upload upload, @Nullable String charsetName) {
    Charset given = charsetName == null ? null : named(charsetName);
    try (InputStream in = upload.open()) {
      byte[] head = in.readNBytes(HEAD_BYTES);
      refuseBinary(new String(head, 0, Math.min(head.length, 16), ISO_8859_1));
      Charset charset = Text.markedCharset(head);
      TextFile file =
          new TextFile(upload, charset != null ? charset : given != null ? given : declared(head));
      file.verify();
      return file;
    } catch (EOFException | ZipException e) {
      throw Upload.unreadable(
          "The gzip file is cut off or damaged: "
              + requireNonNullElse(e.getMessage(), "it ends too early"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The text, without a byte-order mark. */
  public BufferedReader open() throws IOException {
    BufferedReader reader =
        new BufferedReader(new InputStreamReader(upload.open(), charset), 1 << 16);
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
          "This is a workbook or a ZIP archive. Save the sheet as CSV, or unpack the archive. For a"
              + " Spring Cloud Config repository, add format=spring");
    }
    if (start.matches("(?s)(\211PNG|\377\330\377|GIF8[79]a|%PDF-).*")) {
      throw Upload.unreadable(
          "This is a picture or a PDF, not a list of items. To store it, PUT it to /values/TAGS");
    }
    if (start.startsWith("mozLz40") || start.startsWith("SQLite format")) {
      throw Upload.unreadable(
          "This is a database or a browser's backup. Export the bookmarks to HTML instead");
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

  private void verify() throws IOException {
    CharsetDecoder decoder = charset.newDecoder();
    ByteBuffer bytes = ByteBuffer.allocate(1 << 16);
    CharBuffer text = CharBuffer.allocate(1 << 18);
    long line = 1;
    char previous = 0;
    try (ReadableByteChannel in = Channels.newChannel(upload.open())) {
      boolean more = true;
      while (more) {
        more = in.read(bytes) >= 0;
        CoderResult result = decoder.decode(bytes.flip(), text.clear(), !more);
        for (text.flip(); text.hasRemaining(); ) {
          char c = text.get();
          line += c == '\r' || (c == '\n' && previous != '\r') ? 1 : 0;
          previous = c;
        }
        if (result.isError()) {
          throw Upload.unreadable(
              String.format(
                  Locale.ROOT,
                  "Line %d has the byte 0x%02X, which is not %s there. If the file is in another"
                      + " encoding, name it, as in charset=windows-1252 for Excel in Western Europe"
                      + " and America. Otherwise it is damaged or cut off",
                  line,
                  bytes.get(),
                  charset.name()));
        }
        bytes.compact();
      }
    }
  }
}
