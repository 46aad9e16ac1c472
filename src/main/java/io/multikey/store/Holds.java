package io.multikey.store;

import io.multikey.model.Change;
import io.multikey.model.Item;
import org.jspecify.annotations.Nullable;
import org.pcollections.TreePMap;

/**
 * How a transaction changes the number of states that hold each blob. Immutable.
 *
 * @param cleared whether all blobs that the section has held go first, without waiting for readers
 * @param gained by blob, in order; below zero for one that loses holders, and never zero
 */
public record Holds(boolean cleared, TreePMap<Long, Integer> gained) {
  public static final Holds NONE = new Holds(false, TreePMap.empty());

  /** With one more change, and the item that it replaces or removes. */
  public Holds after(Change change, @Nullable Item before) {
    if (change instanceof Change.Drop) {
      return new Holds(true, TreePMap.empty());
    }
    return plus(before, -1).plus(change instanceof Change.Put put ? put.item() : null, 1);
  }

  public boolean isEmpty() {
    return !cleared && gained.isEmpty();
  }

  /** With more or fewer holders of the item's blob, if it has one. */
  public Holds plus(@Nullable Item item, int holders) {
    if (item == null || !item.value().isBlob()) {
      return this;
    }
    long blob = item.value().blob();
    int sum = gained.getOrDefault(blob, 0) + holders;
    return new Holds(cleared, sum == 0 ? gained.minus(blob) : gained.plus(blob, sum));
  }
}
