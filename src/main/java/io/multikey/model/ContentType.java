package io.multikey.model;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How to read the bytes of a value. Both parts are kept as sent, and only have to fit an HTTP
 * header.
 *
 * @param text the media type
 * @param encoding such as {@code gzip}; null for none
 */
public record ContentType(String text, @Nullable String encoding) {
  public static final ContentType BYTES = new ContentType("application/octet-stream");
  public static final ContentType TEXT = new ContentType("text/plain; charset=utf-8");

  public ContentType {
    text = checked("The content type", text);
    encoding =
        encoding == null || encoding.isBlank() || encoding.strip().equalsIgnoreCase("identity")
            ? null
            : checked("The content encoding", encoding);
  }

  public ContentType(String text) {
    this(text, null);
  }

  public ContentType encoded(@Nullable String newEncoding) {
    return new ContentType(text, newEncoding);
  }

  /** The type without parameters, in lower case. The content type filter compares this. */
  public String essence() {
    int semicolon = text.indexOf(';');
    return (semicolon < 0 ? text : text.substring(0, semicolon)).strip().toLowerCase(Locale.ROOT);
  }

  @Override
  public String toString() {
    return text;
  }

  private static String checked(String what, String sent) {
    String text = sent.strip();
    Limits.check(what, text.length(), "characters", Limits.TYPE_LENGTH);
    if (text.isEmpty() || !isHeaderText(text)) {
      throw Refusal.badRequest(
          what + " " + Text.quote(text) + " must be ASCII text, and not empty");
    }
    return text;
  }

  private static boolean isHeaderText(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if ((c < ' ' && c != '\t') || c > '~') {
        return false;
      }
    }
    return true;
  }
}
