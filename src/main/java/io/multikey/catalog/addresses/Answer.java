package io.multikey.catalog.addresses;

import io.multikey.catalog.view.Located;
import io.multikey.catalog.view.Resolution;
import io.multikey.model.Bytes;
import io.multikey.model.Item;
import io.multikey.model.Version;
import org.jspecify.annotations.Nullable;

/** What a lookup gives its caller. */
public sealed interface Answer {
  /** The section's version in which this holds. */
  Version version();

  /** The answer without an explanation. */
  static Answer of(Located located) {
    if (located.item() != null) {
      return new Found(located.version(), located.item(), located.value());
    }
    return located.resolution() instanceof Resolution.Ambiguous
        ? new Ambiguous(located.version(), null)
        : new Missing(located.version(), null);
  }

  /**
   * The item.
   *
   * @param value null if the client has it already, so that a client who waits holds none
   */
  record Found(Version version, Item item, @Nullable Bytes value) implements Answer {}

  /** Several items match. */
  record Ambiguous(Version version, @Nullable Ambiguity why) implements Answer {}

  /** No item matches. */
  record Missing(Version version, @Nullable Absence why) implements Answer {}
}
