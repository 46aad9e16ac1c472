package io.multikey.document;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.model.Text;
import java.util.ArrayList;
import java.util.List;

/**
 * One thing that a document says. Its path is split at every dot, so that {@code a.b} and {@code a:
 * {b}} are the same.
 *
 * @param span how many steps of the path its own key was written with, or {@link #FREE}
 * @param value an object only says that there is one; what is in it has settings of its own
 */
record Setting(List<String> path, int span, JsonNode value) {
  /** The span of a property, which nests as far as it can. */
  static final int FREE = Integer.MAX_VALUE;

  /**
   * A name without a dot is a key like any other. So is one such as {@code a..b}, which has no
   * sensible nesting.
   */
  static Setting named(String name, JsonNode value) {
    List<String> path = steps(name);
    return new Setting(path, path.size() == 1 || path.contains("") ? path.size() : FREE, value);
  }

  /**
   * A dot within brackets or quotes, as in {@code category."org.acme".level}, does not separate.
   */
  static List<String> steps(String key) {
    List<String> steps = new ArrayList<>(1);
    int start = 0;
    for (int i = 0; i < key.length(); i++) {
      char c = key.charAt(i);
      if (c == '[' || c == '"') {
        int close = key.indexOf(c == '[' ? ']' : c, i + 1);
        i = close < 0 ? key.length() : close;
      } else if (c == '.') {
        steps.add(key.substring(start, i));
        start = i + 1;
      }
    }
    steps.add(key.substring(start));
    if (steps.size() > Faults.MAX_DEPTH) {
      throw Faults.at(
          1, 1, "the name " + Text.quote(key) + " has more than " + Faults.MAX_DEPTH + " parts");
    }
    return steps;
  }
}
