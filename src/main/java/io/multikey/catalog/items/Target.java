package io.multikey.catalog.items;

import io.multikey.model.Key;
import io.multikey.model.TagList;

/** How a write names its item. */
public sealed interface Target {
  /** The item with this key. */
  record ByKey(Key key) implements Target {}

  /** The item with exactly these tags. */
  record ByAddress(TagList address) implements Target {}
}
