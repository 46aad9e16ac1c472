package io.multikey.store;

/** A store cannot be used as it is configured. The message tells the operator what to do. */
public final class CannotOpen extends RuntimeException {
  public CannotOpen(String message) {
    super(message);
  }

  public CannotOpen(String message, Throwable cause) {
    super(message + ": " + cause.getMessage(), cause);
  }

  public static CannotOpen newerFormat(String where, int found, int known) {
    return new CannotOpen(
        where
            + " has format version "
            + found
            + ", and this release reads up to version "
            + known
            + ". Run a newer release of Multikey on it.");
  }
}
