package io.multikey.transfer.read;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.transfer.json.Json;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Goes through a JSON file token by token. Only what is read as one tree counts as a row, and has a
 * row's limit.
 */
final class JsonCursor implements AutoCloseable {
  /** The parser remembers an object's names, to notice one that comes twice. */
  private static final int BYTES_PER_NAME = 120;

  final JsonParser parser;
  private final RowLimit text;
  private final Reading reading;
  private int widest;

  JsonCursor(TextFile file, Reading reading) throws IOException {
    this.reading = reading;
    text = reading.open(file);
    parser =
        Json.MAPPER
            .reader()
            .withFeatures(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_YAML_COMMENTS)
            .createParser(text);
  }

  @Nullable JsonToken next() throws IOException {
    text.nextRow();
    JsonToken token = parser.nextToken();
    if (token == JsonToken.FIELD_NAME && parser.getParsingContext().getEntryCount() > widest) {
      widest++;
      reading.reserve(BYTES_PER_NAME + 2L * parser.currentName().length());
    }
    return token;
  }

  /**
   * Within an object, goes to the value of its next field and gives its name; null at the object's
   * end.
   */
  @Nullable String nextField() throws IOException {
    if (next() != JsonToken.FIELD_NAME) {
      return null;
    }
    String name = parser.currentName();
    next();
    return name;
  }

  /** Within an array, goes to its next element. */
  boolean nextElement() throws IOException {
    return next() != JsonToken.END_ARRAY;
  }

  boolean isAt(JsonToken token) {
    return parser.currentToken() == token;
  }

  long line() {
    return parser.currentTokenLocation().getLineNr();
  }

  JsonNode tree() throws IOException {
    return Json.read(parser);
  }

  /** Goes to the end of the value that begins here. */
  void skip() throws IOException {
    for (int open = parser.currentToken().isStructStart() ? 1 : 0; open > 0; ) {
      JsonToken token = requireNonNull(next());
      open += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
    }
  }

  @Override
  public void close() throws IOException {
    parser.close();
    text.close();
  }
}
