package io.multikey.catalog.view;

import io.multikey.model.Entry;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import java.util.List;

/** As {@link IndexView}, with the items and values of the same revision. */
public interface View extends IndexView {
  /** The items behind these hits, in the same order. */
  List<Item> items(List<Hit> hits);

  /** As {@link #items}, with values. */
  List<Entry> entries(List<Hit> hits);

  default Item item(Hit hit) {
    return items(List.of(hit)).get(0);
  }

  default Entry entry(Hit hit) {
    return entries(List.of(hit)).get(0);
  }
}
