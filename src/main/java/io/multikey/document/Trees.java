package io.multikey.document;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.POJONode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.multikey.model.Text;
import java.util.TreeMap;

/** The trees of this package: keys are sorted, and a number is the text that it was written as. */
public final class Trees {
  /**
   * A YAML key with nothing after it. It is empty text, but displaces no object, since its lines
   * may only be commented out.
   */
  static final JsonNode BLANK = new TextNode("");

  private Trees() {}

  public static ObjectNode object() {
    return new ObjectNode(JsonNodeFactory.instance, new TreeMap<>(Text::compare));
  }

  static ArrayNode array() {
    return JsonNodeFactory.instance.arrayNode();
  }

  /** The text must be a number of JSON. */
  static JsonNode number(String text) {
    return JsonNodeFactory.instance.rawValueNode(new RawValue(text));
  }

  @SuppressWarnings("ReferenceEquality") // It equals any other empty text.
  static boolean isBlank(JsonNode node) {
    return node == BLANK;
  }

  /** Of anything but an object or an array. */
  static String text(JsonNode scalar) {
    return scalar instanceof POJONode number
        ? ((RawValue) number.getPojo()).rawValue().toString()
        : scalar.isNull() ? "" : scalar.asText();
  }

  /** The step of a JSON Pointer to this key. */
  static String step(String key) {
    return "/" + key.replace("~", "~0").replace("/", "~1");
  }
}
