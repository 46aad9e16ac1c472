package io.multikey.index;

import io.multikey.model.Hit;
import io.multikey.model.Query;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.BatchIterator;

/**
 * The common lookup: the oldest items that carry all of some tags. It builds no bitmap, and stops
 * early.
 */
final class Conjunction {
  /** From one item in this many, it is faster to join plain words than to walk the rarest tag. */
  private static final int COMMON = 200;

  private static final int BATCH = 64;

  private final BitmapIndex index;
  private final int[] terms;
  private final Posting[] postings;
  private final List<Hit> hits = new ArrayList<>(2);

  private Conjunction(BitmapIndex index, int[] terms) {
    this.index = index;
    this.terms = terms;
    this.postings = new Posting[terms.length];
    for (int i = 0; i < terms.length; i++) {
      Posting posting = index.posting(terms[i]);
      int place = i;
      for (; place > 0 && postings[place - 1].count() > posting.count(); place--) {
        postings[place] = postings[place - 1];
      }
      postings[place] = posting;
    }
  }

  /** Returns null unless the query is one or more plain tags. */
  static @Nullable List<Hit> find(BitmapIndex index, Query query, int limit) {
    List<Query> conditions = query.conjuncts();
    int[] terms = new int[conditions.size()];
    for (int i = 0; i < terms.length; i++) {
      if (!(conditions.get(i) instanceof Query.AnyOf any && any.tags().size() == 1)) {
        return null;
      }
      terms[i] = index.vocabulary.find(any.tags().iterator().next());
    }
    return terms.length == 0 ? null : new Conjunction(index, terms).find(limit);
  }

  private List<Hit> find(int limit) {
    int ordinals = index.totals.ordinals();
    // Below one full block, the words would mostly be empty.
    if (ordinals > Posting.BLOCK
        && postings[0].count() > ordinals / COMMON
        && postings.length > 1) {
      for (int block = 0; block <= (ordinals - 1) / Posting.BLOCK && hits.size() < limit; block++) {
        join(block, limit);
      }
    } else {
      walk(limit);
    }
    return hits;
  }

  private void join(int block, int limit) {
    long[] first = postings[0].words(block);
    long[] second = postings[1].words(block);
    for (int word = 0; word < first.length && hits.size() < limit; word++) {
      long bits = first[word] & second[word];
      for (int i = 2; bits != 0 && i < postings.length; i++) {
        bits &= postings[i].words(block)[word];
      }
      for (; bits != 0 && hits.size() < limit; bits &= bits - 1) {
        add(block * Posting.BLOCK + word * Long.SIZE + Long.numberOfTrailingZeros(bits));
      }
    }
  }

  private void walk(int limit) {
    long bits = 0;
    for (int term : terms) {
      bits |= Signatures.bitsOf(term);
    }
    // In batches, so that the processor can wait for many signatures at once.
    int[] batch = new int[Math.min(postings[0].count(), BATCH)];
    for (BatchIterator each = postings[0].ordinals().getBatchIterator();
        each.hasNext() && hits.size() < limit; ) {
      int size = each.nextBatch(batch);
      for (int i = 0; i < size && hits.size() < limit; i++) {
        if (index.signatures.mayCarry(batch[i], bits)
            && Row.carriesAll(index.row(batch[i]), terms)) {
          add(batch[i]);
        }
      }
    }
  }

  private void add(int ordinal) {
    hits.add(Row.hit(index.row(ordinal), index.vocabulary));
  }
}
