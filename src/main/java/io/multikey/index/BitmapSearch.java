package io.multikey.index;

import io.multikey.model.Deadline;
import io.multikey.model.Hit;
import io.multikey.model.Key;
import io.multikey.model.Order;
import io.multikey.model.Query;
import io.multikey.model.Rank;
import io.multikey.model.Tag;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.IntIterator;
import org.roaringbitmap.PeekableIntIterator;
import org.roaringbitmap.RoaringBitmap;

/** Answers from one version of a {@link BitmapIndex}. */
final class BitmapSearch implements TagIndex {

  /**
   * With fewer carriers a summary is quickly made again, and keeping all would take too much
   * memory.
   */
  private static final int WORTH_A_SUMMARY = 64;

  private static final int SUMMARIES_KEPT = 2;

  /** A count for each term pays once there is a row for so many of them. */
  private static final int TERMS_PER_ROW = 64;

  private final BitmapIndex index;
  private final Deadline deadline;

  BitmapSearch(BitmapIndex index, Deadline deadline) {
    this.index = index;
    this.deadline = deadline;
  }

  @Override
  public List<Hit> find(Query whole, Order order, long after, int limit) {
    // Only as many rows are tested for their revision as it takes to fill the page.
    List<Query> conditions = whole.conjuncts();
    Query.Unchanged unchanged =
        !conditions.isEmpty()
                && conditions.get(conditions.size() - 1) instanceof Query.Unchanged last
            ? last
            : null;
    Query query =
        unchanged == null ? whole : Query.and(conditions.subList(0, conditions.size() - 1));
    IntPredicate wanted =
        unchanged == null ? any -> true : ordinal -> isUnchanged(ordinal, unchanged);
    List<Hit> probed =
        order == Order.OLDEST && after == 0 ? Conjunction.find(index, query, wanted, limit) : null;
    if (probed != null) {
      return probed;
    }
    RoaringBitmap matches = evaluator().matches(query);
    if (order == Order.NEWEST) {
      return take(
          RoaringBitmap.remove(matches, index.ordinalsThrough(after - 1), 1L << 32)
              .getReverseIntIterator(),
          wanted,
          limit);
    }
    PeekableIntIterator each = matches.getIntIterator();
    each.advanceIfNeeded(after == 0 ? 0 : index.ordinalsThrough(after));
    return take(each, wanted, limit);
  }

  @Override
  public void forEachPage(Query query, int size, Consumer<List<Hit>> action) {
    for (IntIterator each = evaluator().matches(query).getIntIterator(); each.hasNext(); ) {
      action.accept(take(each, any -> true, size));
    }
  }

  @Override
  public List<List<Hit>> findEach(List<Query> queries, int limit) {
    deadline.check();
    return queries.stream().map(query -> find(query, limit)).toList();
  }

  @Override
  public Map<Key, Hit> byKeys(Collection<Key> keys) {
    Map<Key, Hit> hits = new HashMap<>();
    for (Key key : keys) {
      int ordinal = index.ordinal(key);
      if (ordinal >= 0) {
        hits.put(key, hit(ordinal));
      }
    }
    return hits;
  }

  @Override
  public long count(Query query) {
    return evaluator().matches(query).getLongCardinality();
  }

  @Override
  public List<Ranked> rank(Ranking ranking, Rank after, int limit) {
    return new Ranker(index, evaluator(), ranking).after(after, limit);
  }

  @Override
  public void countTags(Query query, String prefix, ObjLongConsumer<Tag> counts) {
    IntUnaryOperator countOf = term -> index.posting(term).count();
    if (!query.equals(Query.all())) {
      Evaluator evaluator = evaluator();
      RoaringBitmap matches = evaluator.matches(query);
      if (matches.getLongCardinality() * TERMS_PER_ROW < index.vocabulary.size()) {
        countFew(matches, prefix, counts);
        return;
      }
      int[] perTerm = new int[index.vocabulary.size()];
      evaluator.forEach(
          matches,
          ordinal -> {
            Row terms = new Row(index.row(ordinal));
            for (int left = terms.next(); left > 0; left--) {
              perTerm[terms.next()]++;
            }
          });
      if (prefix.isEmpty()) {
        report(perTerm, counts);
        return;
      }
      countOf = term -> term < perTerm.length ? perTerm[term] : 0;
    }
    for (int term : index.vocabulary.withPrefix(prefix)) {
      int count = countOf.applyAsInt(term);
      if (count > 0) {
        counts.accept(index.vocabulary.tag(term), count);
      }
    }
  }

