package io.multikey.syntax;

import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Refusal;
import io.multikey.model.Text;

/** Double quotes as in CSV, where a quote inside is written twice. */
final class Quotes {
  private Quotes() {}

  static String around(String text) {
    return '"' + text.replace("\"", "\"\"") + '"';
  }

  /** The position of the quote that closes the one at {@code open}, or -1. */
  static int closing(String text, int open) {
    int quote = text.indexOf('"', open + 1);
    while (quote >= 0 && text.startsWith("\"", quote + 1)) {
      quote = text.indexOf('"', quote + 2);
    }
    return quote;
  }

  static String between(String text, int open, int close) {
    return text.substring(open + 1, close).replace("\"\"", "\"");
  }

  static int skipBlanks(String text, int from) {
    int position = from;
    while (position < text.length() && Text.isBlank(text.charAt(position))) {
      position++;
    }
    return position;
  }

  /** A syntax error. Its position counts code points from 1. */
  static Refusal error(String text, int index, String cause) {
    int position = text.codePointCount(0, index) + 1;
    return new Refusal(
            ErrorCode.SYNTAX, cause + " at position " + position + " of " + Text.quote(text))
        .with(Fact.POSITION, position);
  }
}
