package io.multikey.model;

/**
 * A place in a ranking: more terms matched first, then the smaller distance, then the older item.
 */
public record Rank(int matched, int distance, long id) implements Comparable<Rank> {
  /** Before every real place. */
  public static final Rank TOP = new Rank(Integer.MAX_VALUE, 0, 0);

  @Override
  public int compareTo(Rank other) {
    if (matched != other.matched) {
      return Integer.compare(other.matched, matched);
    }
    return distance != other.distance
        ? Integer.compare(distance, other.distance)
        : Long.compare(id, other.id);
  }
}
