package io.multikey.catalog.machinery;

import io.multikey.catalog.view.View;
import io.multikey.model.Entry;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.Limits;
import io.multikey.model.Weights;
import io.multikey.store.Snapshot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Puts what a store returned into the order of the hits that asked for it. */
final class RowsOfHits {
  private RowsOfHits() {}

  /** As {@link View#entries}. The store is not asked for a large value. */
  static List<Entry> entries(
      List<Hit> hits, Function<Hit, @Nullable Entry> known, Supplier<Snapshot> store) {
    return inOrder(
        hits,
        known,
        ids -> {
          Snapshot snapshot = store.get();
          Set<Long> large =
              hits.stream()
                  .filter(hit -> hit.size() > snapshot.largestLoaded())
                  .map(Hit::id)
                  .collect(Collectors.toSet());
          List<Long> small = ids.stream().filter(id -> !large.contains(id)).toList();
          List<Entry> entries =
              new ArrayList<>(small.isEmpty() ? List.of() : snapshot.entries(small));
          if (!large.isEmpty()) {
            snapshot.items(List.copyOf(large)).forEach(item -> entries.add(new Entry(item, null)));
          }
          return entries;
        },
        Entry::item);
  }

  /** The memory for reading these hits: the store's rows, and the objects made of them. */
  static long memoryFor(List<Hit> hits, boolean withValues) {
    long weight = 0;
    for (Hit hit : hits) {
      weight += Weights.of(hit) + (withValues && hit.size() <= Limits.CHUNK ? hit.size() : 0);
    }
    return 2 * weight;
  }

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
