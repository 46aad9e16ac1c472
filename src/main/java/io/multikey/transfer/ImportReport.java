package io.multikey.transfer;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.multikey.model.Fact;
import io.multikey.model.Words;
import io.multikey.transfer.read.Format;
import io.multikey.transfer.rows.Findings;
import io.multikey.transfer.rows.RowSink;
import java.util.Comparator;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What an import has done so far. Every row is counted as imported, failed or skipped. */
public final class ImportReport {
  /** How far an import came that stopped partway. */
  public static final Fact<Progress> PROGRESS = new Fact<>("progress");

  private static final int LISTED = 1000;

  /** The counts of rows. */
  @Schema(name = "ImportProgress")
  public record Progress(long imported, long failed, long skipped) {}

  /** A row that failed, counted from 1, and its line if that is known. */
  public record RowError(long row, @Nullable Long line, String detail) {}

  /** The whole report. */
  public record Summary(
      @JsonUnwrapped Progress rows,
      long created,
      long updated,
      String format,
      @Schema(maxItems = LISTED) List<RowError> errors,
      @Schema(description = "Those of which any cell went nowhere.") List<String> ignoredColumns,
      List<String> notes,
      @Schema(description = "Of text.", example = "UTF-8") @Nullable String charset,
      @Schema(description = "Whose export it was taken for.", example = "Pocket")
          @Nullable String program,
      List<Findings.Use> columns,
      @Schema(description = "In a preview, the first items.")
          @Nullable List<Preview.Sample> items) {}

  /** A row that was not imported. */
  record Failure(RowSink.Place place, String detail) {}

  private final Format format;
  private final SortedSet<Failure> firstFailures =
      new TreeSet<>(Comparator.comparingLong(failure -> failure.place().row()));
  private final Findings findings = new Findings();
  private @Nullable List<Preview.Sample> items;
  private long imported;
  private long created;
  private long updated;
  private long failed;
  private long skipped;

  ImportReport(Format format) {
    this.format = format;
  }

  public boolean hasFailures() {
    return failed > 0;
  }

  public boolean isPreview() {
    return items != null;
  }

  public Progress progress() {
    return new Progress(imported, failed, skipped);
  }

  public Summary summary() {
    return new Summary(
        progress(),
        created,
        updated,
        Words.of(format),
        firstFailures.stream().map(ImportReport::rowError).toList(),
        findings.ignored(),
        findings.notes(),
        findings.charset(),
        findings.program(),
        findings.columns(),
        items);
  }

  void imported(long rows, long createdItems, long updatedItems) {
    imported += rows;
    created += createdItems;
    updated += updatedItems;
  }

  void failed(Failure failure) {
    failed++;
    firstFailures.add(failure);
    if (firstFailures.size() > LISTED) {
      firstFailures.remove(firstFailures.last());
    }
  }

  void skipped(long rows) {
    skipped += rows;
  }

  Findings findings() {
    return findings;
  }

  void show(List<Preview.Sample> first) {
    items = first;
  }

  private static RowError rowError(Failure failure) {
    RowSink.Place place = failure.place();
    return new RowError(place.row(), place.line() > 0 ? place.line() : null, failure.detail());
  }
}
