package io.multikey.transfer.json;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.model.Key;
import io.multikey.model.Refusal;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import io.multikey.model.Words;
import io.multikey.syntax.FreeText;
import io.multikey.syntax.TimeSyntax;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads a JSON object into a record, strictly: an unknown field, a missing one and one of the wrong
 * type are refused by name. Jackson's own binding cannot refuse unknown fields beside {@link
 * JsonUnwrapped}, and does not tell a null from an absence.
 */
public final class Fields {
  /** As a component of a record, tells which fields are there, even as null. */
  public record Given(JsonNode object) {
    public boolean has(String field) {
      return object.has(field);
    }
  }

  /** Each takes the field's name and its text. */
  private static final Map<Class<?>, BiFunction<String, String, Object>> FROM_TEXT =
      Map.of(
          String.class, (field, text) -> text,
          Tag.class, (field, text) -> new Tag(text),
          Key.class, (field, text) -> new Key(text),
          Instant.class, TimeSyntax::parseExported,
          boolean.class, (field, text) -> text.equals("true"));

  private Fields() {}

  public static <R> R read(String what, JsonNode json, Class<R> type) {
    if (!json.isObject()) {
      throw Refusal.badRequest(what + " must be a JSON object");
    }
    RecordShape shape = RecordShape.of(type);

    json.fieldNames()
        .forEachRemaining(
            name -> {
              if (!shape.names().contains(name)) {
                throw Refusal.badRequest(
                    what
                        + " has the unknown field "
                        + Text.quote(name)
                        + "; it takes "
                        + String.join(", ", shape.names()));
              }
            });
    return type.cast(bind(shape, json));
  }

  /** The elements of an array. */
  public static List<JsonNode> array(String field, JsonNode value) {
    if (!value.isArray()) {
      throw Refusal.badRequest("'" + field + "' must be an array");
    }
    return value.valueStream().toList();
  }

  public static Refusal missing(String field) {
    return Refusal.badRequest("The field '" + field + "' is missing");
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

  private static Object bind(RecordShape shape, JsonNode json) {
    List<@Nullable Object> values = new ArrayList<>();
    for (RecordShape.Field field : shape.fields()) {
      if (field.type() == Given.class) {
        values.add(new Given(json));
      } else if (field.unwrapped()) {
        values.add(bind(RecordShape.of(field.type()), json));
      } else if (json.hasNonNull(field.name())) {
        values.add(value(field, json.get(field.name())));
      } else if (field.optional()) {
        values.add(null);
      } else {
        throw missing(field.name());
      }
    }
    return shape.create(values);
  }

  private static Object value(RecordShape.Field field, JsonNode value) {
    String name = field.name();
    Class<?> type = field.type();
    if (type == JsonNode.class) {
      return value;
    }
    if (type == TagList.class) {
      return tags(name, value);
    }
    if (type == List.class) {
      return array(name, value).stream()
          .map(
              each ->
                  field.element() == String.class
                      ? scalar(name, each)
                      : read("An entry of '" + name + "'", each, field.element()))
          .toList();
    }
    if (type == Map.class) {
      return map(name, value, field.element());
    }
    if (type == Boolean.class && !value.isBoolean()) {
      throw Refusal.badRequest("'" + name + "' must be true or false");
    }
    if (type == Boolean.class) {
      return value.asBoolean();
    }
    if (type == Long.class || type == long.class) {
      return number(name, value);
    }
    if (type.isRecord() && !FROM_TEXT.containsKey(type)) {
      return read("'" + name + "'", value, type);
    }
    return fromText(name, scalar(name, value), type);
  }

  private static Map<String, Object> map(String field, JsonNode value, Class<?> type) {
    if (!value.isObject()) {
      throw Refusal.badRequest("'" + field + "' must be a JSON object");
    }
    Map<String, Object> entries = new HashMap<>();
    value.forEachEntry(
        (name, each) -> {
          if (!each.isNull()) {
            entries.put(name, read(Text.quote(name) + " in '" + field + "'", each, type));
          }
        });
    return entries;
  }

  private static long number(String field, JsonNode value) {
    if (!(value.isIntegralNumber() && value.canConvertToLong() && value.asLong() >= 0)) {
      throw Refusal.badRequest("'" + field + "' must be a whole number, 0 or more");
    }
    return value.asLong();
  }

  private static Object fromText(String field, String text, Class<?> type) {
    if (type.getEnumConstants() instanceof Enum<?>[] constants) {
      return Words.parse(field, text, constants);
    }
    return requireNonNull(FROM_TEXT.get(type), type::getName).apply(field, text);
  }
}
