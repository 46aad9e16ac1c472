package io.multikey.catalog.view;

import io.multikey.model.Entry;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.Query;
import io.multikey.model.Weights;
import io.multikey.store.Snapshot;
import java.util.List;
import java.util.function.Consumer;

/** As {@link IndexView}, with the items and values of the same revision. */
public interface View extends IndexView {
  /** The items behind these hits, in the same order. */
  List<Item> items(List<Hit> hits);

  /** As {@link #items}, with the values that are small or in memory anyway. */
  List<Entry> entries(List<Hit> hits);

  /** The store at this revision. */
  Snapshot stored();

  /** Counts memory that the work holds until it ends; a negative amount gives some back. */
  void retain(long bytes);

  default Item item(Hit hit) {
    return items(List.of(hit)).get(0);
  }

  default Entry entry(Hit hit) {
    return entries(List.of(hit)).get(0);
  }

  /** Hands over all matches, oldest first, and holds a page of them at a time. */
  default void forEachItem(Query query, Consumer<Item> action) {
    forEachPage(
        query, hits -> Weights.forEachPage(hits, Weights::of, page -> items(page).forEach(action)));
  }
}
