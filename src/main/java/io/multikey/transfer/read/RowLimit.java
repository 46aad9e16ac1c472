package io.multikey.transfer.read;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.function.LongConsumer;

/** Stops a parser that reads on and on without finishing a row, as after an unclosed quote. */
final class RowLimit extends Reader {
  /** The end of reading. */
  static final class Exceeded extends IOException {
    Exceeded(long limit) {
      super(
          "A row is longer than "
              + limit
              + " characters, which is more than the largest value needs, or than the memory"
              + " allows");
    }
  }

  private final Reader text;
  private final long limit;
  private final LongConsumer progress;
  private long sinceLastRow;

  /** The progress is told the length of the row so far, and may refuse it. */
  RowLimit(Reader text, long limit, LongConsumer progress) {
    this.progress = progress;
    this.text = text;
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

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    int read = text.read(buffer, offset, length);
    sinceLastRow += Math.max(0, read);
    if (sinceLastRow > limit) {
      throw new Exceeded(limit);
    }
    progress.accept(sinceLastRow);
    return read;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
