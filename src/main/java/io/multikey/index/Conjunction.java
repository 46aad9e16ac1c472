package io.multikey.index;

import io.multikey.model.Hit;
import io.multikey.model.Query;
import io.multikey.model.Tag;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.IntIterator;

/**
 * The common lookup: the oldest items that carry all of some tags. It builds no bitmap, and stops
 * early.
 */
final class Conjunction {
  /** With more ways to choose among aliases, joining bitmaps costs less than a search for each. */
  private static final int FEW_SPELLINGS = 32;

  private final BitmapIndex index;
  private final int[] terms;
  private final IntPredicate wanted;
  private final int limit;
  private final List<Hit> hits = new ArrayList<>(2);

  private Conjunction(BitmapIndex index, int[] terms, IntPredicate wanted, int limit) {
    this.wanted = wanted;
    this.index = index;
    this.terms = terms;
    this.limit = limit;
  }

  /** Returns null unless the query is one or more tags, each with a few other names at most. */
  static @Nullable List<Hit> find(BitmapIndex index, Query query, IntPredicate wanted, int limit) {
    List<Query> conditions = query.conjuncts();
    int[] terms = new int[conditions.size()];
    long spellings = 1;
    for (int i = 0; i < terms.length && spellings <= FEW_SPELLINGS; i++) {
      if (!(conditions.get(i) instanceof Query.AnyOf any) || any.tags().isEmpty()) {
        return null;
      }
      spellings *= any.tags().size();
      terms[i] = index.vocabulary.find(any.tags().iterator().next());
    }
    if (terms.length == 0 || spellings > FEW_SPELLINGS) {
      return null;
    }
    if (spellings == 1) {
      return new Conjunction(index, terms, wanted, limit).find();
    }
    Map<Long, Hit> oldestFirst = new TreeMap<>();
    forEachSpelling(
        index,
        conditions,
        terms,
        0,
        () ->
            new Conjunction(index, terms, wanted, limit)
                .find()
                .forEach(hit -> oldestFirst.put(hit.id(), hit)));
    return oldestFirst.values().stream().limit(limit).toList();
  }

  /** Runs the search with each choice of names in {@code terms}, from this position on. */
  private static void forEachSpelling(
      BitmapIndex index, List<Query> conditions, int[] terms, int position, Runnable search) {
    if (position == terms.length) {
      search.run();
      return;
    }
    for (Tag name : ((Query.AnyOf) conditions.get(position)).tags()) {
      terms[position] = index.vocabulary.find(name);
      if (index.posting(terms[position]).count() > 0) {
        forEachSpelling(index, conditions, terms, position + 1, search);
      }
    }
  }

  private List<Hit> find() {
    SparsePosting rarest = null;
    List<DensePosting> common = new ArrayList<>(terms.length);
    for (int term : terms) {
      Posting posting = index.posting(term);
      if (posting instanceof DensePosting dense) {
        common.add(dense);
      } else if (rarest == null || posting.count() < rarest.count()) {
        rarest = (SparsePosting) posting;
      }
    }
    if (rarest != null) {
      walk(rarest);
    } else if (common.size() == 1) {
      for (IntIterator each = common.get(0).ordinals().getIntIterator();
          each.hasNext() && wantsMore(); ) {
        add(each.next());
      }
    } else {
      common.sort(Comparator.comparingInt(Posting::count));
      join(common);
    }
    return hits;
  }

  private void walk(SparsePosting posting) {
    int bits = 0;
    for (int term : terms) {
      bits |= TagSignature.of(term);
    }
    for (int place = posting.nextWith(bits, 0);
        place < posting.count() && wantsMore();
        place = posting.nextWith(bits, place + 1)) {
      if (Row.carriesAll(index.row(posting.ordinal(place)), terms)) {
        add(posting.ordinal(place));
      }
    }
  }

  private void join(List<DensePosting> rarestFirst) {
    long[][] words = new long[rarestFirst.size()][];
    int lastBlock = (index.totals.ordinals() - 1) / DensePosting.BLOCK;
    for (int block = 0; block <= lastBlock && wantsMore(); block++) {
      if (!rarestFirst.get(0).isVacant(block)) {
        for (int i = 0; i < words.length; i++) {
          words[i] = rarestFirst.get(i).words(block);
        }
        join(block * DensePosting.BLOCK, words);
      }
    }
  }

  private void join(int firstOrdinal, long[][] words) {
    long[] first = words[0];
    long[] second = words[1];
    for (int word = 0; word < first.length; word++) {
      long bits = first[word] & second[word];
      for (int i = 2; bits != 0 && i < words.length; i++) {
        bits &= words[i][word];
      }
      for (; bits != 0; bits &= bits - 1) {
        if (!wantsMore()) {
          return;
        }
        add(firstOrdinal + word * Long.SIZE + Long.numberOfTrailingZeros(bits));
      }
    }
  }

  private boolean wantsMore() {
    return hits.size() < limit;
  }

  private void add(int ordinal) {
    if (wanted.test(ordinal)) {
      hits.add(Row.hit(index.row(ordinal), index.vocabulary));
    }
  }
}
