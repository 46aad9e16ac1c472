package io.multikey.syntax;

import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntPredicate;

/** Tags as people type them into one field. */
public final class FreeText {
  /** Where the text outside quotes is cut. */
  public enum Split {
    /** At commas if it has any, otherwise at white space. */
    AUTO,
    /** At white space, commas and semicolons alike. */
    ANY,
    COMMAS,
    SPACES,
    SEMICOLONS,
    BARS
  }

  /** Text in quotes, or between such texts. */
  private record Piece(String text, boolean quoted) {}

  private FreeText() {}

  public static TagList parse(String text) {
    return parse(text, Split.AUTO);
  }

  public static TagList parse(String text, Split split) {
    List<Piece> pieces = pieces(text);
    IntPredicate separator =
        switch (split == Split.AUTO && has(pieces, ",") ? Split.COMMAS : split) {
          case ANY -> FreeText::isSeparator;
          case AUTO, SPACES -> c -> Text.isBlank((char) c);
          case COMMAS -> c -> c == ',' || c == '\n' || c == '\r';
          case SEMICOLONS -> c -> c == ';' || c == '\n' || c == '\r';
          case BARS -> c -> c == '|' || c == '\n' || c == '\r';
        };
    List<Tag> tags = new ArrayList<>();
    String dimension = "";
    for (int i = 0; i < pieces.size(); i++) {
      Piece piece = pieces.get(i);
      if (piece.quoted()) {
        cut(dimension + piece.text(), c -> false, tags);
      } else {
        // In title="Annual report" the quotes hold the value of a dimension, not a tag.
        int start =
            i + 1 < pieces.size()
                ? startOfDimension(piece.text(), separator)
                : piece.text().length();
        cut(piece.text().substring(0, start), separator, tags);
        dimension = piece.text().substring(start);
      }
    }
    return TagList.copyOf(tags);
  }

  /** Whether the mark stands outside quotes. */
  public static boolean has(String text, String mark) {
    return text.contains(mark) && has(pieces(text), mark);
  }

  private static boolean has(List<Piece> pieces, String mark) {
    return pieces.stream().anyMatch(piece -> !piece.quoted() && piece.text().contains(mark));
  }

  /**
   * Prints tags so that they parse back the same under {@code AUTO}, {@code ANY} and {@code
   * SPACES}.
   */
  public static String print(List<Tag> tags) {
    StringJoiner text = new StringJoiner(" ");
    for (Tag tag : tags) {
      boolean plain = tag.name().chars().noneMatch(c -> c == '"' || isSeparator(c));
      text.add(plain ? tag.name() : Quotes.around(tag.name()));
    }
    return text.toString();
  }

  private static boolean isSeparator(int c) {
    return c == ',' || c == ';' || Text.isBlank((char) c);
  }

  private static List<Piece> pieces(String text) {
    List<Piece> pieces = new ArrayList<>();
    int position = 0;
    while (true) {
      int open = text.indexOf('"', position);
      int close = open < 0 ? -1 : Quotes.closing(text, open);
      if (close < 0) {
        pieces.add(new Piece(text.substring(position).replace("\"", ""), false));
        return pieces;
      }
      pieces.add(new Piece(text.substring(position, open), false));
      pieces.add(new Piece(Quotes.between(text, open, close), true));
      position = close + 1;
    }
  }

  /** Where the {@code name=} begins with which the text ends; its length if it ends otherwise. */
  private static int startOfDimension(String text, IntPredicate separator) {
    int start = text.length();
    while (text.endsWith("=") && start > 0 && !separator.test(text.charAt(start - 1))) {
      start--;
    }
    return start;
  }

  private static void cut(String text, IntPredicate separator, List<Tag> tags) {
    int start = 0;
    for (int i = 0; i <= text.length(); i++) {
      if (i == text.length() || separator.test(text.charAt(i))) {
        String name = Text.trim(text.substring(start, i));
        if (!name.isEmpty()) {
          tags.add(new Tag(name));
        }
        start = i + 1;
      }
    }
  }
}
