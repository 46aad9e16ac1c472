package io.multikey.transfer.json;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.model.Bytes;
import io.multikey.model.ContentType;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import org.jspecify.annotations.Nullable;

/** Bytes in JSON: as text in a field, or else in that field's twin that ends in {@code Base64}. */
public record JsonBytes(@Nullable String text, @Nullable String base64) {
  private static final ContentType JSON = new ContentType("application/json");

  /** UTF-8 goes as text, unless its escapes would make it longer than an import takes. */
  static JsonBytes of(@Nullable Bytes bytes) {
    if (bytes == null) {
      return new JsonBytes(null, null);
    }
    String text = bytes.text();
    return text != null && text.indexOf(0) < 0 && fitsAsText(escapedLength(text), bytes.size())
        ? new JsonBytes(text, null)
        : new JsonBytes(null, bytes.base64());
  }

  /** The bytes of a field or of its twin. Any JSON but text stands for itself. */
  public static @Nullable Bytes read(
      String field, @Nullable JsonNode plain, @Nullable String encoded) {
    if (plain != null && encoded != null) {
      throw Refusal.badRequest("Give '" + field + "' or '" + field + "Base64', not both");
    }
    if (plain != null) {
      return plain.isTextual() ? Bytes.utf8(plain.asText()) : new Bytes(Json.toBytes(plain));
    }
    return encoded == null ? null : Bytes.fromBase64("'" + field + "Base64'", encoded);
  }

  /** The content type of a value that came without one. */
  public static ContentType contentTypeOf(@Nullable JsonNode plain) {
    if (plain == null) {
      return ContentType.BYTES;
    }
    return plain.isTextual() ? ContentType.TEXT : JSON;
  }

  static boolean fitsAsText(long escapedLength, long size) {
    return escapedLength <= Limits.asJson(size) - Limits.JSON_OVERHEAD / 2;
  }

  static long escapedLength(String text) {
    long length = text.length();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      length += c == '"' || c == '\\' || c == '\n' ? 1 : c < ' ' ? 5 : 0;
    }
    return length;
  }
}
