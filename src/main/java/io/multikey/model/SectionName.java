package io.multikey.model;

/** The name of a namespace of items. */
public record SectionName(String text) {
  private static final int MAX_LENGTH = 256;

  public SectionName {
    if (!isWord(text, MAX_LENGTH)) {
      throw new Refusal(
          ErrorCode.INVALID_SECTION,
          "The section name " + Text.quote(text) + " must match [A-Za-z][A-Za-z0-9._-]{0,255}");
    }
  }

  /** An id made from the name needs no lookup and no counter shared between sections. */
  public long id() {
    return Digest.of(text).getMostSignificantBits();
  }

  /** Whether the text is an ASCII letter followed by letters, digits, '.', '_' and '-'. */
  static boolean isWord(String text, int maxLength) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
      boolean other = (c >= '0' && c <= '9') || c == '.' || c == '_' || c == '-';
      if (!letter && (i == 0 || !other)) {
        return false;
      }
    }
    return !text.isEmpty() && text.length() <= maxLength;
  }

  @Override
  public String toString() {
    return text;
  }
}
