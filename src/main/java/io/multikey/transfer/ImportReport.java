package io.multikey.transfer;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.multikey.model.Words;
import io.multikey.transfer.json.Json;
import io.multikey.transfer.read.Format;
import io.multikey.transfer.read.RowSink;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** What an import has done so far. Every row is counted as imported, failed or skipped. */
public final class ImportReport {
  private static final int LISTED = 1000;

  /** A row that was not imported. */
  record Failure(RowSink.Place place, String detail) {}

  private final Format format;
  private final SortedSet<Failure> firstFailures =
      new TreeSet<>(Comparator.comparingLong(failure -> failure.place().row()));
  private final Set<String> ignoredColumns = new LinkedHashSet<>();
  private final Set<String> notes = new LinkedHashSet<>();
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

  /** The counts alone. */
  public ObjectNode progress() {
    return Json.object().put("imported", imported).put("failed", failed).put("skipped", skipped);
  }

  public ObjectNode toJson() {
    ObjectNode json =
        progress().put("created", created).put("updated", updated).put("format", Words.of(format));
    json.set("errors", Json.array(firstFailures, ImportReport::render));
    json.set("ignoredColumns", Json.texts(ignoredColumns));
    return json.set("notes", Json.texts(notes));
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

  void skipped() {
    skipped++;
  }

  void ignored(String column) {
    if (ignoredColumns.size() < LISTED) {
      ignoredColumns.add(column);
    }
  }

  void note(String note) {
    if (notes.size() < LISTED) {
      notes.add(note);
    }
  }

  private static JsonNode render(Failure failure) {
    ObjectNode json = Json.object().put("row", failure.place().row());
    if (failure.place().line() > 0) {
      json.put("line", failure.place().line());
    }
    return json.put("detail", failure.detail());
  }
}
