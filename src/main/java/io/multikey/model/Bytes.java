package io.multikey.model;

import java.util.Arrays;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** A run of bytes that is compared by content. The array is shared, never copied or changed. */
public final class Bytes {
  public static final Bytes EMPTY = new Bytes(new byte[0]);

  private final byte[] array;

  public Bytes(byte[] array) {
    this.array = array;
  }

  public static Bytes utf8(String text) {
    return new Bytes(Text.encode("The text", text));
  }

  /** Reads either alphabet of RFC 4648, with or without line breaks. */
  public static Bytes fromBase64(String what, String text) {
    String plain = text.replace('-', '+').replace('_', '/').replace("\n", "").replace("\r", "");
    try {
      return new Bytes(Base64.getDecoder().decode(plain));
    } catch (IllegalArgumentException e) {
      throw Refusal.badRequest(what + " is not Base64: " + Text.quote(text));
    }
  }

  public byte[] array() {
    return array;
  }

  public int size() {
    return array.length;
  }

  /** The bytes as text, or null if they are not UTF-8. */
  public @Nullable String text() {
    return Text.decode(array);
  }

  public String base64() {
    return Base64.getEncoder().encodeToString(array);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Bytes bytes && Arrays.equals(array, bytes.array);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(array);
  }

  @Override
  public String toString() {
    return array.length + " bytes";
  }
}
