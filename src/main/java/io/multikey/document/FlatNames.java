package io.multikey.document;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Refusal;
import io.multikey.model.Text;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;

/**
 * Gives each scalar of a tree one name, for the formats that do not nest. An empty object or list
 * has none.
 */
final class FlatNames {
  /** Each name repeats all the keys above it. */
  static final int MAX_CHARACTERS = 2 * Faults.MAX_CHARACTERS;

  private final String format;
  private final BinaryOperator<String> withKey;
  private final BiFunction<String, Integer, String> withIndex;
  private final UnaryOperator<String> spelling;
  private final Map<String, String> values = new LinkedHashMap<>();
  private final Map<String, String> pointers = new HashMap<>();
  private long characters;

  private FlatNames(
      String format,
      BinaryOperator<String> withKey,
      BiFunction<String, Integer, String> withIndex,
      UnaryOperator<String> spelling) {
    this.format = format;
    this.withKey = withKey;
    this.withIndex = withIndex;
    this.spelling = spelling;
  }

  /** Refuses two paths that would get one name. */
  static Map<String, String> of(
      JsonNode root,
      String format,
      BinaryOperator<String> withKey,
      BiFunction<String, Integer, String> withIndex,
      UnaryOperator<String> spelling) {
    FlatNames names = new FlatNames(format, withKey, withIndex, spelling);
    names.add(root, "", "");
    return names.values;
  }

  private void add(JsonNode node, String name, String pointer) {
    characters += name.length();
    if (characters > MAX_CHARACTERS) {
      throw new Refusal(
          ErrorCode.NOT_MERGEABLE,
          "In the format "
              + format
              + " the names would have more than "
              + MAX_CHARACTERS
              + " characters. Ask for format=json");
    }
    if (node.isObject()) {
      node.forEachEntry(
          (key, value) -> add(value, withKey.apply(name, key), pointer + Trees.step(key)));
    } else if (node.isArray()) {
      for (int i = 0; i < node.size(); i++) {
        add(node.get(i), withIndex.apply(name, i), pointer + "/" + i);
      }
    } else {
      String spelt = spelling.apply(name);
      String other = pointers.put(spelt, pointer);
      if (other != null) {
        throw new Refusal(
                ErrorCode.NOT_MERGEABLE,
                "In the format "
                    + format
                    + ", the paths "
                    + other
                    + " and "
                    + pointer
                    + " would both be "
                    + Text.quote(spelt)
                    + ". Rename one of them, or ask for format=json")
            .with(Fact.PATH, pointer);
      }
      values.put(spelt, Trees.text(node));
    }
  }
}
