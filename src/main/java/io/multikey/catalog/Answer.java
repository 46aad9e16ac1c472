package io.multikey.catalog;

import io.multikey.catalog.section.View;
import io.multikey.model.Bytes;
import io.multikey.model.EntityTag;
import io.multikey.model.Entry;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.Version;
import org.jspecify.annotations.Nullable;

/** What a lookup gives its caller. */
public sealed interface Answer {
  /** The section's version in which this holds. */
  Version version();

  /** Fetches the value of a resolution, unless the client has it, and explains nothing. */
  static Answer of(View view, Resolution resolution, Precondition condition) {
    Version version = view.head().version();
    if (resolution instanceof Resolution.Found found) {
      return Found.of(view, found.hit(), condition);
    }
    return resolution instanceof Resolution.Ambiguous
        ? new Ambiguous(version, null)
        : new Missing(version, null);
  }

  /**
   * The item.
   *
   * @param value null if the client has it already, so that a client who waits holds none
   */
  record Found(Version version, Item item, @Nullable Bytes value) implements Answer {
    /** A smaller value costs less to fetch, and then to cache, than to ask twice. */
    private static final int WORTH_SPARING = 1 << 14;

    public static Found of(View view, Hit hit, Precondition condition) {
      Version version = view.head().version();
      if (hit.size() > WORTH_SPARING && !condition.ifNoneMatch().isEmpty()) {
        Item item = view.item(hit);
        if (condition.excludes(EntityTag.of(item))) {
          return new Found(version, item, null);
        }
      }
      Entry entry = view.entry(hit);
      return new Found(
          version,
          entry.item(),
          condition.excludes(EntityTag.of(entry.item())) ? null : entry.value());
    }
  }

  /** Several items match. */
  record Ambiguous(Version version, @Nullable Ambiguity why) implements Answer {}

  /** No item matches. */
  record Missing(Version version, @Nullable Absence why) implements Answer {}
}
