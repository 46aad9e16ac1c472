package io.multikey.model;

import java.time.Instant;

/** Which state of a section a request means. Its text is what the parameter {@code at} takes. */
public sealed interface At {
  default boolean isNow() {
    return this instanceof Now;
  }

  static At now() {
    return Now.NOW;
  }

  /** The present. */
  enum Now implements At {
    NOW
  }

  /** The state after this revision. */
  record Revision(long number) implements At {
    @Override
    public String toString() {
      return Long.toString(number);
    }
  }

  /** The state after the last revision that is not later than this. */
  record Time(Instant time) implements At {
    @Override
    public String toString() {
      return time.toString();
    }
  }

  /** The state that a snapshot keeps. */
  record Name(SnapshotName name) implements At {
    @Override
    public String toString() {
      return name.text();
    }
  }
}
