package io.multikey.transfer;

import io.multikey.catalog.values.Intake;
import io.multikey.catalog.view.Draft;
import io.multikey.model.Refusal;
import io.multikey.model.Text;
import io.multikey.model.Value;
import io.multikey.model.Weights;
import io.multikey.transfer.rows.Findings;
import io.multikey.transfer.rows.Row;
import io.multikey.transfer.rows.RowSink;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gathers rows into chunks. One chunk is being written while the next is read, and no more. */
final class Chunks implements RowSink, AutoCloseable {
  private static final int ROWS = 10_000;

  private final ImportReport report;
  private final Supplier<Intake> intakes;
  private final long maxWeight;
  private final Function<Function<Draft, Merge>, CompletionStage<Merge>> writer;
  private final Consumer<ImportReport> progress;
  private final Merge.Earlier earlier = new Merge.Earlier();
  private List<Merge.Placed> rows = new ArrayList<>();
  private Intake intake;
  private long weight;
  private @Nullable CompletionStage<Merge> writing;

  Chunks(
      ImportReport report,
      Supplier<Intake> intakes,
      long maxWeight,
      Function<Function<Draft, Merge>, CompletionStage<Merge>> writer,
      Consumer<ImportReport> progress) {
    this.report = report;
    this.intakes = intakes;
    this.intake = intakes.get();
    this.maxWeight = maxWeight;
    this.writer = writer;
    this.progress = progress;
  }

  @Override
  public void row(Place place, Row row) {
    Value value;
    try {
      value = row.value() == null ? null : intake.keep(row.value());
    } catch (Refusal e) {
      if (e.code().isOurs()) {
        throw e;
      }
      failed(place, e.detail());
      return;
    }
    long own =
        Weights.of(row.key(), row.tags(), row.details().length())
            + (value == null || value.bytes() == null ? 0 : value.bytes().size());
    intake.memory().grow(own);
    weight += own;
    rows.add(new Merge.Placed(place, value == null ? row : row.with(value)));
    if (rows.size() == ROWS || weight >= maxWeight) {
      send();
    }
  }

  @Override
  public void failed(Place place, String detail) {
    report.failed(new ImportReport.Failure(place, detail));
  }

  @Override
  public void skipped() {
    report.skipped(1);
  }

  @Override
  public Findings findings() {
    return report.findings();
  }

  /** Writes what is left, and waits for it. */
  void finish() {
    send();
    await();
  }

  /** Waits for a chunk that is under way, so that the report of a stopped import counts it. */
  @Override
  public void close() {
    intake.close();
    await();
  }

  private void send() {
    await();
    List<Merge.Placed> chunk = rows;
    Intake ofChunk = intake;
    writing =
        writer
            .apply(draft -> Merge.into(draft, chunk, earlier))
            .whenComplete((merge, failure) -> ofChunk.close());
    rows = new ArrayList<>();
    intake = intakes.get();
    weight = 0;
  }

  private void await() {
    if (writing != null) {
      CompletionStage<Merge> awaited = writing;
      writing = null;
      Merge merge = Importer.await(awaited);
      earlier.add(merge.reached);
      merge.repeats.forEach(
          repeat ->
              findings()
                  .note(
                      "rows that share a key",
                      () ->
                          repeat.place()
                              + " has the key "
                              + Text.quote(repeat.row().key().text())
                              + " of an earlier row. They became one item, with the tags of both"
                              + " and the later one's texts"));
      merge.failures.forEach(report::failed);
      report.imported(merge.rows, merge.created, merge.updated);
      progress.accept(report);
    }
  }
}
