package io.multikey.catalog.section;

import io.multikey.index.TagIndex;
import io.multikey.model.Deadline;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Order;
import io.multikey.model.Query;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One section at one revision. For one thread, and only during the call that hands it out. */
public interface View {
  Head head();

  Rules rules();

  TagIndex index();

  /** The time budget of the request, for work that does not go through the index. */
  Deadline deadline();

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

  /** Keys without an item are left out. */
  default Map<Key, Hit> byKeys(Collection<Key> keys) {
    return index().byKeys(keys);
  }

  default @Nullable Hit byKey(Key key) {
    return byKeys(List.of(key)).get(key);
  }

  /** Hands over all matches, oldest first, a bounded number at a time. */
  default void forEachPage(Query query, Consumer<List<Hit>> action) {
    int size = 2000;
    List<Hit> page = index().find(query, size);
    while (!page.isEmpty()) {
      action.accept(page);
      page =
          page.size() < size
              ? List.of()
              : index().find(query, Order.OLDEST, page.get(size - 1).id(), size);
    }
  }
}
