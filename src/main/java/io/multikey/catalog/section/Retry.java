package io.multikey.catalog.section;

import io.multikey.model.Hit;
import org.jspecify.annotations.Nullable;

/** Ends one attempt at a read, which {@link Sections} then makes again in another way. */
final class Retry extends RuntimeException {
  private final transient @Nullable Hit lacking;

  private Retry(String reason, @Nullable Hit lacking) {
    super(reason, null, false, false);
    this.lacking = lacking;
  }

  static Retry stale() {
    return new Retry("The store has moved on from the index", null);
  }

  /** The hit is the one whose value is needed, if it is just one. */
  static Retry wouldBlock(@Nullable Hit lacking) {
    return new Retry("The read needs the store", lacking);
  }

  @Nullable Hit lacking() {
    return lacking;
  }
}
