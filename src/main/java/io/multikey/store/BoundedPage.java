package io.multikey.store;

import io.multikey.model.Weights;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** Gathers a page, until it has its limit of entries or has reached {@link Weights#PAGE}. */
public final class BoundedPage<T> {
  private final List<T> entries = new ArrayList<>();
  private final int limit;
  private final ToLongFunction<T> weigher;
  private long weight;

  public BoundedPage(int limit, ToLongFunction<T> weigher) {
    this.limit = limit;
    this.weigher = weigher;
  }

  /** Takes entries as long as there is room, and makes no more of them than that. */
  public BoundedPage<T> fill(Stream<T> following) {
    Iterator<T> rest = following.iterator();
    while (hasRoom() && rest.hasNext()) {
      add(rest.next());
    }
    return this;
  }

  public void add(T entry) {
    entries.add(entry);
    weight += weigher.applyAsLong(entry);
  }

  public boolean hasRoom() {
    return entries.size() < limit && weight < Weights.PAGE;
  }

  /** About how many more entries fit, if they are like those so far; at most {@code most}. */
  public int room(int most) {
    long byWeight = (Weights.PAGE - weight) * entries.size() / Math.max(1, weight) + 1;
    return (int) Math.max(1, Math.min(most, byWeight));
  }

  public List<T> entries() {
    return entries;
  }
}
