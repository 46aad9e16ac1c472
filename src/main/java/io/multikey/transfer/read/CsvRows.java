package io.multikey.transfer.read;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.multikey.model.Refusal;
import io.multikey.model.Text;
import io.multikey.syntax.FreeText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * Rows from a table. The separator and the header row are those that give the most known columns.
 */
final class CsvRows {
  private static final int ROWS_ABOVE_HEADER = 50;

  private record Header(CSVFormat syntax, long recordNumber, List<String> names, long known) {}

  private final RowLimit text;
  private final FreeText.Split split;
  private final Format format;
  private final RowSink sink;
  private long rows;

  CsvRows(RowLimit text, FreeText.Split split, Format format, RowSink sink) {
    this.text = text;
    this.split = split;
    this.format = format;
    this.sink = sink;
  }

  void read(String head, Predicate<CSVFormat> parses) throws IOException {
    Header header = findHeader(head);
    Layout layout =
        new Layout(
            header.names(),
            format == Format.POCKET ? Layout.Origin.POCKET : Layout.Origin.of(header.names()),
            split,
            sink);
    boolean own = OwnCsv.isOwn(header.names());
    CSVFormat syntax =
        header
            .syntax()
            .builder()
            .setIgnoreSurroundingSpaces(!own && !isTabs(header.syntax()))
            .get();
    if (isTabs(syntax) && !parses.test(syntax)) {
      // Spreadsheets quote cells between tabs too, but most programs write a quote as it is.
      syntax = syntax.builder().setQuote(null).get();
      sink.note("The file's double quotes do not pair up, so they were read as plain text");
    }
    long line = 1;
    try (CSVParser parser = syntax.parse(text)) {
      Iterator<CSVRecord> records = parser.iterator();
      while (true) {
        CSVRecord record;
        try {
          if (!records.hasNext()) {
            return;
          }
          record = records.next();
        } catch (UncheckedIOException e) {
          sink.failed(new RowSink.Place(rows + 1, line), RowLimit.restUnread(cause(e)));
          return;
        }
        text.nextRow();
        take(record, line, header, layout, own);
        line = parser.getCurrentLineNumber() + 1;
      }
    }
  }

  private void take(CSVRecord record, long line, Header header, Layout layout, boolean own) {
    List<String> cells = record.toList();
    if (record.getRecordNumber() == header.recordNumber()
        || cells.stream().allMatch(CsvRows::isEmpty)) {
      return;
    }
    if (record.getRecordNumber() < header.recordNumber()) {
      sink.note(
          "Line "
              + line
              + " is above the header and was not imported: "
              + Text.quote(String.join(" ", cells).strip()));
    } else if (header.names().size() > 1 && repeats(cells, header.names())) {
      sink.note("Line " + line + " repeats the header and was not imported");
    } else {
      if (!own && cells.stream().anyMatch(cell -> swallowsARow(cell, header))) {
        sink.note(
            "A quoted cell that starts on line "
                + line
                + " holds what looks like further rows; check its double quotes");
      }
      sink.read(
          new RowSink.Place(++rows, line),
          () -> layout.row(cells(cells, header.names().size(), own)));
    }
  }

  private static boolean repeats(List<String> cells, List<String> names) {
    return cells.size() == names.size()
        && IntStream.range(0, names.size())
            .allMatch(
                i ->
                    Text.trim(cells.get(i).replace("\uFEFF", ""))
                        .equalsIgnoreCase(Text.trim(names.get(i))));
  }

  private static List<JsonNode> cells(List<String> cells, int columns, boolean own) {
    if (cells.size() == 1 && columns > 1) {
      throw Refusal.badRequest(
          "The row has one cell and the header has "
              + columns
              + ", so it is taken for a footer: "
              + Text.quote(cells.get(0)));
    }
    List<JsonNode> nodes = new ArrayList<>(columns);
    for (String cell : cells) {
      if (nodes.size() < columns) {
        nodes.add(TextNode.valueOf(own ? OwnCsv.unguard(cell) : tidy(cell)));
      } else if (!isEmpty(cell)) {
        throw Refusal.badRequest(
            "The row has "
                + cells.size()
                + " cells and the header has "
                + columns
                + ". Put a cell that holds the separator in double quotes");
      }
    }
    return nodes;
  }

