package io.multikey.transfer.read;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.multikey.model.Refusal;
import io.multikey.model.Text;
import io.multikey.transfer.rows.Origin;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Rows from one sheet of an .xlsx file. A formula is never evaluated: its cell has the result that
 * was saved with it.
 *
 * <p>The libraries for workbooks hold all their texts in memory, so this reads the XML itself.
 */
final class Workbook {
  private static final String FOLDER = "xl/";
  private static final String BOOK = FOLDER + "workbook.xml";
  private static final String LINKS =
      "The sheet has links. Their texts were imported, and not where they lead";
  private static final int MOST_SHEETS = 1000;
  private static final int MOST_COLUMNS = 16_384;
  private static final int LONGEST_ROW = 4 * Xml.LONGEST;

  private record Sheet(String name, String relation, boolean hidden) {}

  private record Line(long number, List<String> cells) {}

  private final Map<String, Archive.Contents> parts;
  private final List<Sheet> sheets = new ArrayList<>();

  /** The paths of its parts, by the ids of their relations and by the ends of their types. */
  private final Map<String, String> related = new HashMap<>();

  private boolean from1904;

  Workbook(Map<String, Archive.Contents> parts) {
    this.parts = parts;
  }

  static boolean isIn(Set<String> paths) {
    return paths.contains(BOOK);
  }

  void read(Reading reading) {
    reading.reserve(SharedStrings.MEMORY + 2L * LONGEST_ROW);
    try {
      readOutline();
      Sheet sheet = chosen(reading);
      Archive.Contents cells = part(sheet.relation());
      if (cells == null) {
        throw new IOException("it lacks the sheet " + Text.quote(sheet.name()));
      }
      for (Archive.Contents checked :
          Stream.of(cells, part("sharedStrings"))
              .filter(each -> each != null && !reading.preview)
              .toList()) {
        try (InputStream in = checked.open()) {
          in.transferTo(OutputStream.nullOutputStream());
        }
      }
      try (SharedStrings strings = new SharedStrings(part("sharedStrings"));
          Xml xml = new Xml(cells)) {
        new Lines(xml, strings, new NumberFormats(part("styles"), from1904), reading).read(sheet);
      }
    } catch (IOException e) {
      throw Upload.unreadable(
          "The workbook is cut off or damaged: "
              + requireNonNullElse(e.getMessage(), "it ends too early"));
    }
  }

  private Archive.@Nullable Contents part(String relation) {
    return parts.get(related.getOrDefault(relation, ""));
  }

  private void readOutline() throws IOException {
    try (Xml xml = new Xml(requireNonNull(parts.get(BOOK)))) {
      for (String name = xml.nextWithin(0);
          name != null && sheets.size() < MOST_SHEETS;
          name = xml.nextWithin(0)) {
        from1904 |= name.equals("workbookPr") && xml.attribute("date1904").matches("1|true");
        if (name.equals("sheet")) {
          sheets.add(
              new Sheet(
                  brief(xml.attribute("name")),
                  brief(xml.attribute("id")),
                  xml.attribute("state").matches("hidden|veryHidden")));
        }
      }
    }
    Archive.Contents relations = parts.get(FOLDER + "_rels/workbook.xml.rels");
    if (relations == null || sheets.isEmpty()) {
      throw new IOException("it has no sheets");
    }
    try (Xml xml = new Xml(relations)) {
      while (xml.nextWithin(0) != null && related.size() < 4 * MOST_SHEETS) {
        String target = brief(xml.attribute("Target"));
        String type = brief(xml.attribute("Type"));
        Stream.of(brief(xml.attribute("Id")), type.substring(type.lastIndexOf('/') + 1))
            .forEach(
                name ->
                    related.put(
                        name, target.startsWith("/") ? target.substring(1) : FOLDER + target));
      }
    }
  }

  private static String brief(String name) {
    return name.substring(0, Math.min(name.length(), 256));
  }

  private Sheet chosen(Reading reading) {
    String wanted = reading.choices.sheet();
    Sheet sheet =
        sheets.stream()
            .filter(
                each ->
                    wanted == null ? !each.hidden() : each.name().equalsIgnoreCase(wanted.strip()))
            .findFirst()
            .orElseThrow(
                () ->
                    Refusal.badRequest(
                        "'sheet' must name one of the workbook's: " + names(sheets.stream())));
    if (sheets.size() > 1) {
      reading.findings.note(
          "Only the sheet "
              + Text.quote(sheet.name())
              + " was read. With sheet=, import another: "
              + names(sheets.stream().filter(each -> !each.equals(sheet))));
    }
    return sheet;
  }

  private static String names(Stream<Sheet> sheets) {
    return sheets
        .limit(50)
        .map(sheet -> Text.quote(sheet.name()))
        .collect(Collectors.joining(", "));
  }

  /** The rows of the sheet that is being read. */
  private final class Lines {
    private final Xml xml;
    private final SharedStrings strings;
    private final NumberFormats formats;
    private final Reading reading;
    private long number;

