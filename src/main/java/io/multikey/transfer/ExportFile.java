package io.multikey.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.catalog.values.Intake;
import io.multikey.catalog.values.TempFile;
import io.multikey.catalog.view.Content;
import io.multikey.model.Bytes;
import io.multikey.model.ErrorCode;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.model.Value;
import io.multikey.transfer.json.Fields;
import io.multikey.transfer.json.ItemLine;
import io.multikey.transfer.json.Json;
import io.multikey.transfer.read.TextFile;
import io.multikey.transfer.rows.Row;
import io.multikey.transfer.rows.RowSink;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An export that is known to be whole. Its large values are stored already, and the rest is in a
 * file of its own.
 */
final class ExportFile {
  private static final String END = "{\"end\":";
  private static final long LONG_LINE_MEMORY = 8L * LongRecord.START;

  private final Intake intake;
  private final TempFile records;

  /** By line. */
  private final Map<Long, Value> values = new HashMap<>();

  private final ExportFormat.Seal seal = new ExportFormat.Seal();
  private final ByteArrayOutputStream unwritten = new ByteArrayOutputStream();
  private @Nullable String marker;
  private boolean hasLongLine;

  /** One record. */
  record Line(long number, JsonNode json, @Nullable Value largeValue) {
    /** Reads an item exactly as it was written. */
    Row row() {
      ItemLine line = Fields.read("The item", json, ItemLine.class);
      Content content =
          largeValue == null ? line.item().content() : line.item().content(largeValue);
      return new Row(
          line.key(),
          content.tags(),
          content.details(),
          content.value(),
          content.contentType(),
          content.contentType(),
          line.createdAt(),
          line.updatedAt(),
          content.expiresAt());
    }
  }

  private ExportFile(Intake intake) {
    this.intake = intake;
    this.records = intake.file();
  }

  /** Reads the file through once, and refuses it unless its end marker fits what comes before. */
  static ExportFile verified(TextFile file, Intake intake) {
    if (file.damage() != null) {
      throw refused("is damaged. " + file.damage());
    }
    ExportFile export = new ExportFile(intake);
    try (Reader text = file.open()) {
      LongLines lines = new LongLines(text);
      for (long number = 1; lines.nextLine(); number++) {
        export.take(number, lines);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    export.finish();
    return export;
  }

  /** The items among the first lines of an export, unchecked. */
  static void readStart(TextFile file, RowSink sink) {
    try (BufferedReader text = file.open()) {
      long number = 0;
      long rows = 0;
      for (String line = text.readLine(); line != null; line = text.readLine()) {
        String json = line;
        RowSink.Place place = new RowSink.Place(rows + 1, ++number);
        if (line.startsWith("{\"key\"")) {
          rows++;
          sink.read(place, () -> new Line(place.line(), Json.parse("The line", json), null).row());
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Hands over each record between the header and the end marker. */
  void forEachRecord(Consumer<Line> action) {
    try (BufferedReader lines =
        new BufferedReader(new InputStreamReader(records.open(), UTF_8), 1 << 16)) {
      boolean pastHeader = false;
      long number = 0;
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        number++;
        if (!line.isBlank() && pastHeader) {
          action.accept(new Line(number, Json.parse("Line " + number, line), values.get(number)));
        }
        pastHeader |= !line.isBlank();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void readRows(RowSink sink) {
    AtomicLong rows = new AtomicLong();
    forEachRecord(
        line -> sink.read(new RowSink.Place(rows.incrementAndGet(), line.number()), line::row));
  }

  private void take(long number, LongLines lines) throws IOException {
    String line = lines.read(LongRecord.SHORTEST);
    if (marker != null && !line.isBlank()) {
      throw refused("goes on after its end marker");
    }
    if (!lines.ended()) {
      line = takeLong(number, line, lines);
      seal.endLine();
    } else if (line.startsWith(END)) {
      marker = line.strip();
      return;
    } else if (!line.isBlank()) {
      sealed(line);
      seal.endLine();
    }
    unwritten.writeBytes(line.getBytes(UTF_8));
    unwritten.write('\n');
    if (unwritten.size() >= Limits.CHUNK) {
      flush();
    }
  }

  private String takeLong(long number, String start, LongLines lines) throws IOException {
    intake.memory().grow(hasLongLine ? 0 : LONG_LINE_MEMORY);
    hasLongLine = true;
    try {
      LongRecord read =
          LongRecord.read(
              sealed(start + lines.read(LongRecord.START)),
              () -> sealed(lines.read(Limits.CHUNK)),
              intake);
      if (read.value() != null) {
        values.put(number, read.value());
      }
      return read.json();
    } catch (JsonProcessingException e) {
      throw refused("is cut off or damaged in line " + number);
    } catch (Refusal e) {
      throw e.code().status() == 400
          ? refused("is damaged in line " + number + ": " + e.detail())
          : e.at("Nothing was imported. Line " + number);
    }
  }

  private String sealed(String part) {
    seal.add(ByteBuffer.wrap(part.getBytes(UTF_8)));
    return part;
  }

  private void finish() {
    if (marker == null || !marker.endsWith("}}")) {
      throw refused("is cut off: it has no end marker");
    }
    if (!marker.equals(seal.marker())) {
      throw refused(
          "does not match its end marker, so it was damaged or edited. To import edited items, keep"
              + " only their lines");
    }
    flush();
  }

  private void flush() {
    records.append(List.of(new Bytes(unwritten.toByteArray())));
    unwritten.reset();
  }

  private static Refusal refused(String cause) {
    return new Refusal(ErrorCode.UNREADABLE_FILE, "Nothing was imported. The export " + cause);
  }
}
