package io.multikey.transfer.read;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.multikey.model.Refusal;
import io.multikey.model.Text;
import io.multikey.model.Words;
import io.multikey.transfer.json.Json;
import io.multikey.transfer.rows.KnownPrograms;
import io.multikey.transfer.rows.Origin;
import io.multikey.transfer.rows.Program;
import io.multikey.transfer.rows.RowSink;
import io.multikey.transfer.rows.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Rows from JSON: lines, an array, objects that follow each other, or a list somewhere within one
 * object.
 */
final class JsonRows {
  private final TextFile file;
  private final @Nullable Program program;
  private final Reading reading;

  private interface Pass {
    void over(JsonCursor json) throws IOException;
  }

  JsonRows(TextFile file, @Nullable Program program, Reading reading) {
    this.file = file;
    this.program = program;
    this.reading = reading;
  }

  void read() throws IOException {
    String head = Format.withoutComments(file.head());
    String path = reading.choices.path();
    if (path != null) {
      if (!path.startsWith("/")) {
        throw Refusal.badRequest(
            "'path' is a JSON Pointer such as /data/items, or / for the whole; not "
                + Text.quote(path));
      }
      readAt(path.equals("/") ? "" : path);
    } else if (isLines(head)) {
      // With a row to each line, a broken row spoils no other.
      readLines();
    } else if (head.startsWith("{")) {
      readObject(new JsonOutline(file, reading));
    } else {
      readInTurn("");
    }
  }

  /** Judges by the first two lines, since the first may be the broken one. */
  private static boolean isLines(String head) {
    List<String> lines =
        head.lines().filter(line -> !line.isBlank() && !isComment(line.strip())).limit(2).toList();
    return !head.startsWith("[")
        && lines.size() == 2
        && lines.get(1).startsWith("{")
        && !lines.get(0).strip().endsWith("[");
  }

  private static boolean isComment(String line) {
    return line.startsWith("//") || line.startsWith("#");
  }

  private void readObject(JsonOutline outline) throws IOException {
    Optional<Program> nested =
        KnownPrograms.ofTree(outline.names).filter(each -> JsonTree.fits(each, outline));
    List<String> lists = outline.listsOfItems(reading.choices);
    if (outline.alone && nested.isPresent()) {
      Table table = table(nested.get(), null);
      JsonTree tree =
          new JsonTree(
              nested.get(), reading, (line, item) -> add(table, reading.nextRow(line), item));
      try (JsonCursor json = new JsonCursor(file, reading)) {
        tree.findFolders(json);
      } catch (JsonProcessingException | RowLimit.Exceeded | NumberFormatException e) {
        reading.findings.note("The file breaks off, so some items may lack their folders");
      }
      pass(table, tree::findItems);
    } else if (!outline.alone || outline.isOneItem(reading.choices)) {
      readInTurn(null);
    } else if (KnownPrograms.ofRows(outline.firstMember, null).isPresent()) {
      readAt("");
    } else if (lists.size() == 1) {
      readAt(lists.get(0));
    } else if (!outline.lists.isEmpty()) {
      throw Upload.unreadable(
          "The file is one JSON object with lists in it. Name the one that has the items: "
              + outline.lists.keySet().stream()
                  .limit(10)
                  .map(pointer -> "path=" + pointer)
                  .collect(Collectors.joining(", or ")));
    } else {
      throw Upload.unreadable(
          "The file is one JSON object, and no list of items. To store it as a document, PUT it to"
              + " /values/TAGS. If it is a map, path=/ makes an item of each entry, with its name"
              + " as the key");
    }
  }

  private void readLines() throws IOException {
    Table table = table(program, null);
    try (RowLimit text = reading.open(file)) {
      text.forEachLine(
          reading,
          (line, number) -> {
            if (isComment(line)) {
              reading.findings.note(
                  "comments", () -> "Line " + number + " is a comment and was not imported");
              return;
            }
            RowSink.Place place = reading.nextRow(number);
            JsonNode row;
            try {
              row = Json.parse("The line", line);
            } catch (Refusal e) {
              reading.sink.failed(place, e.detail());
              return;
            }
            add(table, place, row);
          });
    }
    table.finish();
  }

