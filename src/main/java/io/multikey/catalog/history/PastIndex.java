package io.multikey.catalog.history;

import static java.util.Objects.requireNonNullElse;

import io.multikey.index.Ranked;
import io.multikey.index.Ranking;
import io.multikey.index.TagIndex;
import io.multikey.model.ErrorCode;
import io.multikey.model.Hit;
import io.multikey.model.Key;
import io.multikey.model.Order;
import io.multikey.model.Query;
import io.multikey.model.Rank;
import io.multikey.model.Refusal;
import io.multikey.model.Tag;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Answers from several indexes that have no item in common.
 *
 * @param present of which only the items count that are unchanged since the point; null to leave it
 *     out
 */
record PastIndex(Past past, @Nullable TagIndex present, List<TagIndex> earlier)
    implements TagIndex {

  @Override
  public List<Hit> find(Query query, Order order, long after, int limit) {
    Comparator<Hit> byAge = Comparator.comparingLong(Hit::id);
    return first(
        each(query, (index, own) -> index.find(own, order, after, limit)),
        order == Order.OLDEST ? byAge : byAge.reversed(),
        limit);
  }

  @Override
  public List<List<Hit>> findEach(List<Query> queries, int limit) {
    return queries.stream().map(query -> find(query, limit)).toList();
  }

  @Override
  public Map<Key, Hit> byKeys(Collection<Key> keys) {
    Map<Key, Hit> hits = new HashMap<>(present == null ? Map.of() : present.byKeys(keys));
    hits.values().removeIf(hit -> past.isNewcomer(hit.id()));
    earlier.forEach(index -> hits.putAll(index.byKeys(keys)));
    return hits;
  }

  @Override
  public long count(Query query) {
    return each(query, TagIndex::count).stream().mapToLong(count -> count).sum();
  }

  @Override
  public List<Ranked> rank(Ranking ranking, Rank after, int limit) {
    return first(
        each(
            ranking.within(),
            (index, own) ->
                index.rank(new Ranking(ranking.terms(), own, ranking.positional()), after, limit)),
        Comparator.comparing(Ranked::rank),
        limit);
  }

  @Override
  public void countTags(Query query, String prefix, ObjLongConsumer<Tag> counts) {
    Map<Tag, Long> rest = new HashMap<>();
    check(query);
    earlier.forEach(
        index -> index.countTags(query, prefix, (tag, count) -> rest.merge(tag, count, Long::sum)));
    if (present != null) {
      present.countTags(
          unchanged(query),
          prefix,
          (tag, count) -> counts.accept(tag, count + requireNonNullElse(rest.remove(tag), 0L)));
    }
    rest.forEach(counts::accept);
  }

  @Override
  public Map<Tag, Long> countGroups(Query query, Map<Tag, Set<Tag>> groups) {
    return sum(each(query, (index, own) -> index.countGroups(own, groups)));
  }

  @Override
  public Map<String, Long> countTypes(Query query) {
    return sum(each(query, TagIndex::countTypes));
  }

  @Override
  public List<Tag> tags(String prefix, int limit) {
    return each(Query.all(), (index, unused) -> index.tags(prefix, limit)).stream()
        .flatMap(List::stream)
        .distinct()
        .sorted()
        .limit(limit)
        .toList();
  }

  @Override
  public boolean confirms(Tag listed) {
    return !find(Query.tag(listed), 1).isEmpty();
  }

  @Override
  public long tagCount() {
    AtomicLong tags = new AtomicLong();
    countTags(Query.all(), "", (tag, count) -> tags.incrementAndGet());
    return tags.get();
  }

  private <T> List<T> each(Query query, BiFunction<TagIndex, Query, T> ask) {
    check(query);
    List<T> answers = new ArrayList<>(earlier.size() + 1);
    earlier.forEach(index -> answers.add(ask.apply(index, query)));
    if (present != null) {
      answers.add(ask.apply(present, unchanged(query)));
    }
    return answers;
  }

  private Query unchanged(Query query) {
    return Query.and(query, new Query.Unchanged(past.point().revision()));
  }

  private void check(Query query) {
    if (past.hasErased()
        && !query
            .mapLeaves(leaf -> leaf)
            .equals(
                query.mapLeaves(leaf -> leaf instanceof Query.NameContains ? Query.all() : leaf))) {
      throw new Refusal(
          ErrorCode.GONE, "A search by name needs names of that time that have been erased");
    }
  }

  private static <T> List<T> first(List<List<T>> lists, Comparator<T> order, int limit) {
    List<T> all = new ArrayList<>();
    lists.forEach(all::addAll);
    all.sort(order);
    return all.subList(0, Math.min(limit, all.size()));
  }

  private static <K> Map<K, Long> sum(List<Map<K, Long>> counts) {
    Map<K, Long> all = new HashMap<>();
    counts.forEach(each -> each.forEach((name, count) -> all.merge(name, count, Long::sum)));
    return all;
  }
}
