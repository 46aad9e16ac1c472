package io.multikey.transfer.rows;

import io.multikey.model.Refusal;
import java.util.function.Supplier;

/** Takes what a reader finds. Every row of the file ends up in exactly one of these calls. */
public interface RowSink {
  /**
   * Where a row is.
   *
   * @param row counts rows of data from 1
   * @param line of the file on which it starts; 0 if that is not known
   */
  record Place(long row, long line) {
    @Override
    public String toString() {
      return "Row " + row + (line > 0 ? " (line " + line + ")" : "");
    }
  }

  void row(Place place, Row row);

  void failed(Place place, String detail);

  /** A row that is no item, such as a browser's internal link. */
  void skipped();

  Findings findings();

  /** Counts such a row, and says why. */
  default void skip(Place place, String because) {
    skipped();
    findings().note("skipped rows", () -> place + " was skipped: " + because);
  }

  /** Passes on the row that the supplier makes, or else the reason why it cannot. */
  default void read(Place place, Supplier<Row> parse) {
    Row row;
    try {
      row = parse.get();
    } catch (Refusal e) {
      failed(place, e.detail());
      return;
    }
    row(place, row);
  }
}
