package io.multikey.transfer.read;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.multikey.model.Refusal;
import io.multikey.model.Text;
import io.multikey.transfer.rows.Choices;
import io.multikey.transfer.rows.Field;
import io.multikey.transfer.rows.KnownPrograms;
import io.multikey.transfer.rows.Origin;
import io.multikey.transfer.rows.OwnCsv;
import io.multikey.transfer.rows.Program;
import io.multikey.transfer.rows.RowSink;
import io.multikey.transfer.rows.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a CSV file or a sheet: finds the header among them, and keeps titles, units and
 * totals from becoming items.
 */
final class Grid {
  static final int LINES_ABOVE_HEADER = 50;

  private static final Pattern UNIT =
      Pattern.compile(
          "(?i)[^\\p{L}\\p{N}]{1,8}|\\(\\p{L}[^)]{0,15}\\)|\\[\\p{L}[^\\]]{0,15}]|[kmc]?[gm]|m?s|h|min|eur|usd|gbp|chf|pcs|°[cf]|[kmg]i?b|units?");
  private static final Pattern TOTAL =
      Pattern.compile(
          "(?i)(grand |sub-?)?(totals?|sum|summe|gesamt|totale|totaal|somme|suma)\\b.{0,20}");
  private static final Pattern NUMBER = Pattern.compile("-?[0-9]{1,15}([.,][0-9]{1,15})?");

  /**
   * The line that names the columns.
   *
   * @param index among the lines that are not empty; -1 if the user has given the columns by their
   *     places
   */
  record Header(int index, List<String> names, int fit) {}

  private final Header header;
  private final Reading reading;
  private final Table table;
  private final boolean own;
  private final boolean homemade;
  private final List<String> names;

  /** Of each column, while it holds only numbers. */
  private final double[] sums;

  private long lines;
  private @Nullable String lone;
  private int widest;

  Grid(Header header, Origin.Cells cells, @Nullable Program program, Reading reading) {
    this.header = header;
    this.reading = reading;
    this.own = OwnCsv.isOwn(header.names());
    this.homemade = !own && program == null && KnownPrograms.ofRows(header.names(), null).isEmpty();
    this.table = reading.table(new Origin(own ? Origin.Cells.OWN : cells, program, null));
    this.names = header.names();
    this.sums = new double[names.size()];
    table.expect(names);
  }

  /**
   * The line whose cells mean most as names; null if there is none. For a preview, the first of the
   * fullest will do.
   */
  static @Nullable Header headerAmong(List<List<String>> lines, Reading reading) {
    List<Field> asked = reading.choices.columns();
    if (!asked.isEmpty() && asked.stream().allMatch(field -> field.name().matches("@[0-9]+"))) {
      int width = lines.stream().mapToInt(List::size).max().orElse(0);
      return new Header(
          -1,
          IntStream.rangeClosed(1, width).mapToObj(number -> "@" + number).toList(),
          // With the right separator, the lines are all as wide.
          Choices.ASKED_FOR
              + (width == 1
                  ? 0
                  : (int) lines.stream().filter(line -> line.size() == width).count()));
    }
    Header best = null;
    for (int i = 0; i < lines.size(); i++) {
      int fit = reading.choices.fitOf(lines.get(i));
      best = fit > (best == null ? 0 : best.fit()) ? new Header(i, lines.get(i), fit) : best;
    }
    // One known word deep in a file without a header, such as the tag "type", is no header.
    int above = best == null || filled(best.names()) < 3 ? 1 : filled(best.names()) - 1;
    if (best != null
        && (best.fit() > 3
            || lines.stream().limit(best.index()).allMatch(line -> filled(line) <= above))) {
      return best;
    }
    return reading.preview
        ? IntStream.range(0, lines.size())
            .boxed()
            .max(Comparator.comparingInt(i -> filled(lines.get(i))))
            .map(i -> new Header(i, lines.get(i), 0))
            .orElse(null)
        : null;
  }

  static Refusal noHeader(String what, String start) {
    return Upload.unreadable(
        what
            + " has no header row with a column that is known. "
            + Table.ADVICE
            + ". Without a header, give their places, as in columns=@1:name,@2:tags. It starts with"
            + " "
            + Text.quote(start.strip()));
  }

  /** Blank, or the end-of-file mark of DOS. */
  static boolean isEmpty(String cell) {
    return Text.trim(cell).isEmpty() || cell.equals("\u001A");
  }

  static int filled(List<String> cells) {
    int filled = 0;
    for (String cell : cells) {
      filled += isEmpty(cell) ? 0 : 1;
    }
    return filled;
  }

