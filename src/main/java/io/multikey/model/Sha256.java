package io.multikey.model;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/** The SHA-256 of a value. */
public record Sha256(long first, long second, long third, long fourth) {
  private static final int LENGTH = 32;

  public static Sha256 of(Bytes bytes) {
    return from(Digest.sha256().digest(bytes.array()));
  }

  /** Reads what a digest gave, or {@link #toBytes}. */
  public static Sha256 from(byte[] hash) {
    ByteBuffer in = ByteBuffer.wrap(hash);
    return new Sha256(in.getLong(), in.getLong(), in.getLong(), in.getLong());
  }

  public byte[] toBytes() {
    return ByteBuffer.allocate(LENGTH)
        .putLong(first)
        .putLong(second)
        .putLong(third)
        .putLong(fourth)
        .array();
  }

  /** In hex. */
  @Override
  public String toString() {
    return HexFormat.of().formatHex(toBytes());
  }
}
