package io.multikey.document;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.io.StringReader;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads properties with the JDK, and writes them in ASCII, which every reader takes. */
final class PropertiesText {
  /** Spring's way to put several documents into one file. */
  static final Pattern SEPARATOR = Pattern.compile("(?m)^[#!]---$");

  private static final Pattern BAD_ESCAPE =
      Pattern.compile("(?<!\\\\)(?:\\\\\\\\)*+(\\\\u)(?![0-9a-fA-F]{4})");
  private static final Pattern INDEXED =
      Pattern.compile("(?s)([^\\[]*+)\\[(0|[1-9][0-9]{0,5})]((?:[.].|\\[).*)?");

  private PropertiesText() {}

  static void read(String text, Parts parts) {
    for (String part : SEPARATOR.split(text, -1)) {
      Properties properties = new Properties();
      try {
        properties.load(new StringReader(part));
      } catch (IllegalArgumentException | IOException e) {
        Matcher escape = BAD_ESCAPE.matcher(text);
        throw Faults.at(
            text,
            escape.find() ? escape.start(1) : 0,
            "four hex digits must follow \\u; write \\\\ for a backslash");
      }
      Map<String, JsonNode> values = new TreeMap<>();
      properties
          .stringPropertyNames()
          .forEach(name -> values.put(name, TextNode.valueOf(properties.getProperty(name))));
      parts.addNames(withLists(values, 0));
    }
  }

  static void write(JsonNode root, Output out) {
    FlatNames.of(
            root,
            "properties",
            (name, key) -> name.isEmpty() ? key : name + "." + key,
            (name, index) -> name + "[" + index + "]",
            name -> name)
        .forEach(
            (name, value) -> out.write(escaped(name, true) + "=" + escaped(value, false) + "\n"));
  }

  /**
   * Makes a list of {@code a[0]}, {@code a[1]} and so on. Names that make no whole list stay as
   * they are.
   */
  private static Map<String, JsonNode> withLists(Map<String, JsonNode> values, int depth) {
    Map<String, JsonNode> result = new TreeMap<>(values);
    Map<String, TreeMap<Integer, Map<String, JsonNode>>> lists = new TreeMap<>();
    values.forEach(
        (name, value) -> {
          Matcher indexed = INDEXED.matcher(name);
          if (indexed.matches() && depth < Faults.MAX_DEPTH / 2) {
            lists
                .computeIfAbsent(indexed.group(1), unused -> new TreeMap<>())
                .computeIfAbsent(Integer.valueOf(indexed.group(2)), unused -> new TreeMap<>())
                .put(requireNonNullElse(indexed.group(3), ""), value);
          }
        });
    lists.forEach(
        (name, elements) -> {
          List<@Nullable JsonNode> made =
              elements.values().stream()
                  .<@Nullable JsonNode>map(rests -> element(rests, depth + 1))
                  .toList();
          if (!values.containsKey(name)
              && elements.lastKey() == elements.size() - 1
              && made.stream().allMatch(Objects::nonNull)) {
            elements.forEach(
                (index, rests) ->
                    rests.keySet().forEach(rest -> result.remove(name + "[" + index + "]" + rest)));
            result.put(name, Trees.array().addAll(made));
          }
        });
    return result;
  }

  /** From what follows its index in each name; null if that is neither one value nor one object. */
  private static @Nullable JsonNode element(Map<String, JsonNode> rests, int depth) {
    Map<String, JsonNode> inner = withLists(rests, depth);
    if (inner.keySet().equals(Set.of(""))) {
      return inner.get("");
    }
    if (!inner.keySet().stream().allMatch(rest -> rest.startsWith("."))) {
      return null;
    }
    Merge merge = new Merge();
    inner.forEach(
        (rest, value) -> merge.apply(List.of(Setting.named(rest.substring(1), value)), 0));
    return merge.result().document();
  }

  private static String escaped(String text, boolean name) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      int control = "\n\r\t".indexOf(c);
      if (control >= 0) {
        out.append('\\').append("nrt".charAt(control));
      } else if (c < ' ' || c > '~') {
        out.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        // With a quote at the start of a value, the file could pass for a .env.
        boolean special =
            c == '\\' || (name ? " =:#!".indexOf(c) >= 0 : i == 0 && " '\"".indexOf(c) >= 0);
        out.append(special ? "\\" : "").append(c);
      }
    }
    return out.toString();
  }
}
