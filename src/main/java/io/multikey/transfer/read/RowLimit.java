package io.multikey.transfer.read;

import static java.util.Objects.requireNonNull;

import io.multikey.model.Text;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.function.LongConsumer;
import java.util.function.ObjLongConsumer;

/** Stops a parser that reads on and on without finishing a row, as after an unclosed quote. */
final class RowLimit extends Reader {
  /** A row is too long. Nothing has been read past what the parser was given. */
  static final class Exceeded extends IOException {
    Exceeded(long limit) {
      super(
          "A row is longer than "
              + limit
              + " characters, which is more than mkstorage.limits.in-memory-value-size or"
              + " mkstorage.memory.budget allows");
    }
  }

  private final Reader text;
  private final long limit;
  private final LongConsumer progress;
  private long sinceLastRow;

  /** The progress is told the length of the row so far, and may refuse it. */
  RowLimit(Reader text, long limit, LongConsumer progress) {
    this.progress = progress;
    this.text = new BufferedReader(text);
    this.limit = limit;
  }

  /** What to report for the row at which a file stops making sense. */
  static String restUnread(String cause) {
    return cause + ". This row and all after it were not read";
  }

  static String message(UncheckedIOException failure) {
    return String.valueOf(requireNonNull(failure.getCause()).getMessage());
  }

  void nextRow() {
    sinceLastRow = 0;
  }

  /**
   * Hands over each line that is not blank, trimmed, with its number. One that is too long fails
   * alone.
   */
  void forEachLine(Reading reading, ObjLongConsumer<String> action) throws IOException {
    BufferedReader lines = new BufferedReader(this, 1 << 16);
    for (long number = 1; ; number++) {
      String line;
      try {
        line = lines.readLine();
      } catch (Exceeded e) {
        reading.sink.failed(reading.nextRow(number), String.valueOf(e.getMessage()));
        skipLine();
        continue;
      } finally {
        nextRow();
      }
      if (line == null) {
        return;
      }
      // Files that were joined with cat have a byte-order mark in the middle.
      String trimmed = Text.trim(line.startsWith("\uFEFF") ? line.substring(1) : line);
      if (!Grid.isEmpty(trimmed)) {
        action.accept(trimmed, number);
      }
    }
  }

  /** Passes over the rest of a line that was too long, which may end in LF, CR or both. */
  private void skipLine() throws IOException {
    int next;
    do {
      next = text.read();
    } while (next >= 0 && next != '\n' && next != '\r');
    text.mark(1);
    if (next == '\r' && text.read() != '\n') {
      text.reset();
    }
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    if (sinceLastRow > limit) {
      throw new Exceeded(limit);
    }
    int read = text.read(buffer, offset, length);
    sinceLastRow += Math.max(0, read);
    progress.accept(sinceLastRow);
    return read;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
