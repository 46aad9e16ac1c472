package io.multikey.transfer.read;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.model.Refusal;
import io.multikey.model.Text;
import io.multikey.model.Words;
import io.multikey.syntax.FreeText;
import io.multikey.transfer.json.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows from JSON Lines, a JSON array, or objects that follow each other over several lines. */
final class JsonRows {
  private final RowLimit text;
  private final FreeText.Split split;
  private final boolean pinboard;
  private final RowSink sink;
  private @Nullable Layout layout;
  private long rows;

  JsonRows(RowLimit text, FreeText.Split split, boolean pinboard, RowSink sink) {
    this.text = text;
    this.split = split;
    this.pinboard = pinboard;
    this.sink = sink;
  }

  void read(String head) throws IOException {
    try {
      // With a row to each line, a broken row spoils no other.
      if (isLines(head.stripLeading())) {
        readLines();
      } else {
        readTokens();
      }
    } catch (RowLimit.Exceeded e) {
      sink.failed(
          new RowSink.Place(rows + 1, 0), RowLimit.restUnread(String.valueOf(e.getMessage())));
    }
  }

  /** Judges by the first two lines, since the first may be the broken one. */
  private static boolean isLines(String head) {
    List<String> lines = head.lines().filter(line -> !line.isBlank()).limit(2).toList();
    return !head.startsWith("[") && lines.size() == 2 && lines.get(1).startsWith("{");
  }

  private void readLines() throws IOException {
    BufferedReader lines = new BufferedReader(text, 1 << 16);
    for (long number = 1; ; number++) {
      String line;
      try {
        line = lines.readLine();
      } catch (RowLimit.Exceeded e) {
        sink.failed(new RowSink.Place(++rows, number), String.valueOf(e.getMessage()));
        text.skipLine();
        continue;
      } finally {
        text.nextRow();
      }
      if (line == null) {
        return;
      }
      // Files that were joined with cat have a byte-order mark in the middle.
      String json = Text.trim(line.startsWith("\uFEFF") ? line.substring(1) : line);
      if (!json.isEmpty() && !json.equals("\u001A")) {
        sink.read(new RowSink.Place(++rows, number), () -> row(Json.parse("The line", json)));
      }
    }
  }

  private void readTokens() throws IOException {
    try (JsonParser parser = Json.MAPPER.createParser(text)) {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        boolean ofOuterArray =
            (token == JsonToken.START_ARRAY && parser.getParsingContext().getNestingDepth() == 1)
                || token == JsonToken.END_ARRAY;
        if (!ofOuterArray) {
          long line = parser.currentTokenLocation().getLineNr();
          JsonNode json = Json.read(parser);
          text.nextRow();
          sink.read(new RowSink.Place(++rows, line), () -> row(json));
        }
      }
    } catch (JsonProcessingException | NumberFormatException e) {
      sink.failed(
          new RowSink.Place(rows + 1, 0),
          RowLimit.restUnread(Json.malformed("The file", e).detail()));
    }
  }

  private Row row(JsonNode json) {
    if (!json.isObject()) {
      throw Refusal.badRequest("A row must be a JSON object, not " + Words.of(json.getNodeType()));
    }
    List<String> headers = new ArrayList<>(json.size());
    List<JsonNode> cells = new ArrayList<>(json.size());
    json.forEachEntry(
        (name, cell) -> {
          headers.add(name);
          cells.add(cell);
        });
    if (layout == null || !layout.headers().equals(headers)) {
      layout =
          new Layout(
              headers, pinboard ? Layout.Origin.PINBOARD : Layout.Origin.of(headers), split, sink);
    }
    return layout.row(cells);
  }
}
