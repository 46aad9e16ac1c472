package io.multikey.catalog.graph;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.BigIntegerNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.multikey.model.Refusal;
import io.multikey.model.Statement;
import io.multikey.model.Tag;
import io.multikey.model.ValueOrder;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The types and encodings of metadata that the service understands. */
public final class Decoders {
  /** An encoding turns the bytes into text. Metadata without one is UTF-8. */
  public static final Map<String, Charset> ENCODINGS =
      Collections.unmodifiableMap(
          new TreeMap<>(
              Map.of("utf-8", UTF_8, "utf-16", StandardCharsets.UTF_16, "iso-8859-1", ISO_8859_1)));

  public static final List<Decoder> ALL =
      List.of(
          new Decoder("text", "Any text", TextNode::valueOf),
          new Decoder(
              "integer",
              "A whole number, such as -42",
              text -> BigIntegerNode.valueOf(new BigInteger(matching("[-+]?[0-9]{1,900}", text)))),
          new Decoder(
              "decimal",
              "A number, such as 3.14",
              text ->
                  DecimalNode.valueOf(
                      new BigDecimal(matching("(?=.{1,900}$)" + ValueOrder.DECIMAL, text)))),
          new Decoder(
              "boolean",
              "true or false",
              text -> BooleanNode.valueOf(matching("true|false", text).equals("true"))),
          new Decoder(
              "date", "An ISO 8601 date, or a date and time with an offset", Decoders::date),
          new Decoder("json", "A JSON document", Decoders::json),
          new Decoder(
              "uuid",
              "A UUID; as an identifier it is unique",
              text -> TextNode.valueOf(uuid(text).toString())),
          new Decoder("uri", "An absolute URI; as an identifier it is unique", Decoders::uri),
          new Decoder(
              "oid",
              "An object identifier, such as 1.3.6.1; as an identifier it is unique",
              Decoders::oid),
          new Decoder(
              "tagname",
              "A name, which as an identifier several tags may share",
              TextNode::valueOf));

  private static final int JSON_DEPTH = 100;
  private static final ObjectMapper JSON =
      new ObjectMapper(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(JSON_DEPTH).build())
                  .build())
          .enable(
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
              DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

  private Decoders() {}

  /** The value of metadata whose type and encoding are known and fit its data; otherwise null. */
  public static @Nullable JsonNode decode(Statement statement) {
    Decoder decoder = forType(statement.type());
    Charset charset = charset(statement);
    if (statement.data() == null || decoder == null || charset == null) {
      return null;
    }
    try {
      return decoder
          .read()
          .apply(charset.newDecoder().decode(ByteBuffer.wrap(statement.data().array())).toString());
    } catch (CharacterCodingException | RuntimeException e) {
      return null;
    }
  }

  /** Refuses metadata that is not what its known type and encoding say. */
  public static void check(Statement statement) {
    Decoder decoder = forType(statement.type());
    if (decoder != null && charset(statement) != null && decode(statement) == null) {
      throw Refusal.badRequest(
          "The data is not of type " + decoder.type() + " (" + decoder.description() + ")");
    }
  }

  /** Stricter than {@link UUID#fromString}, which takes 1-2-3-4-5. */
  public static UUID uuid(String text) {
    return UUID.fromString(matching("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}", text));
  }

  static @Nullable Decoder forType(@Nullable Tag type) {
    return type == null
        ? null
        : ALL.stream().filter(each -> each.type().equals(type.name())).findFirst().orElse(null);
  }

  private static @Nullable Charset charset(Statement statement) {
    return statement.encoding() == null ? UTF_8 : ENCODINGS.get(statement.encoding().name());
  }

  private static String matching(String pattern, String text) {
    if (!text.matches(pattern)) {
      throw new IllegalArgumentException(text);
    }
    return text;
  }

  private static JsonNode date(String text) {
    return TextNode.valueOf(
        text.contains("T")
            ? OffsetDateTime.parse(text).toInstant().toString()
            : LocalDate.parse(text).toString());
  }

  private static JsonNode json(String text) {
    try {
      return JSON.readTree(matching("(?s).*\\S.*", text));
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(e);
    }
  }

  private static JsonNode uri(String text) {
    requireNonNull(URI.create(text).getScheme());
    return TextNode.valueOf(text);
  }

  private static JsonNode oid(String text) {
    return TextNode.valueOf(matching("[0-2](?:\\.(?:0|[1-9][0-9]*+))++", text));
  }
}
