package io.multikey.catalog.machinery;

import io.multikey.model.Hit;
import io.multikey.model.Item;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Puts what a store returned into the order of the hits that asked for it. */
final class RowsOfHits {
  private RowsOfHits() {}

  /** Takes each hit's result from {@code known} if it has one, and the rest from the store. */
  static <T> List<T> inOrder(
      List<Hit> hits,
      Function<Hit, @Nullable T> known,
      Function<List<Long>, List<T>> store,
      Function<T, Item> itemOf) {
    Map<Long, T> found = new HashMap<>();
    List<Long> missing = new ArrayList<>();
    for (Hit hit : hits) {
      T result = known.apply(hit);
      if (result == null) {
        missing.add(hit.id());
      } else {
        found.put(hit.id(), result);
      }
    }
    if (!missing.isEmpty()) {
      store.apply(missing).forEach(result -> found.put(itemOf.apply(result).id(), result));
    }
    List<T> ordered = new ArrayList<>(hits.size());
    for (Hit hit : hits) {
      T result = found.get(hit.id());
      if (result == null || itemOf.apply(result).version().stamp() != hit.stamp()) {
        throw new IllegalStateException(
            "The store and its index disagree about the item " + hit.id());
      }
      ordered.add(result);
    }
    return ordered;
  }
}