  /** Each value of the file is a row, or an array of them. */
  private void readInTurn(@Nullable String pointer) throws IOException {
    Table table = table(program, pointer);
    pass(
        table,
        json -> {
          while (json.next() != null) {
            if (json.isAt(JsonToken.START_ARRAY)) {
              readRows(json, table);
            } else {
              readRow(json, table);
            }
          }
        });
  }

  private void readAt(String pointer) throws IOException {
    Table table = table(program, pointer);
    pass(
        table,
        json -> {
          json.next();
          if (!descend(json, JsonPointer.compile(pointer), table)) {
            throw Upload.unreadable("The file has no array or object at path=" + pointer);
          }
          if (json.next() != null) {
            reading.findings.note(
                "More follows the file's first value, from line "
                    + json.line()
                    + " on, and was not imported");
          }
        });
  }

  private boolean descend(JsonCursor json, JsonPointer rest, Table table) throws IOException {
    if (!json.isAt(JsonToken.START_OBJECT) && !json.isAt(JsonToken.START_ARRAY)) {
      return false;
    }
    if (rest.matches()) {
      readRows(json, table);
      return true;
    }
    boolean found = false;
    boolean array = json.isAt(JsonToken.START_ARRAY);
    for (int index = 0; array ? json.nextElement() : json.nextField() != null; index++) {
      String name = array ? Integer.toString(index) : json.parser.currentName();
      if (name.equals(rest.getMatchingProperty())) {
        found = descend(json, rest.tail(), table);
      } else {
        noteOutside(reading, name);
        json.skip();
      }
    }
    return found;
  }

  static void noteOutside(Reading reading, String field) {
    reading.findings.note(
        "fields outside the items",
        () -> "The field " + Text.quote(field) + " is outside the items and was not imported");
  }

  /** An entry of a map has its name as its key, unless it has a key of its own. */
  private void readRows(JsonCursor json, Table table) throws IOException {
    if (json.isAt(JsonToken.START_ARRAY)) {
      while (json.nextElement()) {
        readRow(json, table);
      }
      return;
    }
    for (String name = json.nextField(); name != null; name = json.nextField()) {
      long line = json.line();
      JsonNode value = json.tree();
      ObjectNode row = Json.object().put("key", name);
      boolean isItem =
          value.isObject()
              && reading.choices.fitOf(value.propertyStream().map(Map.Entry::getKey).toList()) > 1;
      add(
          table,
          reading.nextRow(line),
          isItem ? row.setAll((ObjectNode) value) : row.set("value", value));
    }
  }

  private void readRow(JsonCursor json, Table table) throws IOException {
    long line = json.line();
    JsonNode row = json.tree();
    add(table, reading.nextRow(line), row);
  }

  private void pass(Table table, Pass pass) throws IOException {
    try (JsonCursor json = new JsonCursor(file, reading)) {
      pass.over(json);
    } catch (RowLimit.Exceeded e) {
      reading.sink.failed(reading.nextRow(0), RowLimit.restUnread(String.valueOf(e.getMessage())));
    } catch (JsonProcessingException | NumberFormatException e) {
      reading.sink.failed(
          reading.nextRow(0), RowLimit.restUnread(Json.malformed("The file", e).detail()));
    }
    table.finish();
  }

  private Table table(@Nullable Program known, @Nullable String pointer) {
    return reading.table(new Origin(Origin.Cells.EXACT, known, pointer));
  }

  private void add(Table table, RowSink.Place place, JsonNode json) {
    if (!json.isObject()) {
      reading.sink.failed(
          place, "A row must be a JSON object, not " + Words.of(json.getNodeType()));
      return;
    }
    List<String> headers = new ArrayList<>(json.size());
    List<JsonNode> cells = new ArrayList<>(json.size());
    json.forEachEntry(
        (name, cell) -> {
          headers.add(name);
          cells.add(cell);
        });
    table.add(place, headers, cells);
  }
}
