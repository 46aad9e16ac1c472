package io.multikey.catalog.view;

import io.multikey.model.Position;
import io.multikey.model.Tag;
import java.util.Comparator;
import java.util.HashSet;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/**
 * Keeps the first few positions of the values that it is shown, each with the tags that share it.
 */
public final class Leaders {
  private final NavigableMap<Position, Set<Tag>> groups;
  private final int most;
  private boolean complete = true;

  public Leaders(Comparator<Position> order, int most) {
    this.groups = new TreeMap<>(order);
    this.most = most;
  }

  public void add(Position position, Tag tag) {
    groups.computeIfAbsent(position, unused -> new HashSet<>()).add(tag);
    if (groups.size() > most) {
      groups.pollLastEntry();
      complete = false;
    }
  }

  public NavigableMap<Position, Set<Tag>> groups() {
    return groups;
  }

  /** Whether none was left out. */
  public boolean isComplete() {
    return complete;
  }
}
