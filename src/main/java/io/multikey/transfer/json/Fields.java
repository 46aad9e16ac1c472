package io.multikey.transfer.json;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.model.Bytes;
import io.multikey.model.Refusal;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import io.multikey.model.Words;
import io.multikey.syntax.FreeText;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON object read strictly: an unknown field, or one of the wrong type, is refused by name. */
public final class Fields {
  private final JsonNode object;

  public Fields(String what, JsonNode object, List<String> known) {
    if (!object.isObject()) {
      throw Refusal.badRequest(what + " must be a JSON object");
    }
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      if (!known.contains(field.getKey())) {
        throw Refusal.badRequest(
            what
                + " has the unknown field "
                + Text.quote(field.getKey())
                + "; it takes "
                + String.join(", ", known));
      }
    }
    this.object = object;
  }

  /** Whether the field is there, even if it is null. */
  public boolean names(String field) {
    return object.has(field);
  }

  /** The field, or null if it is absent or null. */
  public @Nullable JsonNode get(String field) {
    return object.hasNonNull(field) ? object.get(field) : null;
  }

  public @Nullable String text(String field) {
    JsonNode value = get(field);
    return value == null ? null : scalar(field, value);
  }

  public String requiredText(String field) {
    return required(field, text(field));
  }

  public @Nullable Tag tag(String field) {
    String name = text(field);
    return name == null ? null : new Tag(name);
  }

  public @Nullable TagList tags(String field) {
    JsonNode value = get(field);
    return value == null ? null : tags(field, value);
  }

  /** A whole number that is not negative. */
  public @Nullable Long number(String field) {
    JsonNode value = get(field);
    if (value != null
        && !(value.isIntegralNumber() && value.canConvertToLong() && value.asLong() >= 0)) {
      throw Refusal.badRequest("'" + field + "' must be a whole number, 0 or more");
    }
    return value == null ? null : value.asLong();
  }

  public <E extends Enum<E>> E word(String field, E[] constants, E ifAbsent) {
    String word = text(field);
    return word == null ? ifAbsent : Words.parse(field, word, constants);
  }

  /** The elements of an array; none if it is absent. */
  public List<JsonNode> array(String field) {
    JsonNode value = get(field);
    if (value != null && !value.isArray()) {
      throw Refusal.badRequest("'" + field + "' must be an array");
    }
    return value == null ? List.of() : value.valueStream().toList();
  }

  /** The bytes in {@code field} or in {@code fieldBase64}. Any JSON but text stands for itself. */
  public @Nullable Bytes bytes(String field) {
    return bytes(field, get(field), text(field + "Base64"));
  }

  public static @Nullable Bytes bytes(
      String field, @Nullable JsonNode plain, @Nullable String encoded) {
    if (plain != null && encoded != null) {
      throw Refusal.badRequest("Give '" + field + "' or '" + field + "Base64', not both");
    }
    if (plain != null) {
      return plain.isTextual() ? Bytes.utf8(plain.asText()) : new Bytes(Json.toBytes(plain));
    }
    return encoded == null ? null : Bytes.fromBase64("'" + field + "Base64'", encoded);
  }

  public static <T> T required(String field, @Nullable T value) {
    if (value == null) {
      throw Refusal.badRequest("The field '" + field + "' is missing");
    }
    return value;
  }

  /** Tags from an array, or from free text. */
  public static TagList tags(String field, JsonNode value) {
    return value.isArray()
        ? TagList.named(value.valueStream().map(element -> scalar(field, element)).toList())
        : FreeText.parse(scalar(field, value));
  }

  /** Text, for which a number or a boolean may stand, as in the tags [2024, true]. */
  public static String scalar(String field, JsonNode value) {
    if (value.isContainerNode() || value.isNull()) {
      throw Refusal.badRequest(
          "'" + field + "' must hold text, not " + Words.of(value.getNodeType()));
    }
    return value.asText();
  }
}