  @Override
  public Map<Tag, Long> countGroups(Query query, Map<Tag, Set<Tag>> groups) {
    Evaluator evaluator = evaluator();
    RoaringBitmap matches = evaluator.matches(query);
    Map<Tag, Long> counts = new HashMap<>();
    groups.forEach(
        (name, tags) -> {
          deadline.check();
          long count = evaluator.carrying(matches, tags).getLongCardinality();
          if (count > 0) {
            counts.put(name, count);
          }
        });
    return counts;
  }

  @Override
  public Map<String, Long> countTypes(Query query) {
    RoaringBitmap matches = evaluator().matches(query);
    Map<String, Long> counts = new HashMap<>();
    index
        .vocabulary
        .types()
        .forEach(
            (type, term) -> {
              long count = RoaringBitmap.andCardinality(matches, index.posting(term).ordinals());
              if (count > 0) {
                counts.put(type, count);
              }
            });
    return counts;
  }

  @Override
  public List<Tag> tags(String prefix, int limit) {
    List<Tag> tags = new ArrayList<>();
    for (int term : index.vocabulary.withPrefix(prefix)) {
      if (tags.size() == limit) {
        break;
      }
      if (index.posting(term).count() > 0) {
        tags.add(index.vocabulary.tag(term));
      }
    }
    return tags;
  }

  /**
   * That of the rarest tag that is asked for. A change to the tags of any of its carriers makes a
   * new posting.
   */
  @Override
  @SuppressWarnings("unchecked") // Each result is kept under the summary that made it.
  public <T> T summarize(Query query, Summary<T> summary) {
    Tag rarest = null;
    Posting carriers = null;
    for (Query condition : query.conjuncts()) {
      Tag tag = condition instanceof Query.AnyOf any ? onlyInUse(any.tags()) : null;
      Posting posting = tag == null ? null : index.posting(tag);
      if (posting != null && (carriers == null || posting.count() < carriers.count())) {
        rarest = tag;
        carriers = posting;
      }
    }
    if (rarest == null || carriers == null || carriers.count() < WORTH_A_SUMMARY) {
      return summary.of(this, query);
    }
    Map<Summary<?>, Object> known = carriers.summaries();
    T result = (T) known.get(summary);
    if (result == null) {
      result = summary.of(this, Query.tag(rarest));
      Map<Summary<?>, Object> more =
          new HashMap<>(known.size() < SUMMARIES_KEPT ? known : Map.of());
      more.put(summary, result);
      carriers.keep(Map.copyOf(more));
    }
    return result;
  }

  @Override
  public long tagCount() {
    return index.totals.tags();
  }

  private @Nullable Tag onlyInUse(Set<Tag> names) {
    List<Tag> inUse =
        names.size() == 1
            ? List.copyOf(names)
            : names.stream().filter(tag -> index.posting(tag).count() > 0).limit(2).toList();
    return inUse.size() == 1 ? inUse.get(0) : null;
  }

  /** Takes time for the rows alone, however many tags the section has. */
  private void countFew(RoaringBitmap matches, String prefix, ObjLongConsumer<Tag> counts) {
    Map<Tag, Long> found = new HashMap<>();
    evaluator()
        .forEach(
            matches,
            ordinal -> {
              Row terms = new Row(index.row(ordinal));
              for (int left = terms.next(); left > 0; left--) {
                Tag tag = index.vocabulary.tag(terms.next());
                if (tag.name().startsWith(prefix)) {
                  found.merge(tag, 1L, Long::sum);
                }
              }
            });
    found.forEach(counts::accept);
  }

  private void report(int[] perTerm, ObjLongConsumer<Tag> counts) {
    for (int term = 0; term < perTerm.length; term++) {
      if (perTerm[term] > 0) {
        counts.accept(index.vocabulary.tag(term), perTerm[term]);
      }
    }
  }

  private boolean isUnchanged(int ordinal, Query.Unchanged unchanged) {
    if (Row.revision(index.row(ordinal)) <= unchanged.since()) {
      return true;
    }
    deadline.check();
    return false;
  }

  private List<Hit> take(IntIterator ordinals, IntPredicate wanted, int limit) {
    List<Hit> hits = new ArrayList<>();
    while (ordinals.hasNext() && hits.size() < limit) {
      int ordinal = ordinals.next();
      if (wanted.test(ordinal)) {
        hits.add(hit(ordinal));
      }
    }
    return hits;
  }

  private Hit hit(int ordinal) {
    return Row.hit(index.row(ordinal), index.vocabulary);
  }

  private Evaluator evaluator() {
    return new Evaluator(index, deadline);
  }
}
