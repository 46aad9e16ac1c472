package io.multikey.catalog.section;

/** Ends one attempt at a read, which {@link Sections} then makes again in another way. */
final class Retry extends RuntimeException {
  private Retry(String reason) {
    super(reason, null, false, false);
  }

  static Retry stale() {
    return new Retry("The store has moved on from the index");
  }

  static Retry wouldBlock() {
    return new Retry("The read needs the store");
  }
}
