package io.multikey.catalog.addresses;

import io.multikey.catalog.view.Located;
import io.multikey.catalog.view.Resolution;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.model.Version;
import org.jspecify.annotations.Nullable;

/** What a lookup gives its caller. */
public sealed interface Answer {
  /** The section's version in which this holds. */
  Version version();

  /** The answer without an explanation. */
  static Answer of(Located located) {
    if (located.entry() != null) {
      return new Found(located.head(), located.entry());
    }
    return located.resolution() instanceof Resolution.Ambiguous several
        ? new Ambiguous(located.head().version(), several, null)
        : new Missing(located.head().version(), null);
  }

  /**
   * The item.
   *
   * @param head of its section
   * @param entry without the value also if the client has that already, so that one who waits holds
   *     none
   */
  record Found(Head head, Entry entry) implements Answer {
    @Override
    public Version version() {
      return head.version();
    }

    public Item item() {
      return entry.item();
    }
  }

  /** Several items match. */
  record Ambiguous(Version version, Resolution.Ambiguous resolution, @Nullable Ambiguity why)
      implements Answer {}

  /** No item matches. */
  record Missing(Version version, @Nullable Absence why) implements Answer {}
}
