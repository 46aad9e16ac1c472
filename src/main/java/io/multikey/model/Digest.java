package io.multikey.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.UUID;

/** Hashes that are the same on every machine and in every release. */
public final class Digest {
  private Digest() {}

  public static MessageDigest sha256() {
    return named("SHA-256");
  }

  /** The first 128 bits of the SHA-256 of the text. */
  public static UUID of(String text) {
    ByteBuffer hash = ByteBuffer.wrap(sha256().digest(text.getBytes(UTF_8)));
    return new UUID(hash.getLong(), hash.getLong());
  }

  /** The version 5 UUID of a name in a namespace, as in RFC 9562. */
  public static UUID uuid5(UUID namespace, String name) {
    MessageDigest sha1 = named("SHA-1");
    sha1.update(
        ByteBuffer.allocate(16)
            .putLong(namespace.getMostSignificantBits())
            .putLong(namespace.getLeastSignificantBits())
            .array());
    ByteBuffer hash = ByteBuffer.wrap(sha1.digest(name.getBytes(UTF_8)));
    long high = (hash.getLong() & ~0xF000L) | 0x5000L;
    long low = (hash.getLong() & ~(3L << 62)) | (2L << 62);
    return new UUID(high, low);
  }

  /** One of the algorithms that every JDK has. */
  public static MessageDigest named(String algorithm) {
    try {
      return MessageDigest.getInstance(algorithm);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java platform has " + algorithm, e);
    }
  }
}
