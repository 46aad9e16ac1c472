package io.multikey.syntax;

import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** An address: tags separated by commas, and quoted as in CSV where that is needed. */
public final class AddressSyntax {
  private AddressSyntax() {}

  /** Refuses an empty entry anywhere, so that an unset shell variable cannot widen an address. */
  public static TagList parse(String text) {
    return parse(text, false);
  }

  /** As {@link #parse}, but ignores commas at the end, as multikey-storage does. */
  public static TagList parseLeniently(String text) {
    return parse(text, true);
  }

  public static String print(List<Tag> tags) {
    StringJoiner text = new StringJoiner(",");
    for (Tag tag : tags) {
      String name = tag.name();
      text.add(name.contains(",") || name.startsWith("\"") ? Quotes.around(name) : name);
    }
    return text.toString();
  }

  private static TagList parse(String text, boolean trailingCommas) {
    List<Tag> tags = new ArrayList<>();
    int position = 0;
    while (position <= text.length()) {
      int start = Quotes.skipBlanks(text, position);
      if (start == text.length() || text.charAt(start) == ',') {
        if (trailingCommas && !tags.isEmpty() && onlyCommasFrom(text, start)) {
          break;
        }
        throw Quotes.error(text, start, "The address has an empty entry");
      }
      int end;
      if (text.charAt(start) == '"') {
        end = readQuoted(text, start, tags);
      } else {
        int comma = text.indexOf(',', start);
        end = comma < 0 ? text.length() : comma;
        tags.add(new Tag(text.substring(start, end)));
      }
      position = end + 1;
    }
    return TagList.copyOf(tags);
  }

  private static int readQuoted(String text, int open, List<Tag> tags) {
    int close = Quotes.closing(text, open);
    if (close < 0) {
      throw Quotes.error(text, open, "A quote is never closed");
    }
    int end = Quotes.skipBlanks(text, close + 1);
    if (end < text.length() && text.charAt(end) != ',') {
      throw Quotes.error(text, end, "A comma must follow the closing quote");
    }
    tags.add(new Tag(Quotes.between(text, open, close)));
    return end;
  }

  private static boolean onlyCommasFrom(String text, int start) {
    return text.chars().skip(start).allMatch(c -> c == ',' || Text.isBlank((char) c));
  }
}
