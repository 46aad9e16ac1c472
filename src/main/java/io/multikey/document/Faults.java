package io.multikey.document;

import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Refusal;
import io.multikey.model.Text;

/** The limits of a document, and the words for what is wrong with one. */
final class Faults {
  static final int MAX_DEPTH = 64;
  static final int MAX_NODES = 50_000;
  static final int MAX_CHARACTERS = 2_000_000;

  private Faults() {}

  /** Lines and columns count from 1. */
  static Refusal at(int line, int column, String cause) {
    return new Refusal(ErrorCode.SYNTAX, cause + " (line " + line + ", column " + column + ")")
        .with(Fact.LINE, line)
        .with(Fact.COLUMN, column);
  }

  static Refusal at(String text, int offset, String cause) {
    int line = 1 + (int) text.chars().limit(offset).filter(c -> c == '\n').count();
    return at(line, offset - text.lastIndexOf('\n', offset - 1), cause);
  }

  static String twice(String key) {
    return "the key " + Text.quote(key) + " is twice in one object; keep one of them";
  }

  static String tooDeep() {
    return "it is nested more than " + MAX_DEPTH + " deep";
  }

  static String noObject() {
    return "it must hold keys with their values, as in {\"pool\": 4}, pool: 4 or pool=4";
  }
}