    Lines(Xml xml, SharedStrings strings, NumberFormats formats, Reading reading) {
      this.xml = xml;
      this.strings = strings;
      this.formats = formats;
      this.reading = reading;
    }

    void read(Sheet sheet) throws IOException {
      List<Line> first = new ArrayList<>();
      for (Line line = next();
          line != null;
          line = first.size() < Grid.LINES_ABOVE_HEADER ? next() : null) {
        first.add(line);
        reading.reserve(line.cells().stream().mapToLong(cell -> 8 + 2L * cell.length()).sum());
      }
      // A sheet has no row that is too long or too short, only cells without a header.
      int width = first.stream().mapToInt(line -> line.cells().size()).max().orElse(0) + 1;
      Grid.Header header =
          Grid.headerAmong(first.stream().map(line -> padded(line, width)).toList(), reading);
      if (header == null) {
        throw Grid.noHeader(
            "The sheet "
                + Text.quote(sheet.name())
                + (sheets.size() > 1
                    ? ", in place of which sheet= can name one of "
                        + names(sheets.stream().filter(each -> !each.equals(sheet)))
                        + ","
                    : ""),
            first.isEmpty() ? "" : String.join(" ", first.get(0).cells()));
      }
      Grid grid = new Grid(header, Origin.Cells.QUOTED, null, reading);
      first.forEach(line -> grid.take(line.number(), padded(line, width)));
      for (Line line = next(); line != null; line = next()) {
        grid.take(line.number(), padded(line, width));
      }
      grid.finish();
    }

    private static List<String> padded(Line line, int width) {
      line.cells().addAll(Collections.nCopies(Math.max(0, width - line.cells().size()), ""));
      return line.cells();
    }

    /** The next that is not empty. */
    private @Nullable Line next() throws IOException {
      for (String name = xml.nextWithin(0); name != null; name = xml.nextWithin(0)) {
        if (name.equals("hyperlinks")) {
          reading.findings.note(LINKS);
        } else if (name.equals("mergeCells")) {
          reading.findings.note(
              "The sheet has merged cells. Only the first row and column of each has its text");
        } else if (name.equals("row")) {
          number =
              xml.attribute("r").matches("[0-9]{1,9}")
                  ? Long.parseLong(xml.attribute("r"))
                  : number + 1;
          List<String> cells = cells();
          if (Grid.filled(cells) > 0) {
            return new Line(number, cells);
          }
        }
      }
      return null;
    }

    private List<String> cells() throws IOException {
      List<String> cells = new ArrayList<>();
      int row = xml.depth();
      int column = -1;
      long length = 0;
      for (String name = xml.nextWithin(row); name != null; name = xml.nextWithin(row)) {
        if (name.equals("c")) {
          String reference = xml.attribute("r");
          column = Math.max(column + 1, columnOf(reference));
          String text = cell(reference.isEmpty() ? "R" + number + "C" + (column + 1) : reference);
          length += text.length();
          if (column >= MOST_COLUMNS || length > LONGEST_ROW) {
            throw new IOException(
                "row "
                    + number
                    + " has more than "
                    + MOST_COLUMNS
                    + " columns or "
                    + LONGEST_ROW
                    + " characters");
          }
          if (!text.isEmpty()) {
            cells.addAll(Collections.nCopies(column - cells.size(), ""));
            cells.add(text);
          }
        }
      }
      return cells;
    }

    private String cell(String reference) throws IOException {
      String type = xml.attribute("t");
      String style = xml.attribute("s");
      String stored = "";
      boolean formula = false;
      int cell = xml.depth();
      for (String name = xml.nextWithin(cell); name != null; name = xml.nextWithin(cell)) {
        formula |= name.equals("f");
        if (name.equals("f") && xml.text().contains("HYPERLINK(")) {
          reading.findings.note(LINKS);
        }
        stored = name.equals("v") ? xml.text() : name.equals("is") ? xml.richText() : stored;
      }
      if (type.equals("e") || (formula && stored.isEmpty() && !type.equals("str"))) {
        String why =
            type.equals("e")
                ? "the error " + Text.quote(stored)
                : "a formula without a saved result";
        reading.findings.note(
            "cells without a result",
            () -> "The cell " + Text.quote(reference) + " has " + why + ", and counts as empty");
        return "";
      }
      return switch (stored.isEmpty() ? "inlineStr" : type) {
        case "s" ->
            strings.get(stored.matches("[0-9]{1,15}") ? Long.parseLong(stored) : Long.MAX_VALUE);
        case "b" -> Boolean.toString(stored.equals("1"));
        case "", "n" -> formats.text(stored.strip(), style);
        case "str" -> Xml.unescaped(stored);
        default -> stored;
      };
    }

    /** From 0, of a reference such as AB12; -1 if there is none. */
    private static int columnOf(String reference) {
      int column = 0;
      for (int i = 0; i < Math.min(4, reference.length()) && reference.charAt(i) >= 'A'; i++) {
        column = 26 * column + (reference.charAt(i) & 31);
      }
      return column - 1;
    }
  }
}
