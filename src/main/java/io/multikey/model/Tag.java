package io.multikey.model;

import org.jspecify.annotations.Nullable;

/** A label: trimmed Unicode text in NFC. This constructor normalises the tags of every route. */
public record Tag(String name) implements Comparable<Tag> {
  public Tag {
    name = Text.compose("The tag", Text.trim(name), Limits.TAG_LENGTH);
    Text.checkSegment("The tag", name, Limits.TAG_LENGTH, ErrorCode.INVALID_TAG);
  }

  /** For a tag such as {@code arch=arm64} the text {@code arch=}; null for any other tag. */
  public @Nullable String dimension() {
    int equals = name.indexOf('=');
    return equals > 0 ? name.substring(0, equals + 1) : null;
  }

  @Override
  public int compareTo(Tag other) {
    return Text.compare(name, other.name);
  }

  @Override
  public String toString() {
    return name;
  }
}
