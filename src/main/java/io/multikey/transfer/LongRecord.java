package io.multikey.transfer;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.multikey.catalog.values.Intake;
import io.multikey.catalog.values.ValueWriter;
import io.multikey.model.Bytes;
import io.multikey.model.Limits;
import io.multikey.model.Value;
import io.multikey.transfer.json.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A line of an export that may hold a large value.
 *
 * @param json the line, with an empty text in place of that value
 * @param value null if the line has no large one after all
 */
record LongRecord(String json, @Nullable Value value) {
  /** A shorter line has no large value, since a character is three bytes at most. */
  static final int SHORTEST = Limits.CHUNK / 3;

  /** More characters than all the other fields of a record can have. */
  static final int START = 2 << 20;

  /** Gives the next characters of the line; none at its end. */
  interface Rest {
    String next() throws IOException;
  }

  /**
   * Stores the value as it is read. Jackson cannot do that for text, so it only finds the field.
   */
  static LongRecord read(String start, Rest rest, Intake intake) throws IOException {
    try (JsonParser parser = Json.MAPPER.createParser(start)) {
      parser.nextToken();
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        String field = parser.currentName();
        if (parser.nextToken() == JsonToken.VALUE_STRING
            && (field.equals("value") || field.equals("valueBase64"))) {
          int from = (int) parser.currentTokenLocation().getCharOffset() + 1;
          return new Decoder(!field.equals("value"), intake)
              .read(start.substring(0, from), start.substring(from), rest);
        }
        parser.skipChildren();
      }
    }
    return new LongRecord(start + tail(rest), null);
  }

  private static String tail(Rest rest) throws IOException {
    String tail = rest.next();
    if (!rest.next().isEmpty()) {
      throw new JsonParseException("it is too long");
    }
    return tail;
  }

  private static final class Decoder {
    private static final Pattern HIGH_SURROGATE = Pattern.compile("\\\\u[dD][89abAB]");

    private final boolean base64;
    private final ValueWriter writer;
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    /** The text as it stood, for as long as the value is small. */
    private @Nullable StringBuilder small = new StringBuilder();

    private String undecoded = "";

    Decoder(boolean base64, Intake intake) {
      this.base64 = base64;
      this.writer = intake.writer();
    }

    LongRecord read(String before, String first, Rest rest) throws IOException {
      String raw = first;
      int end = wholeCharacters(raw);
      while (end == raw.length() || raw.charAt(end) != '"') {
        decode(raw.substring(0, end), false);
        String more = rest.next();
        if (more.isEmpty()) {
          throw new JsonParseException("it ends within its value");
        }
        raw = raw.substring(end) + more;
        end = wholeCharacters(raw);
      }
      decode(raw.substring(0, end), true);
      String after = raw.substring(end) + tail(rest);
      return small != null
          ? new LongRecord(before + small + after, null)
          : new LongRecord(before + after, writer.finish());
    }

    private void decode(String raw, boolean last) {
      String text =
          undecoded
              + (raw.indexOf('\\') < 0 ? raw : Json.parse("The value", '"' + raw + '"').asText());
      int whole = base64 && !last ? text.length() / 4 * 4 : text.length();
      undecoded = text.substring(whole);
      bytes.writeBytes(
          (base64 ? Bytes.fromBase64("The value", text.substring(0, whole)) : Bytes.utf8(text))
              .array());
      small = small == null || bytes.size() > Limits.CHUNK ? null : small.append(raw);
      if (small == null && (last || bytes.size() >= 4 * Limits.CHUNK)) {
        ByteBuffer all = ByteBuffer.wrap(bytes.toByteArray());
        int chunks = last ? all.limit() : all.limit() / Limits.CHUNK * Limits.CHUNK;
        writer.write(all.slice(0, chunks));
        bytes.reset();
        bytes.write(all.array(), chunks, all.limit() - chunks);
      }
    }

    /** Where the closing quote is, or else the last place that is not within an escape. */
    private static int wholeCharacters(String raw) {
      int at = 0;
      while (at < raw.length() && raw.charAt(at) != '"') {
        int length =
            raw.charAt(at) != '\\'
                ? 1
                : !raw.startsWith("u", at + 1)
                    ? 2
                    : HIGH_SURROGATE.matcher(raw).region(at, raw.length()).lookingAt() ? 12 : 6;
        if (at + length > raw.length()) {
          break;
        }
        at += length;
      }
      return at;
    }
  }
}
