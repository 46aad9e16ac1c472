package io.multikey.catalog.view;

import io.multikey.model.Head;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what was worked out from a section's values, as far as there is room. A key names all that
 * its result depends on, such as the ids and stamps of items, so no write has to clear it.
 */
public interface Memo {
  /** The head is that of the view, by which nothing from before an erasure is found after it. */
  <T> @Nullable T get(Head head, Record key, Class<T> type);

  void put(Head head, Record key, Object result, long weight);
}
