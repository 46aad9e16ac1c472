package io.multikey.transfer.read;

import io.multikey.model.Text;
import java.io.IOException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The tags of an HTML file in turn, and the text after one as it is written. It builds no tree. */
final class HtmlTags {
  private static final int LONGEST_NAME = 12;

  private final RowLimit text;
  private final char[] buffer = new char[8192];
  private int position;
  private int end;
  private long line = 1;
  private int previous;

  /** The name of a tag that ended a text, and comes next. */
  private @Nullable String ahead;

  private String attributes = "";

  HtmlTags(RowLimit text) {

    this.text = text;
  }

  long line() {
    return line;
  }

  /** Of the latest tag, as they are written. */
  String attributes() {
    return attributes;
  }

  /**
   * The next tag's name in lower case, with a slash if it closes; null at the end. Comments,
   * scripts and styles are passed over.
   */
  @Nullable String next() throws IOException {
    while (ahead == null) {
      text.nextRow();
      int c = read();
      if (c < 0) {
        return null;
      }
      String name = c == '<' ? Text.lower(name()) : "";
      if (name.startsWith("!--") || name.equals("script") || name.equals("style")) {
        skipPast(name.startsWith("!") ? "-->" : "</" + name, name);
      } else if (!name.isEmpty()) {
        ahead = name;
      }
    }
    String name = ahead;
    ahead = null;
    attributes = rest();
    return name;
  }

  /** Up to a tag with such a name. */
  String textUntil(Predicate<String> ends) throws IOException {
    StringBuilder out = new StringBuilder();
    for (int c = read(); c >= 0; c = read()) {
      String name = c == '<' ? name() : "";
      if (c == '<' && ends.test(Text.lower(name))) {
        ahead = Text.lower(name);
        break;
      }
      out.append((char) c).append(name);
    }
    return out.toString();
  }

  private String name() throws IOException {
    StringBuilder name = new StringBuilder();
    for (int c = peek();
        name.length() < LONGEST_NAME
            && (Character.isLetterOrDigit(c)
                || c == '-'
                || (name.isEmpty() && (c == '/' || c == '!')));
        c = peek()) {
      name.append((char) read());
    }
    return name.toString();
  }

  /** Up to the tag's end. A quote counts only where a value begins. */
  private String rest() throws IOException {
    StringBuilder out = new StringBuilder();
    int quote = 0;
    int last = 0;
    for (int c = read(); c >= 0 && (c != '>' || quote != 0); c = read()) {
      quote =
          quote == 0 ? (last == '=' && (c == '"' || c == '\'') ? c : 0) : c == quote ? 0 : quote;
      last = c > ' ' ? c : last;
      out.append((char) c);
    }
    return out.toString();
  }

  private void skipPast(String mark, String start) throws IOException {
    StringBuilder tail = new StringBuilder(start.substring(Math.max(0, start.length() - 2)));
    for (int c = read(); c >= 0; c = read()) {
      text.nextRow();
      tail.append(Character.toLowerCase((char) c))
          .delete(0, Math.max(0, tail.length() - mark.length()));
      if (mark.contentEquals(tail)) {
        return;
      }
    }
  }

  private int peek() throws IOException {
    if (position == end) {
      position = 0;
      end = Math.max(0, text.read(buffer));
    }
    return position < end ? buffer[position] : -1;
  }

  private int read() throws IOException {
    int c = peek();
    position += c < 0 ? 0 : 1;
    line += c == '\r' || (c == '\n' && previous != '\r') ? 1 : 0;
    previous = c;
    return c;
  }
}
