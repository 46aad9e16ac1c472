package io.multikey.transfer.read;

import io.multikey.transfer.rows.Origin;
import io.multikey.transfer.rows.OwnCsv;
import io.multikey.transfer.rows.Program;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Rows from CSV. The separator is the one that gives the best header. */
final class CsvRows {
  private static final Pattern QUOTED_BLANK = Pattern.compile("(?m)(^|\t)\" | \"(\t|$)");

  private record Dialect(char separator, Grid.Header header) {}

  private final TextFile file;
  private final boolean onlyTabs;
  private final @Nullable Program program;
  private final Reading reading;

  CsvRows(TextFile file, boolean onlyTabs, @Nullable Program program, Reading reading) {
    this.file = file;
    this.onlyTabs = onlyTabs;
    this.program = program;
    this.reading = reading;
  }

  void read() throws IOException {
    String head = file.head();
    Dialect dialect = dialectOf(head);
    boolean tabs = dialect.separator() == '\t';
    CSVFormat syntax = syntax(dialect.separator());
    if (OwnCsv.isOwn(dialect.header().names())) {
      syntax = syntax.builder().setIgnoreSurroundingSpaces(false).get();
    }
    if (tabs && !parses(syntax)) {
      // Spreadsheets quote cells between tabs too, but most programs write a quote as it is.
      syntax = syntax.builder().setQuote(null).get();
      reading.findings.note(
          "The file's double quotes do not pair up, so they were read as plain text");
    }
    // Between tabs the parser leaves all blanks, and does not say which of them stood in quotes.
    Grid grid =
        new Grid(
            dialect.header(),
            !tabs || QUOTED_BLANK.matcher(head).find() ? Origin.Cells.QUOTED : Origin.Cells.TIDIED,
            program,
            reading);
    long line = 1;
    try (RowLimit text = reading.open(file);
        CSVParser parser = syntax.parse(text)) {
      Iterator<CSVRecord> records = parser.iterator();
      for (List<String> cells = next(records, line); cells != null; cells = next(records, line)) {
        text.nextRow();
        long after = parser.getCurrentLineNumber() + 1;
        if (after > line + 1
            && (tabs || grid.isHomemade())
            && cells.stream().anyMatch(cell -> swallowsARow(cell, dialect))) {
          String note =
              "A quoted cell that starts on line "
                  + line
                  + " holds what looks like further rows; check its double quotes";
          reading.findings.note("double quotes", () -> note);
        }
        grid.take(line, cells);
        line = after;
      }
    }
    grid.finish();
  }

  /** Null at the end, or where the file stops making sense. */
  private @Nullable List<String> next(Iterator<CSVRecord> records, long line) {
    try {
      return records.hasNext() ? Arrays.asList(records.next().values()) : null;
    } catch (UncheckedIOException e) {
      reading.sink.failed(reading.nextRow(line), RowLimit.restUnread(cause(e)));
      return null;
    }
  }

  private static CSVFormat syntax(char separator) {
    // Skipping blanks lets a quote open after ", ", but would also swallow a tab between cells.
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(separator)
        .setIgnoreEmptyLines(false)
        .setIgnoreSurroundingSpaces(separator != '\t')
        .get();
  }

  private boolean parses(CSVFormat syntax) {
    try (RowLimit text = reading.open(file);
        CSVParser parser = syntax.parse(text)) {
      parser.forEach(record -> text.nextRow());
      return true;
    } catch (IOException | UncheckedIOException e) {
      return false;
    }
  }

  /**
   * Whether a cell has a line in it with all the separators of a row, and no blank after each as
   * prose has.
   */
  private static boolean swallowsARow(String cell, Dialect dialect) {
    int separators = dialect.header().names().size() - 1;
    return separators > 0
        && cell.lines()
            .skip(1)
            .anyMatch(
                line ->
                    line.chars().filter(c -> c == dialect.separator()).count() == separators
                        && line.replace(dialect.separator() + " ", "").indexOf(dialect.separator())
                            >= 0);
  }

  private static String cause(UncheckedIOException failure) {
    String message = RowLimit.message(failure);
    if (message.contains("EOF reached")) {
      return "A double quote is never closed";
    }
    return message.contains("encapsulated token")
        ? "Text follows a closing double quote; write a quote inside a cell as \"\""
        : failure.getCause() instanceof RowLimit.Exceeded
            ? "Unless a double quote is never closed: " + message
            : message;
  }

  private Dialect dialectOf(String head) {
    return (onlyTabs ? "\t" : ",;\t|")
        .chars()
        .mapToObj(
            separator ->
                Optional.ofNullable(
                        Grid.headerAmong(firstLines(head, syntax((char) separator)), reading))
                    .map(header -> new Dialect((char) separator, header)))
        .flatMap(Optional::stream)
        .max(
            Comparator.<Dialect>comparingInt(each -> each.header().fit())
                .thenComparingInt(each -> each.header().names().size()))
        .orElseThrow(
            () ->
                Grid.noHeader(
                    "The file is not JSON, a bookmark file or a list of URLs (format=urls), and",
                    head));
  }

  private static List<List<String>> firstLines(String head, CSVFormat syntax) {
    List<List<String>> lines = new ArrayList<>();
    try (CSVParser parser = CSVParser.parse(head, syntax)) {
      parser.stream()
          .map(CSVRecord::toList)
          .filter(cells -> Grid.filled(cells) > 0)
          .limit(Grid.LINES_ABOVE_HEADER)
          .forEach(lines::add);
      return lines;
    } catch (IOException | UncheckedIOException e) {
      // The wrong separator, or the cut at the end of the head, leaves a quote open.
      return lines;
    }
  }
}
