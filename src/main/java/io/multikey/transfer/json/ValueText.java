package io.multikey.transfer.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import io.multikey.catalog.values.Pieces;
import io.multikey.catalog.values.ValueReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.util.Base64;
import java.util.List;

/** What {@link JsonBytes} does, for a value that is read in pieces. */
public final class ValueText {
  private static final int DECODED_AT_ONCE = 8192;

  private ValueText() {}

  /** Reads the value up to the first sign that it is not text, and so text twice. */
  public static boolean isText(ValueReader value) {
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer undecoded = ByteBuffer.allocate(DECODED_AT_ONCE);
    CharBuffer text = CharBuffer.allocate(DECODED_AT_ONCE);
    long escaped = 0;
    Pieces all = value.whole();
    for (List<ByteBuffer> pieces = all.next(); !pieces.isEmpty(); pieces = all.next()) {
      for (ByteBuffer piece : pieces) {
        while (piece.hasRemaining()) {
          int length = Math.min(undecoded.remaining(), piece.remaining());
          undecoded.put(piece.slice(piece.position(), length));
          piece.position(piece.position() + length);
          boolean broken = decoder.decode(undecoded.flip(), text.clear(), false).isError();
          String decoded = text.flip().toString();
          if (broken || decoded.indexOf(0) >= 0) {
            return false;
          }
          undecoded.compact();
          escaped += JsonBytes.escapedLength(decoded);
        }
      }
    }
    return undecoded.position() == 0 && JsonBytes.fitsAsText(escaped, value.size());
  }

  public static Pieces base64(Pieces bytes) {
    return new Pieces() {
      private ByteBuffer left = ByteBuffer.allocate(0);

      @Override
      public List<ByteBuffer> next() {
        ByteBuffer text;
        List<ByteBuffer> pieces;
        do {
          pieces = bytes.next();
          ByteBuffer all =
              ByteBuffer.allocate(
                      left.remaining() + pieces.stream().mapToInt(ByteBuffer::remaining).sum())
                  .put(left);
          pieces.forEach(all::put);
          int whole = pieces.isEmpty() ? all.capacity() : all.capacity() / 3 * 3;
          left = all.slice(whole, all.capacity() - whole);
          text = Base64.getEncoder().encode(all.slice(0, whole));
        } while (!text.hasRemaining() && !pieces.isEmpty());
        return text.hasRemaining() ? List.of(text) : List.of();
      }
    };
  }

  /** The field {@code value} or {@code valueBase64}, to follow another field. */
  static Pieces field(ValueReader value) {
    boolean text = isText(value);
    return Pieces.concat(
        List.of(
            () -> Pieces.of(UTF_8.encode(text ? ",\"value\":\"" : ",\"valueBase64\":\"")),
            () -> text ? value.whole().map(ValueText::escaped) : base64(value.whole()),
            () -> Pieces.of(UTF_8.encode("\""))));
  }

  /** Only ASCII is escaped, so a piece may end within a character. */
  private static ByteBuffer escaped(ByteBuffer utf8) {
    ByteArrayOutputStream quoted = new ByteArrayOutputStream(utf8.remaining() + DECODED_AT_ONCE);
    try (JsonGenerator out = Json.MAPPER.createGenerator(quoted)) {
      out.writeUTF8String(utf8.array(), utf8.arrayOffset() + utf8.position(), utf8.remaining());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return ByteBuffer.wrap(quoted.toByteArray(), 1, quoted.size() - 2);
  }
}
