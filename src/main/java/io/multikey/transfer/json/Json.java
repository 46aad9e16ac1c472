package io.multikey.transfer.json;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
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
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.multikey.model.ErrorCode;
import io.multikey.model.Key;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.model.Tag;
import io.multikey.model.Words;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Parses JSON into trees, and writes trees and records. */
public final class Json {
  private static final int MAX_DEPTH = 200;
  private static final int MAX_TOKENS = 600_000;

  /** Always three digits of a second, so that times sort as text. */
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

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
          .defaultPropertyInclusion(JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, null))
          .addModule(
              new SimpleModule()
                  .addSerializer(Tag.class, asText(Tag::name))
                  .addSerializer(Key.class, asText(Key::text))
                  .addSerializer(SectionName.class, asText(SectionName::text))
                  .addSerializer(LargeValue.class, LargeValue.serializer())
                  .addSerializer(Instant.class, asText(Json::time))
                  .addSerializer(Enum.class, asText(constant -> Words.of(constant))))
          .build();

  private interface Source {
    JsonParser open() throws IOException;
  }

  private Json() {}

  public static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  /** A record as a tree, for adding to it. */
  public static ObjectNode tree(Record record) {
    return MAPPER.valueToTree(record);
  }

  public static String time(Instant time) {
    return TIME.format(time);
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

  public static byte[] toBytes(Object json) {
    try {
      return MAPPER.writeValueAsBytes(json);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static <T> JsonSerializer<T> asText(Function<T, String> text) {
    return new JsonSerializer<>() {
      @Override
      public void serialize(T value, JsonGenerator out, SerializerProvider unused)
          throws IOException {
        out.writeString(text.apply(value));
      }
    };
  }
}
