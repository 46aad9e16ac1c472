package io.multikey.ui;

import com.github.difflib.DiffUtils;
import com.github.difflib.algorithm.myers.MyersDiffWithLinearSpace;
import io.multikey.model.Text;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Compares and joins texts by their lines. A browser changes line ends, so those do not count, and
 * a line keeps its own.
 */
public final class TextDiff {
  private static final Pattern AFTER_LINE_END = Pattern.compile("(?<=\n)|(?<=\r)(?!\n)");
  static final int MOST_LINES = 20_000;

  private static final int CONTEXT = 2;
  private static final int SHOWN_LINES = 400;
  private static final int SHOWN_CHARS = 2000;

  /**
   * The time grows with the square of this. More lines than these between the first change and the
   * last count as one change.
   */
  private static final int COMPARED_LINES = 6000;

  /**
   * A line to show.
   *
   * @param kind {@code same}, {@code removed}, {@code added}, or {@code gap} for lines that are
   *     left out
   * @param number in the earlier text if it is removed, and otherwise in the later one
   */
  @RegisterForReflection
  public record Line(String kind, int number, String text) {}

  /** Puts these lines in place of those from {@code from} up to {@code to}. */
  private record Edit(int from, int to, List<String> lines) {}

  private TextDiff() {}

  /**
   * A line takes some hundred bytes while it is compared, and a browser's editor slows down with
   * more.
   */
  static boolean takes(String text) {
    return text.lines().count() <= MOST_LINES;
  }

  /** The changes with a little around each. It is empty if there are none. */
  static List<Line> between(String before, String after) {
    List<String> old = lines(before);
    List<Line> shown = new ArrayList<>();
    int done = 0;
    int shift = 0;
    for (Edit edit : edits(old, lines(after))) {
      addSame(shown, old, done, edit.from(), shift, !shown.isEmpty(), true);
      for (int i = edit.from(); i < edit.to(); i++) {
        shown.add(line("removed", i, old.get(i)));
      }
      for (int i = 0; i < edit.lines().size(); i++) {
        shown.add(line("added", edit.from() + shift + i, edit.lines().get(i)));
      }
      shift += edit.lines().size() - (edit.to() - edit.from());
      done = edit.to();
    }
    addSame(shown, old, done, old.size(), shift, !shown.isEmpty(), false);
    if (shown.size() <= SHOWN_LINES) {
      return shown;
    }
    return Stream.concat(
            shown.stream().limit(SHOWN_LINES),
            Stream.of(new Line("gap", 0, "The rest of the difference is not shown")))
        .toList();
  }

  /**
   * Makes the edits that led from the base to mine in theirs. Returns null if the two have changed
   * lines that touch.
   */
  static @Nullable String join(String base, String mine, String theirs) {
    List<String> common = lines(base);
    List<String> result = new ArrayList<>(lines(theirs));
    List<Edit> others = edits(common, result);
    String lineEnd = theirs.contains("\r\n") ? "\r\n" : "\n";
    List<Edit> own = new ArrayList<>(edits(common, lines(mine)));
    Collections.reverse(own);
    for (Edit edit : own) {
      int shift = 0;
      for (Edit other : others) {
        if (other.to() < edit.from()) {
          shift += other.lines().size() - (other.to() - other.from());
        } else if (other.from() <= edit.to()) {
          return null;
        }
      }
      List<String> place = result.subList(edit.from() + shift, edit.to() + shift);
      place.clear();
      edit.lines().forEach(line -> place.add(Text.unixLines(line).replace("\n", lineEnd)));
    }
    return String.join("", result);
  }

  private static List<Edit> edits(List<String> before, List<String> after) {
    List<String> old = before.stream().map(Text::unixLines).toList();
    List<String> fresh = after.stream().map(Text::unixLines).toList();
    int shorter = Math.min(old.size(), fresh.size());
    int start =
        (int) IntStream.range(0, shorter).takeWhile(i -> old.get(i).equals(fresh.get(i))).count();
    int end =
        (int)
            IntStream.rangeClosed(1, shorter - start)
                .takeWhile(i -> old.get(old.size() - i).equals(fresh.get(fresh.size() - i)))
                .count();
    List<String> source = old.subList(start, old.size() - end);
    List<String> target = fresh.subList(start, fresh.size() - end);
    if (source.size() + target.size() > COMPARED_LINES) {
      return List.of(new Edit(start, start + source.size(), target));
    }
    List<Edit> edits = new ArrayList<>();
    for (var delta : DiffUtils.diff(source, target, new MyersDiffWithLinearSpace<>()).getDeltas()) {
      int from = start + delta.getSource().getPosition();
      List<String> lines = new ArrayList<>(delta.getTarget().getLines());
      int to = from + delta.getSource().size();
      if (!edits.isEmpty() && edits.get(edits.size() - 1).to() == from) {
        Edit touching = edits.remove(edits.size() - 1);
        lines.addAll(0, touching.lines());
        from = touching.from();
      }
      edits.add(new Edit(from, to, lines));
    }
    return edits;
  }

  private static void addSame(
      List<Line> shown,
      List<String> old,
      int from,
      int to,
      int shift,
      boolean afterChange,
      boolean beforeChange) {
    for (int i = from; i < to; i++) {
      if ((afterChange && i < from + CONTEXT) || (beforeChange && i >= to - CONTEXT)) {
        shown.add(line("same", i + shift, old.get(i)));
      } else if (afterChange && beforeChange && i == from + CONTEXT) {
        shown.add(new Line("gap", 0, "…"));
      }
    }
  }

  private static Line line(String kind, int index, String text) {
    return new Line(
        kind, index + 1, Wording.cut(Text.unixLines(text).replace("\n", ""), SHOWN_CHARS));
  }

  private static List<String> lines(String text) {
    return text.isEmpty() ? List.of() : List.of(AFTER_LINE_END.split(text));
  }
}
