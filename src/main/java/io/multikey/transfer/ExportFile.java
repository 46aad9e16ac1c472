package io.multikey.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.catalog.section.Content;
import io.multikey.model.ErrorCode;
import io.multikey.model.Key;
import io.multikey.model.Refusal;
import io.multikey.syntax.TimeSyntax;
import io.multikey.transfer.json.Fields;
import io.multikey.transfer.json.ItemJson;
import io.multikey.transfer.json.Json;
import io.multikey.transfer.read.Row;
import io.multikey.transfer.read.RowReader;
import io.multikey.transfer.read.RowSink;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** An export that is known to be whole. */
final class ExportFile {
  private static final String END = "{\"end\":";

  private final RowReader reader;

  private ExportFile(RowReader reader) {
    this.reader = reader;
  }

  /** Reads the file through once, and refuses it unless its end marker fits what comes before. */
  static ExportFile verified(RowReader reader) {
    ExportFormat.Seal seal = new ExportFormat.Seal();
    AtomicReference<@Nullable String> marker = new AtomicReference<>();
    reader.forEachLine(
        line -> {
          if (marker.get() != null && !line.isBlank()) {
            throw refused("goes on after its end marker");
          }
          if (line.startsWith(END)) {
            marker.set(line.strip());
          } else if (!line.isBlank()) {
            seal.add(line.getBytes(UTF_8));
          }
        });
    String found = marker.get();
    if (found == null || !found.endsWith("}}")) {
      throw refused("is cut off: it has no end marker");
    }
    if (!found.equals(seal.marker())) {
      throw refused(
          "does not match its end marker, so it was damaged or edited. To import edited items, keep"
              + " only their lines");
    }
    return new ExportFile(reader);
  }

  /** Hands over each record between the header and the end marker, with its line. */
  void forEachRecord(ObjLongConsumer<JsonNode> action) {
    AtomicLong number = new AtomicLong();
    AtomicBoolean pastHeader = new AtomicBoolean();
    reader.forEachLine(
        line -> {
          number.incrementAndGet();
          if (!line.isBlank() && pastHeader.getAndSet(true) && !line.startsWith(END)) {
            action.accept(Json.parse("Line " + number, line), number.get());
          }
        });
  }

  void readRows(RowSink sink) {
    AtomicLong rows = new AtomicLong();
    forEachRecord(
        (json, line) ->
            sink.read(new RowSink.Place(rows.incrementAndGet(), line), () -> row(json)));
  }

  /** Reads an item exactly as it was written. */
  static Row row(JsonNode json) {
    Fields fields = new Fields("The item", json, ItemJson.OWN_FIELDS);
    Content content = ItemJson.read(fields);
    return new Row(
        new Key(fields.requiredText("key")),
        content.tags(),
        content.details(),
        content.value(),
        content.contentType(),
        content.contentType(),
        TimeSyntax.parseExported("createdAt", fields.requiredText("createdAt")),
        TimeSyntax.parseExported("updatedAt", fields.requiredText("updatedAt")));
  }

  private static Refusal refused(String cause) {
    return new Refusal(ErrorCode.UNREADABLE_FILE, "Nothing was imported. The export " + cause);
  }
}
