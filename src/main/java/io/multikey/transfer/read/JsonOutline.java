package io.multikey.transfer.read;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.multikey.transfer.rows.Choices;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What a file that starts with a JSON object has in it, so as to tell one item from the wrapping of
 * many.
 */
final class JsonOutline {
  private static final int DEEPEST = 4;
  private static final int MOST = 200;

  /** Of the object's first fields. */
  final Set<String> names = new LinkedHashSet<>();

  /** The arrays of objects by their pointers, each with the names in its first object. */
  final Map<String, List<String>> lists = new LinkedHashMap<>();

  /** The names in the value of its first field, if that is an object. */
  final List<String> firstMember = new ArrayList<>();

  /** Whether the file is that object and no more. A broken one counts only if it shows a list. */
  boolean alone;

  JsonOutline(TextFile file, Reading reading) throws IOException {
    try (JsonCursor json = new JsonCursor(file, reading)) {
      json.next();
      walk(json, "", 0);
      alone = json.next() == null;
    } catch (JsonProcessingException | RowLimit.Exceeded e) {
      // Reading the rows will come to the same place, and report it.
      alone = !lists.isEmpty() || !firstMember.isEmpty();
    }
  }

  /** Whether it has what makes an item, and is not only a list's heading. */
  boolean isOneItem(Choices choices) {
    Predicate<String> has = spelt -> names.stream().anyMatch(name -> name.matches("(?i)" + spelt));
    if (has.test("value(_?base64)?") || (has.test("key|id") && has.test("tags?|url"))) {
      return true;
    }
    boolean listsMore =
        lists.values().stream()
            .flatMap(List::stream)
            .anyMatch(name -> name.matches("(?i)key|value|tags?|url|link|href|title"));
    if (has.test("key|id") && has.test("name|title|description") && !listsMore) {
      return true;
    }
    boolean allKnown = names.stream().allMatch(name -> choices.fitOf(List.of(name)) > 1);
    boolean mapped = !choices.columns().isEmpty() && choices.fitOf(names) >= Choices.ASKED_FOR;
    return listsOfItems(choices).isEmpty()
        && !names.isEmpty()
        && (allKnown
            || mapped
            || has.test("tags?|url")
            || (has.test("key|id") && has.test("name|title|description")));
  }

  /** The pointers of the lists whose objects have a known field. */
  List<String> listsOfItems(Choices choices) {
    return lists.entrySet().stream()
        .filter(list -> !list.getKey().matches("(?i)/tags?") && choices.fitOf(list.getValue()) > 0)
        .map(Map.Entry::getKey)
        .toList();
  }

  private void walk(JsonCursor json, String pointer, int depth) throws IOException {
    for (String name = json.nextField(); name != null; name = json.nextField()) {
      if (depth == 0
          ? names.size() < MOST
          : depth == 1 && names.size() == 1 && firstMember.size() < MOST) {
        (depth == 0 ? names : firstMember).add(name);
      }
      String below = pointer + "/" + name.replace("~", "~0").replace("/", "~1");
      if (json.isAt(JsonToken.START_OBJECT) && depth < DEEPEST) {
        walk(json, below, depth + 1);
      } else if (json.isAt(JsonToken.START_ARRAY)) {
        walkList(json, below);
      } else {
        json.skip();
      }
    }
  }

  private void walkList(JsonCursor json, String pointer) throws IOException {
    for (boolean first = true; json.nextElement(); first = false) {
      if (first && json.isAt(JsonToken.START_OBJECT) && lists.size() < MOST) {
        List<String> fields = new ArrayList<>();
        lists.put(pointer, fields);
        for (String name = json.nextField(); name != null; name = json.nextField()) {
          fields.addAll(fields.size() < MOST ? List.of(name) : List.of());
          json.skip();
        }
      } else {
        json.skip();
      }
    }
  }
}
