package io.multikey.transfer;

import io.multikey.catalog.view.Draft;
import io.multikey.model.Limits;
import io.multikey.transfer.read.Row;
import io.multikey.transfer.read.RowSink;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.longlong.Roaring64Bitmap;

/** Gathers rows into chunks. One chunk is being written while the next is read, and no more. */
final class Chunks implements RowSink {
  private static final int ROWS = 10_000;
  private static final long BYTES = 8 << 20;

  private final ImportReport report;
  private final int maxValueBytes;
  private final Function<Function<Draft, Merge>, CompletionStage<Merge>> writer;
  private final Consumer<ImportReport> progress;
  private final Roaring64Bitmap valued = new Roaring64Bitmap();
  private List<Merge.Placed> rows = new ArrayList<>();
  private long bytes;
  private @Nullable CompletionStage<Merge> writing;

  Chunks(
      ImportReport report,
      int maxValueBytes,
      Function<Function<Draft, Merge>, CompletionStage<Merge>> writer,
      Consumer<ImportReport> progress) {
    this.report = report;
    this.maxValueBytes = maxValueBytes;
    this.writer = writer;
    this.progress = progress;
  }

  @Override
  public void row(Place place, Row row) {
    int size = row.value() == null ? 0 : row.value().size();
    if (size > maxValueBytes) {
      failed(place, Limits.valueTooLarge(maxValueBytes).detail());
      return;
    }
    rows.add(new Merge.Placed(place, row));
    bytes +=
        size
            + row.key().text().length()
            + row.details().length()
            + (long) Limits.TAG_LENGTH / 4 * row.tags().size();
    if (rows.size() == ROWS || bytes >= BYTES) {
      send();
    }
  }

  @Override
  public void failed(Place place, String detail) {
    report.failed(new ImportReport.Failure(place, detail));
  }

  @Override
  public void skipped() {
    report.skipped();
  }

  @Override
  public void ignored(String column) {
    report.ignored(column);
  }

  @Override
  public void note(String note) {
    report.note(note);
  }

  /** Writes what is left, and waits for it. */
  void finish() {
    send();
    await();
  }

  private void send() {
    await();
    List<Merge.Placed> chunk = rows;
    writing = writer.apply(draft -> Merge.into(draft, chunk, valued));
    rows = new ArrayList<>();
    bytes = 0;
  }

  private void await() {
    if (writing != null) {
      Merge merge = Importer.await(writing);
      writing = null;
      valued.or(merge.valued);
      merge.failures.forEach(report::failed);
      report.imported(merge.rows, merge.created, merge.updated);
      progress.accept(report);
    }
  }
}
