package io.multikey.catalog.history;

import io.multikey.catalog.view.Content;
import io.multikey.index.TagIndex;
import io.multikey.model.Deadline;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Limits;
import io.multikey.model.Order;
import io.multikey.model.Query;
import io.multikey.model.Weights;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Walks the keys that were written between two points, at a cost that depends on their number
 * alone. First come those that the older point has, by their ids there, and then the new ones.
 */
final class Candidates {
  private static final int PAGE = 500;

  /** Above every id, and within what a cursor holds. */
  private static final long NEWCOMERS = 1L << 59;

  /**
   * The two states of a key. They may yet turn out to be alike.
   *
   * @param order rises along the walk
   */
  record Pair(long order, @Nullable Hit older, @Nullable Hit newer) {
    /** The memory for the two items, and for their values if those are small. */
    long weight() {
      return Stream.of(older, newer)
          .filter(Objects::nonNull)
          .mapToLong(hit -> Weights.of(hit) + Math.min(hit.size(), Limits.CHUNK))
          .sum();
    }

    /** Whether only the items themselves can tell. */
    boolean mayBeAlike() {
      return older != null
          && newer != null
          && older.id() == newer.id()
          && older.tags().equals(newer.tags())
          && older.size() == newer.size()
          && older.textBytes() == newer.textBytes();
    }
  }

  private final Past older;
  private final TagIndex superseded;
  private final TagIndex newer;
  private final Deadline deadline;
  private long reached;

  /** Starts after the pair with this order, or at the beginning for 0. */
  Candidates(Past older, TagIndex newer, Deadline deadline, long after) {
    this.older = older;
    this.superseded = older.superseded(deadline);
    this.newer = newer;
    this.deadline = deadline;
    this.reached = after;
  }

  /** Whether two states of one item differ in nothing but their version. */
  static boolean areAlike(Item a, Item b) {
    return a.id() == b.id()
        && a.value().hasBytesOf(b.value())
        && Content.of(a).equals(Content.of(b));
  }

  /** The items on one side of these pairs, by id. */
  static Map<Long, Item> read(
      List<Pair> pairs,
      Function<Pair, @Nullable Hit> side,
      Function<List<Long>, List<Item>> items) {
    List<Long> ids = pairs.stream().map(side).filter(Objects::nonNull).map(Hit::id).toList();
    return ids.isEmpty()
        ? Map.of()
        : items.apply(ids).stream().collect(Collectors.toMap(Item::id, item -> item));
  }

  /** Some more pairs; none at the end. */
  List<Pair> next() {
    List<Pair> pairs = new ArrayList<>();
    while (pairs.isEmpty() && reached < Long.MAX_VALUE) {
      deadline.check();
      if (reached < NEWCOMERS) {
        addChanged(pairs);
      } else {
        addNew(pairs);
      }
    }
    return pairs;
  }

  private void addChanged(List<Pair> pairs) {
    List<Hit> page = superseded.find(Query.all(), Order.OLDEST, reached, PAGE);
    Map<Key, Hit> later =
        page.isEmpty() ? Map.of() : newer.byKeys(page.stream().map(Hit::key).toList());
    for (Hit hit : page) {
      Hit other = later.get(hit.key());
      if (other == null || other.id() != hit.id() || other.stamp() != hit.stamp()) {
        pairs.add(new Pair(hit.id(), hit, other));
      }
    }
    reached = page.size() < PAGE ? NEWCOMERS : page.get(PAGE - 1).id();
  }

  private void addNew(List<Pair> pairs) {
    List<Hit> page =
        newer.find(Query.all(), Order.OLDEST, older.beforeNextNewcomer(reached - NEWCOMERS), PAGE);
    List<Hit> newcomers = page.stream().filter(hit -> older.isNewcomer(hit.id())).toList();
    Set<Key> known = superseded.byKeys(newcomers.stream().map(Hit::key).toList()).keySet();
    newcomers.stream()
        .filter(hit -> !known.contains(hit.key()))
        .forEach(hit -> pairs.add(new Pair(NEWCOMERS + hit.id(), null, hit)));
    reached = page.size() < PAGE ? Long.MAX_VALUE : NEWCOMERS + page.get(PAGE - 1).id();
  }
}
