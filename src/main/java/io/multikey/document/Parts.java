package io.multikey.document;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.model.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gathers the documents of one file as lists of settings, within the limits. */
final class Parts {
  private static final int BYTES_PER_NODE = 250;

  private final List<List<Setting>> all = new ArrayList<>();
  private long nodes;
  private long characters;
  private int line = 1;

  void addTree(JsonNode root, int startLine) {
    line = startLine;
    List<Setting> settings = new ArrayList<>();
    flatten(root, List.of(), settings, new HashMap<>());
    all.add(settings);
  }

  void addNames(Map<String, JsonNode> values) {
    List<Setting> settings = new ArrayList<>();
    values.forEach(
        (name, value) -> {
          Setting setting = Setting.named(name, value);
          count(name, value, setting.path().size());
          nodes += setting.path().size() / 2;
          settings.add(setting);
        });
    all.add(settings);
  }

  Document document() {
    return new Document(all, BYTES_PER_NODE * nodes + 2 * characters);
  }

  private void flatten(
      JsonNode object,
      List<String> parent,
      List<Setting> settings,
      Map<List<String>, JsonNode> seen) {
    object.forEachEntry(
        (key, value) -> {
          List<String> steps = Setting.steps(key);
          List<String> path = new ArrayList<>(parent);
          path.addAll(steps);
          nodes += steps.size() / 2;
          count(key, value.isObject() ? Trees.BLANK : value, path.size());
          characters += parent.stream().mapToInt(String::length).sum();
          settings.add(new Setting(path, steps.size(), value));
          if (value.isObject()) {
            flatten(value, path, settings, seen);
            return;
          }
          JsonNode other = seen.put(path, value);
          if (other != null && !other.equals(value)) {
            throw Faults.at(
                line,
                1,
                "the setting "
                    + Text.quote(String.join(".", path))
                    + " is there twice, with its dots in different places; keep one of them");
          }
        });
  }

  private void count(String key, JsonNode value, int depth) {
    String text = value.isContainerNode() ? "" : Trees.text(value);
    characters += key.length() + text.length();
    if (++nodes > Faults.MAX_NODES) {
      throw Faults.at(line, 1, "it has more than " + Faults.MAX_NODES + " values");
    }
    if (characters > Faults.MAX_CHARACTERS) {
      throw Faults.at(
          line, 1, "its paths and values have more than " + Faults.MAX_CHARACTERS + " characters");
    }
    if (depth > Faults.MAX_DEPTH) {
      throw Faults.at(line, 1, Faults.tooDeep());
    }
    if (!Text.isUnicode(key) || !Text.isUnicode(text)) {
      throw Faults.at(line, 1, "at " + Text.quote(key) + " it has half of a surrogate pair");
    }
    if (value.isArray()) {
      value.forEach(element -> count("", element, depth + 1));
    } else {
      value.forEachEntry((name, field) -> count(name, field, depth + 1));
    }
  }
}
