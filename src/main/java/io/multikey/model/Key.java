package io.multikey.model;

import java.util.UUID;

/** An item's own name in its section. Unlike a tag it is kept exactly as given. */
public record Key(String text) {
  public Key {
    Text.checkSegment("The key", text, Limits.KEY_LENGTH, ErrorCode.INVALID_KEY);
  }

  public static Key generate() {
    return new Key(UUID.randomUUID().toString());
  }

  @Override
  public String toString() {
    return text;
  }
}
