package io.multikey.transfer.read;

import java.util.regex.Pattern;

/** The kinds of file that can be imported. */
public enum Format {
  /** One JSON object after another, usually one to a line. */
  JSONL,
  /** An array of JSON objects. */
  JSON,
  /** Separated by commas, semicolons, tabs or bars. */
  CSV,
  TSV,
  /** A browser's bookmark file. */
  BOOKMARKS,
  /** Pinboard's JSON. */
  PINBOARD,
  /** Pocket's CSV or HTML. */
  POCKET,
  /** A URL on each line. */
  URLS,
  /** A workbook of Excel's. */
  XLSX,
  /** A zip or tar of a Spring Cloud Config repository. */
  SPRING;

  private static final Pattern ARRAY = Pattern.compile("\\s*\\[\\s*(?:[{\\]\\[\"]|[0-9]+\\s*,|$)");
  private static final Pattern OBJECT = Pattern.compile("\\s*\\{");
  private static final Pattern HTML =
      Pattern.compile("(?i)\\s*<(!|\\?|html|meta|title|h1|dl|dt|ul)");

  private static final Pattern COMMENTS = Pattern.compile("(?:\\s*+(?://|#).*+)*+");

  /** Recognises the syntax of text. The program is then told by the columns. */
  static Format of(String head) {
    if (head.isBlank()) {
      throw Upload.unreadable("The file is empty. With curl, send it as --data-binary @FILE");
    }
    String start = withoutComments(head);
    if (ARRAY.matcher(start).lookingAt() && !start.isBlank()) {
      return JSON;
    }
    if (OBJECT.matcher(start).lookingAt()) {
      return JSONL;
    }
    return HTML.matcher(head).lookingAt() ? BOOKMARKS : UrlRows.fits(head) ? URLS : CSV;
  }

  /** From the first line on that is no comment. */
  static String withoutComments(String head) {
    return COMMENTS.matcher(head).replaceFirst("").stripLeading();
  }
}
