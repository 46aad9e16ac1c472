package io.multikey.catalog.addresses;

import io.multikey.catalog.view.IndexView;
import io.multikey.model.Hit;
import io.multikey.model.Limits;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The shortest addresses of an item.
 *
 * <p>An address must hold, for each other item, a tag that the other lacks: it is a hitting set of
 * those differences. The search goes breadth first and learns the differences lazily. When a set of
 * tags still matches another item, it can only grow by a tag which that item lacks. So sets are
 * found shortest first, and one that contains no earlier find is minimal.
 *
 * @param complete false if the cap on work cut the list
 */
public record ShortestAddresses(List<TagList> addresses, boolean complete) {
  private static final int MAX_ADDRESSES = 100;
  private static final int MAX_QUERIES = 500;
  private static final int MAX_SETS = 20_000;

  /** Each of an explanation's candidates gets a smaller share. */
  private static final int MAX_QUERIES_FOR_ONE = 30;

  public static ShortestAddresses of(IndexView view, Hit hit) {
    return new Search(view, hit, TagList.EMPTY).run(MAX_ADDRESSES, MAX_QUERIES);
  }

  /**
   * The start and the fewest more of the item's tags that give it under {@link Match#UNIQUE}; or
   * null.
   */
  static @Nullable TagList extending(IndexView view, Hit hit, TagList start) {
    List<TagList> found = new Search(view, hit, start).run(1, MAX_QUERIES_FOR_ONE).addresses();
    if (!found.isEmpty()) {
      return found.get(0);
    }
    // A shadowed item still answers to exactly its own tags.
    for (TagList all : List.of(joined(start, hit.tags()), hit.tags())) {
      if (!all.isEmpty() && Lookup.resolve(view, all, Match.UNIQUE).leadsTo(hit.key())) {
        return all;
      }
    }
    return null;
  }

  /** Both lists, or the item's tags alone if that would be more than an address may have. */
  private static TagList joined(TagList start, TagList own) {
    return start.size() + own.minus(start).size() > Limits.TAGS ? own : start.plus(own);
  }

  /** Sets of the item's tags are bit sets of their positions. */
  private static final class Search {
    private final IndexView view;
    private final Hit hit;
    private final TagList start;
    private final List<BitSet> differences = new ArrayList<>();
    private final List<BitSet> found = new ArrayList<>();
    private int queries;

    Search(IndexView view, Hit hit, TagList start) {
      this.view = view;
      this.hit = hit;
      this.start = start;
    }

    ShortestAddresses run(int maxAddresses, int maxQueries) {
      BitSet all = new BitSet();
      all.set(0, hit.tags().size());
      if (all.isEmpty() || rival(all) != null) {
        return new ShortestAddresses(List.of(), true);
      }
      if (start.isEmpty()) {
        // No address is empty, even that of a section's only item.
        differences.add(all);
      }
      Deque<BitSet> queue = new ArrayDeque<>(List.of(new BitSet()));
      Set<BitSet> seen = new HashSet<>();
      while (!queue.isEmpty()
          && found.size() < maxAddresses
          && queries < maxQueries
          && seen.size() < MAX_SETS) {
        BitSet set = queue.remove();
        for (int position : branches(set)) {
          BitSet larger = (BitSet) set.clone();
          larger.set(position);
          if (seen.add(larger)) {
            queue.add(larger);
          }
        }
      }
      found.sort(
          Comparator.comparingInt(BitSet::cardinality)
              .thenComparing(set -> set.stream().toArray(), Arrays::compare));
      return new ShortestAddresses(
          found.stream().map(this::tags).toList(), queue.stream().allMatch(this::containsAFind));
    }

    /** The positions by which this set may grow. Notes it if it is an address. */
    private int[] branches(BitSet set) {
      if (containsAFind(set)) {
        return new int[0];
      }
      BitSet missed =
          differences.stream()
              .filter(difference -> !difference.intersects(set))
              .min(Comparator.comparingInt(BitSet::cardinality))
              .orElse(null);
      if (missed == null) {
        Hit rival = rival(set);
        if (rival == null) {
          found.add(set);
          return new int[0];
        }
        missed = difference(rival);
        differences.add(missed);
      }
      return missed.stream().toArray();
    }

    private boolean containsAFind(BitSet set) {
      return found.stream().anyMatch(find -> find.stream().allMatch(set::get));
    }

    private @Nullable Hit rival(BitSet set) {
      queries++;
      return view.index().find(view.rules().carrying(tags(set)), 2).stream()
          .filter(other -> other.id() != hit.id())
          .findFirst()
          .orElse(null);
    }

    private BitSet difference(Hit rival) {
      Set<Tag> carried = view.rules().inference().carriedWith(rival.tags());
      BitSet difference = new BitSet();
      for (int i = 0; i < hit.tags().size(); i++) {
        difference.set(i, !carried.contains(hit.tags().get(i)));
      }
      return difference;
    }

    private TagList tags(BitSet set) {
      TagList own = TagList.copyOf(set.stream().mapToObj(hit.tags()::get).toList());
      return start.size() + own.size() > Limits.TAGS ? hit.tags() : start.plus(own);
    }
  }
}
