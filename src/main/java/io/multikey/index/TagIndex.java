package io.multikey.index;

import io.multikey.model.Hit;
import io.multikey.model.Key;
import io.multikey.model.Order;
import io.multikey.model.Query;
import io.multikey.model.Rank;
import io.multikey.model.Tag;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;

/**
 * Finds the items of one section, as of one revision. Every implementation gives the same answers
 * in the same order. Any method may refuse with {@code TOO_SLOW} if the index has a deadline.
 */
public interface TagIndex {
  /** Up to {@code limit} matches that come after the id {@code after} in this order. */
  List<Hit> find(Query query, Order order, long after, int limit);

  /** The oldest matches. */
  default List<Hit> find(Query query, int limit) {
    return find(query, Order.OLDEST, Order.OLDEST.start(), limit);
  }

  /** Hands over all matches, oldest first. The action may change the items that it is given. */
  default void forEachPage(Query query, int size, Consumer<List<Hit>> action) {
    List<Hit> page = find(query, size);
    while (!page.isEmpty()) {
      action.accept(page);
      page =
          page.size() < size ? List.of() : find(query, Order.OLDEST, page.get(size - 1).id(), size);
    }
  }

  /** The oldest matches of each query, in one go. */
  List<List<Hit>> findEach(List<Query> queries, int limit);

  /** The items that have these keys. Keys without an item are left out. */
  Map<Key, Hit> byKeys(Collection<Key> keys);

  long count(Query query);

  /** Up to {@code limit} places that follow {@code after}. */
  List<Ranked> rank(Ranking ranking, Rank after, int limit);

  /** Reports, in any order, each tag with this prefix on a match and how many matches carry it. */
  void countTags(Query query, String prefix, ObjLongConsumer<Tag> counts);

  /** For each group, how many matches carry any of its tags. Groups with none are left out. */
  Map<Tag, Long> countGroups(Query query, Map<Tag, Set<Tag>> groups);

  /** How many matches have each type. */
  Map<String, Long> countTypes(Query query);

  /** The first tags in use that have this prefix, by name. */
  List<Tag> tags(String prefix, int limit);

  /** Whether a tag that {@link #tags} gave is in use. An index of the past lists later ones too. */
  default boolean confirms(Tag listed) {
    return true;
  }

  /**
   * Something that depends on nothing but the tags of a query's matches. Equal ones give equal
   * results.
   */
  interface Summary<T> {
    T of(TagIndex index, Query query);
  }

  /**
   * The summary of these matches and perhaps of more items, which an index may keep until those
   * change.
   */
  default <T> T summarize(Query query, Summary<T> summary) {
    return summary.of(this, query);
  }

  /** How many different tags are in use. */
  long tagCount();
}
