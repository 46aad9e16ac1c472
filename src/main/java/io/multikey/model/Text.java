package io.multikey.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rules for text that every engine can store and that sorts alike on all of them. */
public final class Text {
  private static final int QUOTED_LENGTH = 60;

  /** One character is composed of four at most, each of up to two UTF-16 units. */
  private static final int MOST_UNITS_COMPOSED = 8;

  private Text() {}

  /** Unicode white space, no-break spaces included. */
  public static boolean isBlank(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c);
  }

  public static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isBlank(text.charAt(start))) {
      start++;
    }
    while (start < end && isBlank(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  /** The text, or null if it is blank, as an untouched field of a form is. */
  public static @Nullable String filled(@Nullable String text) {
    return text == null || trim(text).isEmpty() ? null : text;
  }

  /**
   * Normalisation form C of text that may then have {@code limit} characters. What is too long to
   * get there is refused first, since sorting combining marks takes quadratic time.
   */
  public static String compose(String what, String text, int limit) {
    if (text.length() > limit * MOST_UNITS_COMPOSED) {
      Limits.check(what + " " + quote(text), length(text), "characters", limit);
    }
    return compose(text);
  }

  private static String compose(String text) {
    for (int i = 0; i < text.length(); i++) {
      // Nothing below the first combining mark can change.
      if (text.charAt(i) >= 0x300) {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
      }
    }
    return text;
  }

  public static String lower(String text) {
    return compose(text.toLowerCase(Locale.ROOT));
  }

  /**
   * The ways in which lowered text can begin with this. A sigma at its end has one form if the word
   * ends there, and another if it goes on.
   */
  public static List<String> lowerStarts(String prefix) {
    String goingOn = lower(prefix + "a");
    return Stream.of(lower(prefix), goingOn.substring(0, goingOn.length() - 1)).distinct().toList();
  }

  /** Lower case in which both forms of sigma are one, for finding text inside other text. */
  static String searchable(String text) {
    return lower(text).replace('\u03C2', '\u03C3');
  }

  /** Code point order. It is the order of UTF-8 bytes, and so of a database's binary collation. */
  public static int compare(String a, String b) {
    int shared = Math.min(a.length(), b.length());
    for (int i = 0; i < shared; i++) {
      if (a.charAt(i) != b.charAt(i)) {
        return Integer.compare(a.codePointAt(i), b.codePointAt(i));
      }
    }
    return a.length() - b.length();
  }

  /** The text with a line feed for each kind of line end. */
  public static String unixLines(String text) {
    return text.replace("\r\n", "\n").replace('\r', '\n');
  }

  public static int length(String text) {
    return text.codePointCount(0, text.length());
  }

  static int utf8Length(@Nullable String text) {
    int length = 0;
    for (int i = 0; text != null && i < text.length(); i++) {
      char c = text.charAt(i);
      length += c < 0x80 ? 1 : c < 0x800 || Character.isSurrogate(c) ? 2 : 3;
    }
    return length;
  }

  /** The text in quotes for a message: shortened, and with unprintable characters spelt out. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("'");
    text.codePoints()
        .limit(QUOTED_LENGTH)
        .forEach(
            c -> {
              if (Character.isISOControl(c) || isHalfPair(c)) {
                quoted.append(String.format(Locale.ROOT, "<U+%04X>", c));
              } else {
                quoted.appendCodePoint(c);
              }
            });
    return quoted.append(length(text) > QUOTED_LENGTH ? "...'" : "'").toString();
  }

  /** Refuses text that is too long, or has control characters or broken Unicode. */
  public static void checkLine(String what, String text, int limit, ErrorCode code) {
    check(what, text, limit, code, false);
  }

  /** As {@link #checkLine}, but of the control characters only NUL is refused. */
  public static void checkProse(String what, String text, int limit) {
    check(what, text, limit, ErrorCode.BAD_REQUEST, true);
  }

  /** The bytes as text, or null if they are not UTF-8. */
  public static @Nullable String decode(byte[] bytes) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return null;
    }
  }

  /**
   * The encoding that the start of some text shows: by the byte-order mark, or by the zero bytes
   * around a first character in ASCII.
   */
  public static @Nullable Charset markedCharset(byte[] head) {
    String start = HexFormat.of().formatHex(head, 0, Math.min(head.length, 4));
    if (start.startsWith("efbbbf")) {
      return UTF_8;
    }
    if (start.matches("fffe0000|..000000")) {
      return Charset.forName("UTF-32LE");
    }
    if (start.matches("0000feff|000000..")) {
      return Charset.forName("UTF-32BE");
    }
    if (start.matches("fffe.*|..00..00")) {
      return StandardCharsets.UTF_16LE;
    }
    return start.matches("feff.*|00..00..") ? StandardCharsets.UTF_16BE : null;
  }

  public static boolean isUnicode(String text) {
    return text.codePoints().noneMatch(Text::isHalfPair);
  }

  /** The text as UTF-8; refused if it is broken Unicode, which the JDK would turn into '?'. */
  public static byte[] encode(String what, String text) {
    if (!isUnicode(text)) {
      throw Refusal.badRequest(what + " has half of a surrogate pair, which is not Unicode text");
    }
    return text.getBytes(UTF_8);
  }

  private static void check(String what, String text, int limit, ErrorCode code, boolean prose) {
    if (text.length() > limit) {
      Limits.check(what + " " + quote(text), length(text), "characters", limit);
    }
    int i = 0;
    while (i < text.length()) {
      int c = text.codePointAt(i);
      if (prose ? c == 0 : Character.isISOControl(c)) {
        throw new Refusal(code, what + " " + quote(text) + " has a control character");
      }
      if (isHalfPair(c)) {
        throw new Refusal(code, what + " " + quote(text) + " has half of a surrogate pair");
      }
      i += Character.charCount(c);
    }
  }

  /** Refuses what cannot be a segment of a path. */
  static void checkSegment(String what, String text, int limit, ErrorCode code) {
    if (text.isEmpty()) {
      throw new Refusal(code, what + " is empty");
    }
    if (text.equals(".") || text.equals("..")) {
      throw new Refusal(code, what + " may not be '.' or '..', which a URL cannot hold");
    }
    checkLine(what, text, limit, code);
  }

  private static boolean isHalfPair(int c) {
    return c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE;
  }
}
