package io.multikey.transfer.json;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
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
  private static final int MAX_TOKENS = 600_000;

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

  private interface Source {
    JsonParser open() throws IOException;
  }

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
    return parse(what, () -> MAPPER.createParser(json));
  }

  public static JsonNode parse(String what, String json) {
    return parse(what, () -> MAPPER.createParser(json));
  }

  /** Reads the value at the parser. Its size is bounded, since a tree takes many times the text. */
  public static JsonNode read(JsonParser parser) throws IOException {
    JsonNode tree =
        MAPPER.readTree(
            new JsonParserDelegate(parser) {
              private int tokens;

              @Override
              public @Nullable JsonToken nextToken() throws IOException {
                if (++tokens > MAX_TOKENS) {
                  throw new JsonParseException(
                      this,
                      "it has more than " + MAX_TOKENS + " parts; send a large JSON value as text");
                }
                return super.nextToken();
              }
            });
    return requireNonNullElse(tree, MissingNode.getInstance());
  }

  private static JsonNode parse(String what, Source source) {
    try (JsonParser parser = source.open()) {
      JsonNode tree = read(parser);
      if (parser.nextToken() != null) {
        throw new JsonParseException(parser, "more follows its end");
      }
      return tree;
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