  /** Whether no program is known to write it, so that anything may be in it. */
  boolean isHomemade() {
    return homemade;
  }

  /** Takes each line from the first on. */
  void take(long line, List<String> cells) {
    int filled = filled(cells);
    long index = filled == 0 ? -1 : lines++;
    if (index < 0 || index == header.index()) {
      return;
    }
    if (index < header.index()) {
      reading.findings.note(
          "Line " + line + " is above the header and was not imported: " + quoted(cells));
    } else if (names.size() > 1 && repeatsHeader(cells)) {
      reading.findings.note(
          "repeated headers", () -> "Line " + line + " repeats the header and was not imported");
    } else {
      RowSink.Place place = reading.nextRow(line);
      String objection =
          homemade && names.size() > 1 ? objection(place, cells, index - header.index() - 1) : null;
      lone =
          filled == 1 && widest > 2 && homemade
              ? place
                  + " is the last and has only one cell, so it may be a footer: "
                  + quoted(cells)
              : null;
      widest = Math.max(widest, filled);
      if (objection != null) {
        reading.sink.skip(place, objection + ": " + quoted(cells));
      } else if (cells.size() == 1 && names.size() > 1) {
        lone = null;
        reading.sink.failed(
            place,
            "The row has one cell and the header has "
                + names.size()
                + ", so it is taken for a footer: "
                + quoted(cells));
      } else if (cells.size() > names.size()
          && filled(cells.subList(names.size(), cells.size())) > 0) {
        reading.sink.failed(
            place,
            "The row has "
                + cells.size()
                + " cells and the header has "
                + names.size()
                + ". Put a cell that holds the separator in double quotes");
      } else {
        table.add(place, names, nodes(cells));
      }
    }
  }

  void finish() {
    table.finish();
    if (lone != null) {
      reading.findings.note(lone);
    }
  }

  private List<JsonNode> nodes(List<String> cells) {
    List<JsonNode> nodes = new ArrayList<>(names.size());
    for (int i = 0; i < Math.min(cells.size(), names.size()); i++) {
      nodes.add(TextNode.valueOf(own ? OwnCsv.unguard(cells.get(i)) : cells.get(i)));
    }
    return nodes;
  }

  /** Why the row is no item. One that may be none is kept, with a note. */
  private @Nullable String objection(RowSink.Place place, List<String> cells, long rowsBefore) {
    String first = Text.trim(cells.get(0));
    if (rowsBefore == 0
        && !first.matches("[\\p{L}\\p{N}].*")
        && cells.stream()
            .allMatch(cell -> isEmpty(cell) || UNIT.matcher(Text.trim(cell)).matches())) {
      return "it is taken for a row of units";
    }
    String label = first.isEmpty() ? Text.trim(cells.get(cells.size() > 1 ? 1 : 0)) : first;
    if (rowsBefore > 0
        && !label.isEmpty()
        && "tsgTSG".indexOf(label.charAt(0)) >= 0
        && TOTAL.matcher(label).matches()
        && cells.stream()
                .filter(cell -> !isEmpty(cell) && !NUMBER.matcher(Text.trim(cell)).matches())
                .count()
            == 1) {
      if (rowsBefore > 1
          && IntStream.range(0, Math.min(cells.size(), sums.length))
              .anyMatch(i -> sums[i] != 0 && Math.abs(number(cells.get(i)) - sums[i]) < 0.005)) {
        return "it holds the totals of the rows above";
      }
      reading.findings.note(
          "totals",
          () ->
              place
                  + " looks like a row of totals, but does not hold the sum of those above: "
                  + quoted(cells));
      return null;
    }
    for (int i = 0; i < Math.min(cells.size(), sums.length); i++) {
      sums[i] += Double.isNaN(sums[i]) ? 0 : number(cells.get(i));
    }
    return null;
  }

  private static double number(String cell) {
    String text = Text.trim(cell);
    return text.isEmpty()
        ? 0
        : NUMBER.matcher(text).matches() ? Double.parseDouble(text.replace(',', '.')) : Double.NaN;
  }

  private boolean repeatsHeader(List<String> cells) {
    for (int i = 0; i < Math.min(cells.size(), names.size()); i++) {
      if (!Text.trim(cells.get(i).replace("\uFEFF", ""))
          .equalsIgnoreCase(Text.trim(names.get(i)))) {
        return false;
      }
    }
    return cells.size() == names.size();
  }

  private static String quoted(List<String> cells) {
    return Text.quote(String.join(" ", cells).strip());
  }
}
