package io.multikey.document;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.multikey.model.Refusal;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** Reads JSON, also with the comments and trailing commas that editors allow in settings. */
final class JsonText {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(
              JsonReadFeature.ALLOW_JAVA_COMMENTS,
              JsonReadFeature.ALLOW_YAML_COMMENTS,
              JsonReadFeature.ALLOW_TRAILING_COMMA)
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNumberLength(Document.MAX_BYTES)
                  .maxNameLength(Document.MAX_BYTES)
                  .build())
          .build();

  private static final ObjectMapper WRITER = new ObjectMapper();

  private JsonText() {}

  static void read(String text, Parts parts) {
    try (JsonParser parser = FACTORY.createParser(text)) {
      if (parser.nextToken() == null) {
        return;
      }
      if (!parser.isExpectedStartObjectToken()) {
        throw fault(parser.currentTokenLocation(), Faults.noObject());
      }
      JsonNode root = value(parser, 1);
      if (parser.nextToken() != null) {
        throw fault(parser.currentTokenLocation(), "more follows its end");
      }
      parts.addTree(root, 1);
    } catch (JsonProcessingException e) {
      // Jackson goes on to name its own classes and features.
      throw fault(
          e.getLocation(),
          e.getOriginalMessage()
              .replaceFirst("(?s) ?(\\(for |\\(start marker|\\(bound as|: enable `).*", ""));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void write(JsonNode root, Output out) {
    try {
      WRITER.writeValue(out, root);
    } catch (IOException e) {
      throw e.getCause() instanceof Refusal refusal ? refusal : new UncheckedIOException(e);
    }
  }

  private static JsonNode value(JsonParser parser, int depth) throws IOException {
    if (depth > Faults.MAX_DEPTH + 1) {
      throw fault(parser.currentTokenLocation(), Faults.tooDeep());
    }
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_OBJECT) {
      ObjectNode object = Trees.object();
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        String key = parser.currentName();
        if (object.has(key)) {
          throw fault(parser.currentTokenLocation(), Faults.twice(key));
        }
        parser.nextToken();
        object.set(key, value(parser, depth + 1));
      }
      return object;
    }
    if (token == JsonToken.START_ARRAY) {
      ArrayNode array = Trees.array();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        array.add(value(parser, depth + 1));
      }
      return array;
    }
    if (token.isNumeric()) {
      return Trees.number(parser.getText());
    }
    return token == JsonToken.VALUE_STRING
        ? TextNode.valueOf(parser.getText())
        : token.isBoolean()
            ? BooleanNode.valueOf(parser.getBooleanValue())
            : NullNode.getInstance();
  }

  private static Refusal fault(@Nullable JsonLocation at, String cause) {
    return Faults.at(at == null ? 1 : at.getLineNr(), at == null ? 1 : at.getColumnNr(), cause);
  }
}