  /** Without the blanks and line ends that depend on who saved the file. */
  private static String tidy(String cell) {
    return Text.unixLines(Text.trim(cell));
  }

  /** Blank, or the end-of-file mark of DOS. */
  private static boolean isEmpty(String cell) {
    return Text.trim(cell).isEmpty() || cell.equals("\u001A");
  }

  private static boolean isTabs(CSVFormat syntax) {
    return syntax.getDelimiterString().equals("\t");
  }

  /** Whether a quoted cell has a line in it with all the separators of a row. */
  private static boolean swallowsARow(String cell, Header header) {
    char separator = header.syntax().getDelimiterString().charAt(0);
    int separators = header.names().size() - 1;
    return separators > 0
        && cell.indexOf('\n') >= 0
        && cell.lines()
            .skip(1)
            .anyMatch(line -> line.chars().filter(c -> c == separator).count() == separators);
  }

  private static String cause(UncheckedIOException failure) {
    String message = RowLimit.message(failure);
    if (message.contains("EOF reached")) {
      return "A double quote is never closed";
    }
    return message.contains("encapsulated token")
        ? "Text follows a closing double quote; write a quote inside a cell as \"\""
        : message;
  }

  private Header findHeader(String head) {
    Header best = null;
    for (char separator : (format == Format.TSV ? "\t" : ",;\t|").toCharArray()) {
      CSVFormat syntax =
          CSVFormat.DEFAULT.builder().setDelimiter(separator).setIgnoreEmptyLines(false).get();
      // Skipping blanks lets a quote open after ", ", but would also swallow a tab between cells.
      syntax = syntax.builder().setIgnoreSurroundingSpaces(!isTabs(syntax)).get();
      for (CSVRecord record : firstRecords(head, syntax)) {
        long known =
            record.stream()
                .map(Column::spelling)
                .map(Column::spelt)
                .filter(Objects::nonNull)
                .distinct()
                .count();
        if (known > 0
            && (best == null
                || known > best.known()
                || (known == best.known() && isBetter(record, best)))) {
          best = new Header(syntax, record.getRecordNumber(), record.toList(), known);
        }
      }
    }
    // One known word deep in a file without a header, such as the tag "type", is no header.
    if (best == null || (best.known() == 1 && isInsideTable(head, best))) {
      throw Upload.unreadable(
          "The file is not JSON or a bookmark file, and has no header row with a column named "
              + Column.EXPECTED
              + ". It starts with "
              + Text.quote(head.strip()));
    }
    return best;
  }

  private static boolean isBetter(CSVRecord record, Header best) {
    return record.getRecordNumber() == best.recordNumber() && record.size() > best.names().size();
  }

  /** Whether a row above the header has several cells filled, as data has and a title has not. */
  private static boolean isInsideTable(String head, Header header) {
    return firstRecords(head, header.syntax()).stream()
        .anyMatch(
            record ->
                record.getRecordNumber() < header.recordNumber()
                    && record.stream().filter(cell -> !isEmpty(cell)).count() > 1);
  }

  private static List<CSVRecord> firstRecords(String head, CSVFormat syntax) {
    List<CSVRecord> records = new ArrayList<>();
    try (CSVParser parser = CSVParser.parse(head, syntax)) {
      parser.stream()
          .filter(record -> !record.stream().allMatch(CsvRows::isEmpty))
          .limit(ROWS_ABOVE_HEADER)
          .forEach(records::add);
      return records;
    } catch (IOException | UncheckedIOException e) {
      // The wrong separator, or the cut at the end of the head, leaves a quote open.
      return records;
    }
  }
}
