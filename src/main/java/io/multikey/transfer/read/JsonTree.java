package io.multikey.transfer.read;

import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.multikey.transfer.json.Json;
import io.multikey.transfer.rows.KnownPrograms;
import io.multikey.transfer.rows.Program;
import io.multikey.transfer.rows.Program.Tree;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/**
 * The items of a JSON file that has them in folders. A folder's name may come after its items, and
 * its parent anywhere, so one pass finds the folders and a second the items.
 */
final class JsonTree {
  private static final int BYTES_PER_FOLDER = 200;
  private static final int DEEPEST = 100;

  /** An item names the folders that it is in by their ids, in this field. */
  private static final String MEMBERSHIPS = "lists";

  /** An object whose fields count as the item's own, as {@code content.url}. */
  private static final String INNER = "content";

  /** A folder is known by its place in the file, and by its id. */
  private record Folder(String name, String parent) {}

  private interface Visitor {
    void visit(ObjectNode own, boolean isItem, String place, String parent, long line);
  }

  private final Tree tree;
  private final Reading reading;
  private final BiConsumer<Long, JsonNode> items;
  private final Map<String, Folder> folders = new HashMap<>();
  private long objects;

  /** The items are handed over with their lines. */
  JsonTree(Program program, Reading reading, BiConsumer<Long, JsonNode> items) {
    this.tree = program.all(Tree.class).get(0);
    this.reading = reading;
    this.items = items;
  }

  /**
   * Names such as "bookmarks" and "collections" are common, so the first object in them must look
   * right too.
   */
  static boolean fits(Program program, JsonOutline outline) {
    Tree tree = program.all(Tree.class).get(0);
    return tree.items().stream().anyMatch(tree.folders()::contains)
        || outline.lists.values().stream()
            .anyMatch(
                names -> names.contains(INNER) || names.stream().anyMatch(tree.items()::contains));
  }

  void findFolders(JsonCursor json) throws IOException {
    walk(
        json,
        (own, isItem, place, parent, line) -> {
          if (!isItem && !parent.isEmpty()) {
            String name =
                tree.unnamed().contains(own.path("root").asText())
                    ? ""
                    : own.path(own.has("name") ? "name" : "title").asText("");
            Folder folder =
                new Folder(
                    name,
                    own.hasNonNull("parentId") ? "id " + own.get("parentId").asText() : parent);
            reading.reserve(BYTES_PER_FOLDER + 2L * name.length());
            folders.put(place, folder);
            folders.put("id " + own.path("id").asText(), folder);
            if (!own.path("description").asText("").isBlank()) {
              BookmarkRows.noteFolder(reading, name);
            }
          }
        });
  }

  void findItems(JsonCursor json) throws IOException {
    walk(
        json,
        (own, isItem, place, parent, line) -> {
          if (parent.isEmpty() && !own.isEmpty()) {
            reading.findings.note(
                "Outside the items, and not imported: "
                    + own.propertyStream()
                        .map(Map.Entry::getKey)
                        .limit(100)
                        .collect(Collectors.joining(", ")));
          } else if (isItem) {
            ObjectNode item = Json.object();
            ArrayNode names = item.putArray(KnownPrograms.FOLDERS);
            pathOf(parent).forEach(names::add);
            own.path(MEMBERSHIPS).forEach(id -> pathOf("id " + id.asText()).forEach(names::add));
            own.remove(MEMBERSHIPS);
            if (own.path(INNER).isObject()) {
              own.remove(INNER).forEachEntry((name, value) -> own.set(INNER + "." + name, value));
            }
            items.accept(line, item.setAll(own));
          }
        });
  }

  private Deque<String> pathOf(String start) {
    Deque<String> names = new ArrayDeque<>();
    for (Folder folder = folders.get(start);
        folder != null && names.size() < DEEPEST;
        folder = folders.get(folder.parent())) {
      names.addFirst(folder.name());
    }
    return names;
  }

  private void walk(JsonCursor json, Visitor visitor) throws IOException {
    objects = 0;
    json.next();
    walk(json, "", "", visitor);
  }

  private void walk(JsonCursor json, String field, String parent, Visitor visitor)
      throws IOException {
    String place = Long.toString(objects++);
    long line = json.line();
    if (tree.items().contains(field) && !tree.folders().contains(field)) {
      visitor.visit((ObjectNode) json.tree(), true, place, parent, line);
      return;
    }
    ObjectNode own = Json.object();
    for (String name = json.nextField(); name != null; name = json.nextField()) {
      boolean array = json.isAt(JsonToken.START_ARRAY);
      if ((tree.folders().contains(name) || tree.items().contains(name))
          && (array || json.isAt(JsonToken.START_OBJECT))) {
        while (array ? json.nextElement() : json.nextField() != null) {
          if (json.isAt(JsonToken.START_OBJECT)) {
            walk(json, name, place, visitor);
          } else {
            json.skip();
          }
        }
      } else if (parent.isEmpty()) {
        own.putNull(name);
        json.skip();
      } else {
        own.set(name, json.tree());
      }
    }
    visitor.visit(
        own,
        tree.items().contains(field) && (own.has("url") || own.has("uri")),
        place,
        parent,
        line);
  }
}
