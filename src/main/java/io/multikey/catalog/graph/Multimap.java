package io.multikey.catalog.graph;

import java.util.NavigableSet;
import java.util.Set;
import org.pcollections.TreePMap;
import org.pcollections.TreePSet;

/** An immutable sorted map to sets. A changed copy shares nearly all of the original. */
public final class Multimap<K extends Comparable<K>, V extends Comparable<V>> {
  private final TreePMap<K, TreePSet<V>> sets;

  public Multimap() {
    this(TreePMap.empty());
  }

  private Multimap(TreePMap<K, TreePSet<V>> sets) {
    this.sets = sets;
  }

  public Set<V> get(K key) {
    return set(key);
  }

  public NavigableSet<K> keys() {
    return sets.navigableKeySet();
  }

  public boolean isEmpty() {
    return sets.isEmpty();
  }

  /** This map with the pair present or absent. */
  public Multimap<K, V> with(K key, V value, boolean present) {
    TreePSet<V> set = present ? set(key).plus(value) : set(key).minus(value);
    return new Multimap<>(set.isEmpty() ? sets.minus(key) : sets.plus(key, set));
  }

  private TreePSet<V> set(K key) {
    TreePSet<V> set = sets.get(key);
    return set == null ? TreePSet.empty() : set;
  }
}
