package io.multikey.document;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;

/**
 * Fills {@code ${name}} and {@code ${name:default}} from the document itself, and from nowhere
 * else. One that has no value and no default stays for the application to fill, as does one that
 * refers to itself.
 */
public final class Placeholders {
  private static final String OPENING = "${";
  private static final int BYTES_PER_CHARACTER = 4;
  private static final int BYTES_PER_NAME = 100;

  private final Map<String, String> values = new HashMap<>();
  private final Set<String> filling = new HashSet<>();
  private long work;
  private long characters;

  private Placeholders() {}

  /** A copy with them filled. The memory is asked for what that takes, and may refuse it. */
  public static JsonNode filled(JsonNode document, LongConsumer memory) {
    Placeholders placeholders = new Placeholders();
    new SpringNames(
            (name, value) -> {
              placeholders.values.put(name, Trees.text(value));
              placeholders.characters += name.length();
            })
        .add("", document);
    JsonNode copy = placeholders.copy(document);
    memory.accept(
        BYTES_PER_CHARACTER * placeholders.characters
            + (long) BYTES_PER_NAME * placeholders.values.size());
    return copy;
  }

  private JsonNode copy(JsonNode node) {
    if (node.isObject()) {
      ObjectNode object = Trees.object();
      node.forEachEntry((key, value) -> object.set(key, copy(value)));
      return object;
    }
    if (node.isArray()) {
      return Trees.array().addAll(node.valueStream().map(this::copy).toList());
    }
    if (!node.isTextual() || !node.asText().contains(OPENING)) {
      return node;
    }
    String text = fill(node.asText(), 0);
    characters += text.length();
    return TextNode.valueOf(text);
  }

  private String fill(String text, int depth) {
    spend(text.length() + 1, depth);
    StringBuilder out = new StringBuilder();
    int done = 0;
    for (int start = text.indexOf(OPENING); start >= 0; start = text.indexOf(OPENING, done)) {
      int end = outside(text, start + OPENING.length(), '}');
      if (end < 0) {
        break;
      }
      boolean escaped = start > done && text.charAt(start - 1) == '\\';
      out.append(text, done, escaped ? start - 1 : start);
      out.append(
          escaped
              ? text.substring(start, end + 1)
              : valueOf(text.substring(start + OPENING.length(), end), depth + 1));
      done = end + 1;
    }
    return out.append(text, done, text.length()).toString();
  }

  private String valueOf(String placeholder, int depth) {
    int colon = outside(placeholder, 0, ':');
    String name = fill(colon < 0 ? placeholder : placeholder.substring(0, colon), depth);
    String value = values.get(name);
    if (value == null || !filling.add(name)) {
      return colon < 0 ? OPENING + name + "}" : fill(placeholder.substring(colon + 1), depth);
    }
    String filled = fill(value, depth);
    filling.remove(name);
    return filled;
  }

  /** The first place of the character that is within no braces, or -1. */
  private static int outside(String text, int from, char wanted) {
    int open = 0;
    for (int i = from; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == wanted && open == 0) {
        return i;
      }
      open += c == '{' ? 1 : c == '}' ? -1 : 0;
    }
    return -1;
  }

  private void spend(int length, int depth) {
    work += length;
    if (work > FlatNames.MAX_CHARACTERS || depth > Faults.MAX_DEPTH) {
      throw new Refusal(
          ErrorCode.NOT_MERGEABLE,
          "The placeholders come to more than "
              + FlatNames.MAX_CHARACTERS
              + " characters, or are nested more than "
              + Faults.MAX_DEPTH
              + " deep. Ask with resolvePlaceholders=false");
    }
  }
}
