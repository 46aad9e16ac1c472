package io.multikey.transfer.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** JSON as trees. Nothing is bound by reflection, so a native image needs no registration. */
public final class Json {
  private static final int MAX_DEPTH = 200;

  /** Keeps 1.10 as 1.10, refuses a repeated field, and leaves the size of text to the caller. */
  public static final JsonMapper MAPPER =
      JsonMapper.builder(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder()
                          .maxStringLength(Integer.MAX_VALUE)
                          .maxNestingDepth(MAX_DEPTH)
                          .build())
                  .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
                  .enable(JsonWriteFeature.COMBINE_UNICODE_SURROGATES_IN_UTF8)
                  .build())
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .build();

  private static final ObjectReader WHOLE =
      MAPPER.reader().with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private Json() {}

  public static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  public static <T> ArrayNode array(Collection<T> elements, Function<T, JsonNode> render) {
    ArrayNode array = MAPPER.createArrayNode();
    elements.forEach(element -> array.add(render.apply(element)));
    return array;
  }

  /** An array of the elements as text. */
  public static ArrayNode texts(Collection<?> elements) {
    return array(elements, element -> TextNode.valueOf(element.toString()));
  }

  /** Sets a field to the value as text, unless it is null. */
  public static void putText(ObjectNode object, String field, @Nullable Object value) {
    if (value != null) {
      object.put(field, value.toString());
    }
  }

  /** Parses one document; anything else is refused with the cause. */
  public static JsonNode parse(String what, byte[] json) {
    try {
      return WHOLE.readTree(json);
    } catch (IOException | NumberFormatException e) {
      throw malformed(what, e);
    }
  }

  public static JsonNode parse(String what, String json) {
    try {
      return WHOLE.readTree(json);
    } catch (IOException | NumberFormatException e) {
      throw malformed(what, e);
    }
  }

  public static Refusal malformed(String what, Exception failure) {
    String cause = "a number is too large";
    if (failure instanceof StreamConstraintsException) {
      cause =
          "it is nested more than " + MAX_DEPTH + " deep, or a number or field name is too long";
    } else if (failure instanceof JsonProcessingException json
        && !(json.getCause() instanceof NumberFormatException)) {
      JsonLocation at = json.getLocation();
      // Jackson goes on to name its own classes and features.
      cause =
          json.getOriginalMessage()
              .replaceFirst("(?s) ?(\\(for |\\(start marker|\\(bound as|: enable `).*", "");
      cause +=
          at == null
              ? ""
              : " ("
                  + (at.getLineNr() > 1 ? "line " + at.getLineNr() + ", " : "")
                  + "column "
                  + at.getColumnNr()
                  + ")";
    }
    return new Refusal(ErrorCode.SYNTAX, what + " is not valid JSON: " + cause);
  }

  public static byte[] toBytes(JsonNode json) {
    try {
      return MAPPER.writeValueAsBytes(json);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
