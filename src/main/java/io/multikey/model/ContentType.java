package io.multikey.model;

import java.util.Locale;

/** The media type of a value. It is kept as sent, and only has to fit an HTTP header. */
public record ContentType(String text) {
  public static final ContentType BYTES = new ContentType("application/octet-stream");
  public static final ContentType TEXT = new ContentType("text/plain; charset=utf-8");

  public ContentType {
    text = text.strip();
    Limits.check("The content type", text.length(), "characters", Limits.TYPE_LENGTH);
    if (text.isEmpty() || !isHeaderText(text)) {
      throw Refusal.badRequest(
          "The content type " + Text.quote(text) + " must be ASCII text, and not empty");
    }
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
