package io.multikey.transfer.read;

import io.multikey.model.Text;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The columns that an import understands. Of two with one meaning, the earlier here wins. */
enum Column {
  KEY,
  ID,
  URL,
  TAGS,
  TAG,
  VALUE,
  VALUE_BASE64,
  NAME,
  TITLE,
  DESCRIPTION,
  TYPE,
  CONTENT_TYPE,
  CONTENT_ENCODING,
  SHA256,
  CREATED_AT,
  UPDATED_AT,
  EXPIRES_AT;

  static final String EXPECTED =
      "key, id, url, tags, value, name, title, description, type or contentType";

  private static final Map<String, Column> BY_SPELLING =
      Arrays.stream(values())
          .collect(Collectors.toMap(column -> spelling(column.name()), column -> column));

  static @Nullable Column spelt(String spelling) {
    return BY_SPELLING.get(spelling);
  }

  /** A header without its case, blanks and separators. */
  static String spelling(String header) {
    StringBuilder spelling = new StringBuilder(header.length());
    for (int i = 0; i < header.length(); i++) {
      char c = header.charAt(i);
      if (c != '_' && c != '-' && !Text.isBlank(c) && Character.getType(c) != Character.FORMAT) {
        spelling.append(Character.toLowerCase(c));
      }
    }
    return spelling.toString();
  }
}
