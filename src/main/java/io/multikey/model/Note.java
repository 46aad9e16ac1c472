package io.multikey.model;

import org.jspecify.annotations.Nullable;

/**
 * Who made a write, and why.
 *
 * @param by the name of the token
 */
public record Note(@Nullable String by, @Nullable String message) {
  public static final Note NONE = new Note(null, null);

  public Note {
    message = Text.filled(message);
    if (message != null) {
      Text.checkProse("The message", message, Limits.MESSAGE_LENGTH);
    }
  }
}
