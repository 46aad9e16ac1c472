package io.multikey.document;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;

/** The flat names that Spring gives to values, such as {@code a.b} and {@code list[0]}. */
final class SpringNames {
  /** What every client reads as a number and prints as it was. 1.10 and 1e3 go as text. */
  private static final Pattern PORTABLE =
      Pattern.compile("0|-?[1-9][0-9]{0,14}|-?(?:[1-9][0-9]{0,5}[.]|0[.](?!000))[0-9]{0,7}[1-9]");

  private final BiConsumer<String, JsonNode> receiver;
  private long characters;

  SpringNames(BiConsumer<String, JsonNode> receiver) {
    this.receiver = receiver;
  }

  /** In the order of their names. */
  static ObjectNode of(List<Setting> document) {
    ObjectNode source = Trees.object();
    SpringNames names = new SpringNames(source::set);
    for (Setting setting : document) {
      if (!setting.value().isObject() || setting.value().isEmpty()) {
        names.add(setting.path().stream().reduce("", SpringNames::below), setting.value());
      }
    }
    return source;
  }

  /** Hands over each scalar. Null, an empty list and an empty object are empty text. */
  void add(String name, JsonNode node) {
    characters += name.length();
    if (characters > FlatNames.MAX_CHARACTERS) {
      throw new Refusal(
          ErrorCode.NOT_MERGEABLE,
          "The flat names of one document would have more than "
              + FlatNames.MAX_CHARACTERS
              + " characters");
    }
    if (!node.isContainerNode() || node.isEmpty()) {
      String text = node.isContainerNode() ? "" : Trees.text(node);
      boolean keepsType = node.isBoolean() || (node.isPojo() && PORTABLE.matcher(text).matches());
      receiver.accept(name, keepsType ? node : TextNode.valueOf(text));
    } else if (node.isObject()) {
      node.forEachEntry((key, value) -> add(below(name, key), value));
    } else {
      for (int i = 0; i < node.size(); i++) {
        add(name + "[" + i + "]", node.get(i));
      }
    }
  }

  private static String below(String name, String key) {
    return name.isEmpty() || key.startsWith("[") ? name + key : name + "." + key;
  }
}
