package io.multikey.syntax;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import io.multikey.model.Text;
import java.io.ByteArrayOutputStream;
import java.util.HexFormat;

/** Text in a URL. Decoding is strict: a broken escape or broken UTF-8 is refused, not replaced. */
public final class PercentEncoding {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private PercentEncoding() {}

  /** Decodes one path segment, whose characters are the bytes that the client sent. */
  public static String decode(String raw) {
    int plain = 0;
    while (plain < raw.length() && raw.charAt(plain) != '%' && raw.charAt(plain) < 0x80) {
      plain++;
    }
    return plain == raw.length() ? raw : unescape(raw);
  }

  /** Encodes a path segment. Commas and the like stay readable. */
  public static String encode(String text) {
    StringBuilder encoded = new StringBuilder(text.length());
    for (byte b : text.getBytes(UTF_8)) {
      if (b > 0 && (Character.isLetterOrDigit(b) || "-._~,=:@".indexOf(b) >= 0)) {
        encoded.append((char) b);
      } else {
        encoded.append('%').append(HEX.toHexDigits(b));
      }
    }
    return encoded.toString();
  }

  /** Escapes each ';' and each byte beyond ASCII in a path as it was sent, and nothing else. */
  public static String escapeStrays(String raw) {
    int plain = 0;
    while (plain < raw.length() && raw.charAt(plain) != ';' && raw.charAt(plain) < 0x80) {
      plain++;
    }
    if (plain == raw.length()) {
      return raw;
    }
    StringBuilder escaped = new StringBuilder();
    for (byte b : asSent(raw)) {
      escaped.append(b < 0 || b == ';' ? "%" + HEX.toHexDigits(b) : Character.toString(b));
    }
    return escaped.toString();
  }

  private static byte[] asSent(String raw) {
    return raw.getBytes(raw.chars().allMatch(c -> c <= 0xFF) ? ISO_8859_1 : UTF_8);
  }

  private static String unescape(String raw) {
    byte[] sent = asSent(raw);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(sent.length);
    int i = 0;
    while (i < sent.length) {
      if (sent[i] != '%') {
        bytes.write(sent[i++]);
      } else if (i + 2 < sent.length
          && HexFormat.isHexDigit(sent[i + 1])
          && HexFormat.isHexDigit(sent[i + 2])) {
        bytes.write(HexFormat.fromHexDigit(sent[i + 1]) << 4 | HexFormat.fromHexDigit(sent[i + 2]));
        i += 3;
      } else {
        throw new Refusal(
            ErrorCode.SYNTAX,
            "In " + Text.quote(raw) + ", two hex digits must follow '%'; write %25 for a '%'");
      }
    }
    String text = Text.decode(bytes.toByteArray());
    if (text == null) {
      throw new Refusal(ErrorCode.SYNTAX, Text.quote(raw) + " is not percent-encoded UTF-8");
    }
    return text;
  }
}
