package io.multikey.transfer.read;

import io.multikey.syntax.FreeText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.LongConsumer;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/**
 * Reads the rows of a file in any {@link Format}.
 *
 * @param split how free text in a column of tags is cut
 * @param maxRowLength bounds the memory for one row, in characters
 * @param rowLength is told how long the current row has become
 */
public record RowReader(
    TextFile file, Format format, FreeText.Split split, long maxRowLength, LongConsumer rowLength) {
  private interface Reading {
    void run() throws IOException;
  }

  public void read(RowSink sink) {
    try (RowLimit text = new RowLimit(file.open(), maxRowLength, rowLength)) {
      String head = file.head();
      Reading bookmarks = () -> new BookmarkRows(text, sink).read();
      Reading table = () -> new CsvRows(text, split, format, sink).read(head, this::parses);
      Reading reading =
          switch (format) {
            case JSONL, JSON -> () -> new JsonRows(text, split, false, sink).read(head);
            case PINBOARD -> () -> new JsonRows(text, split, true, sink).read(head);
            case BOOKMARKS -> bookmarks;
            case CSV, TSV -> table;
            case SPRING -> throw new IllegalArgumentException("A repository has no rows");
            case POCKET -> Format.of(head) == Format.BOOKMARKS ? bookmarks : table;
          };
      reading.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Whether the whole file is a table in this syntax. */
  private boolean parses(CSVFormat syntax) {
    try (RowLimit text = new RowLimit(file.open(), maxRowLength, rowLength);
        CSVParser parser = syntax.parse(text)) {
      parser.forEach(record -> text.nextRow());
      return true;
    } catch (IOException | UncheckedIOException e) {
      return false;
    }
  }
}
