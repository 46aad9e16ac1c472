package io.multikey.catalog;

import io.multikey.catalog.section.View;
import io.multikey.model.Entry;
import io.multikey.model.Version;
import org.jspecify.annotations.Nullable;

/** What a lookup gives its caller. */
public sealed interface Answer {
  /** The section's version in which this holds. */
  Version version();

  /** Fetches the value of a resolution, and explains nothing. */
  static Answer of(View view, Resolution resolution) {
    Version version = view.head().version();
    if (resolution instanceof Resolution.Found found) {
      return new Found(version, view.entry(found.hit()));
    }
    return resolution instanceof Resolution.Ambiguous
        ? new Ambiguous(version, null)
        : new Missing(version, null);
  }

  /** The item and its value. */
  record Found(Version version, Entry entry) implements Answer {}

  /** Several items match. */
  record Ambiguous(Version version, @Nullable Ambiguity why) implements Answer {}

  /** No item matches. */
  record Missing(Version version, @Nullable Absence why) implements Answer {}
}
