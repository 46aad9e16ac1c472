package io.multikey.transfer;

import io.multikey.model.Bytes;
import io.multikey.model.ContentType;
import io.multikey.model.Key;
import io.multikey.model.TagList;
import io.multikey.transfer.read.Format;
import io.multikey.transfer.rows.Findings;
import io.multikey.transfer.rows.Row;
import io.multikey.transfer.rows.RowSink;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Takes the first rows of a file, and then stops its reader. */
public final class Preview implements RowSink {
  private static final int ITEMS = 20;
  private static final int LONGEST_VALUE = 4096;

  /** An item as a row describes it. */
  @Schema(name = "ImportedItem")
  public record Sample(
      Key key,
      TagList tags,
      @Nullable String name,
      @Nullable String description,
      @Nullable String type,
      @Nullable String contentType,
      long size,
      @Schema(description = "If it is text of up to 4 KiB.") @Nullable String value,
      @Nullable Instant createdAt,
      @Nullable Instant updatedAt,
      @Nullable Instant expiresAt) {}

  private static final class Enough extends RuntimeException {
    Enough() {
      super(null, null, false, false);
    }
  }

  private final ImportReport report;
  private final List<Sample> items = new ArrayList<>();
  private final List<ImportReport.Failure> failures = new ArrayList<>();
  private long lastRow = Long.MAX_VALUE;

  Preview(Format format) {
    report = new ImportReport(format);
  }

  ImportReport of(Consumer<RowSink> rows) {
    try {
      rows.accept(this);
    } catch (Enough e) {
      // A reader looks ahead, and may have come to where the start of the file was cut off.
      failures.removeIf(failure -> failure.place().row() > lastRow);
    }
    failures.forEach(report::failed);
    report.show(items);
    return report;
  }

  @Override
  public void row(Place place, Row row) {
    Bytes bytes = row.value() == null ? null : row.value().bytes();
    ContentType type =
        row.contentType() == null && bytes != null ? row.valueType() : row.contentType();
    items.add(
        new Sample(
            row.key(),
            row.tags(),
            row.details().name(),
            row.details().description(),
            row.details().type(),
            type == null ? null : type.text(),
            bytes == null ? 0 : bytes.size(),
            bytes == null || bytes.size() > LONGEST_VALUE ? null : bytes.text(),
            row.createdAt(),
            row.updatedAt(),
            row.expiresAt()));
    if (items.size() == ITEMS) {
      lastRow = place.row();
      throw new Enough();
    }
  }

  @Override
  public void failed(Place place, String detail) {
    if (failures.size() < ITEMS) {
      failures.add(new ImportReport.Failure(place, detail));
    }
  }

  @Override
  public void skipped() {
    report.skipped(1);
  }

  @Override
  public Findings findings() {
    return report.findings();
  }
}
