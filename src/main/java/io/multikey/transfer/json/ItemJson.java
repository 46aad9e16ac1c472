package io.multikey.transfer.json;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.multikey.catalog.view.Content;
import io.multikey.model.Bytes;
import io.multikey.model.ContentType;
import io.multikey.model.Details;
import io.multikey.model.Item;
import io.multikey.model.Limits;
import io.multikey.model.TagList;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Items in JSON. */
public final class ItemJson {
  /** The fields that give an item its content. */
  public static final List<String> FIELDS =
      List.of("tags", "name", "description", "type", "contentType", "value", "valueBase64");

  /** The fields that {@link #write} may give. */
  public static final List<String> OWN_FIELDS =
      Stream.concat(Stream.of("key", "createdAt", "updatedAt"), FIELDS.stream()).toList();

  private static final ContentType JSON = new ContentType("application/json");

  /** Always three digits of a second, so that times sort as text. */
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

  private ItemJson() {}

  /** All that is the item's own, and so the same on any engine. */
  public static ObjectNode write(Item item, @Nullable Bytes value) {
    ObjectNode json = Json.object().put("key", item.key().text());
    json.set("tags", Json.texts(item.tags()));
    Json.putText(json, "name", item.details().name());
    Json.putText(json, "description", item.details().description());
    Json.putText(json, "type", item.details().type());
    json.put("contentType", item.contentType().text());
    json.put("createdAt", time(item.createdAt())).put("updatedAt", time(item.updatedAt()));
    putBytes(json, "value", value);
    return json;
  }

  /** The content that {@link #FIELDS} give. What they leave out is empty. */
  public static Content read(Fields fields) {
    Bytes value = requireNonNullElse(fields.bytes("value"), Bytes.EMPTY);
    String contentType = fields.text("contentType");
    return new Content(
        requireNonNullElse(fields.tags("tags"), TagList.EMPTY),
        details(fields, Details.NONE),
        contentType == null ? contentTypeOf(fields.get("value")) : new ContentType(contentType),
        value);
  }

  /** The details with those replaced that the fields name; null clears one. */
  public static Details details(Fields fields, Details details) {
    return new Details(
        fields.names("name") ? fields.text("name") : details.name(),
        fields.names("description") ? fields.text("description") : details.description(),
        fields.names("type") ? fields.text("type") : details.type());
  }

  /** The content type of a field {@code value} that came without one. */
  public static ContentType contentTypeOf(@Nullable JsonNode value) {
    if (value == null) {
      return ContentType.BYTES;
    }
    return value.isTextual() ? ContentType.TEXT : JSON;
  }

  public static String time(Instant time) {
    return TIME.format(time);
  }

  /**
   * Writes UTF-8 as text in {@code field}, and other bytes in {@code fieldBase64}. So too large
   * text whose escapes would make it longer than an import takes.
   */
  static void putBytes(ObjectNode json, String field, @Nullable Bytes bytes) {
    if (bytes != null) {
      String text = bytes.text();
      if (text != null
          && text.indexOf(0) < 0
          && escapedLength(text) <= Limits.asJson(bytes.size()) - Limits.JSON_OVERHEAD / 2) {
        json.put(field, text);
      } else {
        json.put(field + "Base64", bytes.base64());
      }
    }
  }

  private static long escapedLength(String text) {
    long length = text.length();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      length += c == '"' || c == '\\' || c == '\n' ? 1 : c < ' ' ? 5 : 0;
    }
    return length;
  }
}
