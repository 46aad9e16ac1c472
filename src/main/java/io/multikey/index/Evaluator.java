package io.multikey.index;

import io.multikey.model.Deadline;
import io.multikey.model.Limits;
import io.multikey.model.Query;
import io.multikey.model.Tag;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.roaringbitmap.IntIterator;
import org.roaringbitmap.RoaringBitmap;

/**
 * Turns a query into a bitmap of ordinals. Each condition narrows what the cheaper ones before it
 * left. Results may be the index's own bitmaps, so nobody changes one in place.
 */
final class Evaluator {
  /** Testing a row costs about as much as joining this many tags' bitmaps costs per tag. */
  private static final int ROWS_PER_TAG = 4;

  private static final int FEW_ROWS = 512;
  private static final int FEW_TAGS = 16;
  private static final int ROWS_PER_DEADLINE_CHECK = 1 << 14;

  private final BitmapIndex index;
  private final Deadline deadline;
  private final RoaringBitmap live;

  Evaluator(BitmapIndex index, Deadline deadline) {
    this.index = index;
    this.deadline = deadline;
    this.live = index.posting(Vocabulary.LIVE).ordinals();
  }

  RoaringBitmap matches(Query query) {
    return narrow(live, query);
  }

  /** The candidates that carry any of the tags. */
  RoaringBitmap carrying(RoaringBitmap candidates, Set<Tag> tags) {
    if (tags.size() == 1) {
      return both(candidates, index.posting(tags.iterator().next()).ordinals());
    }
    if (candidates.getLongCardinality() <= (long) tags.size() * ROWS_PER_TAG) {
      return filter(candidates, row -> hasTag(row, tags::contains));
    }
    List<Posting> postings = new ArrayList<>(tags.size());
    for (Tag tag : tags) {
      postings.add(index.posting(tag));
    }
    return both(candidates, Posting.union(postings, index.totals.ordinals()));
  }

  /** Calls the action with each ordinal in rising order, within the deadline. */
  void forEach(RoaringBitmap ordinals, java.util.function.IntConsumer action) {
    int seen = 0;
    for (IntIterator each = ordinals.getIntIterator(); each.hasNext(); ) {
      if (++seen % ROWS_PER_DEADLINE_CHECK == 0) {
        deadline.check();
      }
      action.accept(each.next());
    }
  }

  private RoaringBitmap narrow(RoaringBitmap candidates, Query query) {
    if (candidates.isEmpty()) {
      return candidates;
    }
    deadline.check();
    if (query instanceof Query.AnyOf any) {
      return carrying(candidates, any.tags());
    }
    if (query instanceof Query.And and) {
      return allOf(candidates, and.parts());
    }
    if (query instanceof Query.Or or) {
      RoaringBitmap union = new RoaringBitmap();
      or.parts().forEach(part -> union.or(narrow(candidates, part)));
      return union;
    }
    if (query instanceof Query.Not not) {
      return RoaringBitmap.andNot(candidates, narrow(candidates, not.part()));
    }
    if (query instanceof Query.Within within) {
      return within(candidates, within.tags());
    }
    if (query instanceof Query.TagPattern pattern) {
      return fitting(candidates, pattern);
    }
    return byField(candidates, query);
  }

  private RoaringBitmap byField(RoaringBitmap candidates, Query query) {
    if (query instanceof Query.HasKey has) {
      int ordinal = index.ordinal(has.key());
      return ordinal < 0 ? new RoaringBitmap() : both(candidates, RoaringBitmap.bitmapOf(ordinal));
    }
    if (query instanceof Query.HasType has) {
      return both(
          candidates,
          index.posting(index.vocabulary.types().getOrDefault(has.type(), -1)).ordinals());
    }
    if (query instanceof Query.HasContentType has) {
      int term = index.vocabulary.contentTypes().getOrDefault(has.essence(), -1);
      return both(candidates, index.posting(term).ordinals());
    }
    if (query instanceof Query.NameContains name) {
      return filter(candidates, row -> Row.searchName(row).contains(name.text()));
    }
    if (query instanceof Query.Unchanged unchanged) {
      return filter(candidates, row -> Row.revision(row) <= unchanged.since());
    }
    Query.Updated updated = (Query.Updated) query;
    return filter(
        candidates,
        row ->
            Row.updatedMillis(row) >= updated.earliest()
                && Row.updatedMillis(row) <= updated.latest());
  }

  private RoaringBitmap allOf(RoaringBitmap candidates, List<Query> parts) {
    // The cost in the high half and the position in the low half sort without boxing.
    long[] order = new long[parts.size()];
    for (int i = 0; i < order.length; i++) {
      order[i] = (long) cost(parts.get(i)) << 32 | i;
    }
    Arrays.sort(order);
    RoaringBitmap left = candidates;
    for (long part : order) {
      left = narrow(left, parts.get((int) part));
    }
    return left;
  }

  /** Rare tags come first, then other bitmaps, and last what reads rows. */
  private int cost(Query query) {
    if (query instanceof Query.AnyOf any && any.tags().size() <= FEW_TAGS) {
      long count = 0;
      for (Tag tag : any.tags()) {
        count += index.posting(tag).count();
      }
      return (int) Math.min(count, index.totals.ordinals());
    }
    boolean readsRows =
        query instanceof Query.NameContains
            || query instanceof Query.Updated
            || query instanceof Query.Unchanged
            || query instanceof Query.Within;
    return readsRows ? Integer.MAX_VALUE : Integer.MAX_VALUE - 1;
  }

  private RoaringBitmap fitting(RoaringBitmap candidates, Query.TagPattern pattern) {
    Predicate<Tag> matcher = pattern.matcher();
    if (candidates.getLongCardinality() <= FEW_ROWS) {
      return filter(candidates, row -> hasTag(row, matcher));
    }
    List<Posting> postings = new ArrayList<>();
    for (int term : index.vocabulary.withPrefix(pattern.prefix())) {
      deadline.check();
      if (matcher.test(index.vocabulary.tag(term))) {
        postings.add(index.posting(term));
      }
    }
    return both(candidates, Posting.union(postings, index.totals.ordinals()));
  }

  /** An item lies within the tags if it carries as many of them as it has tags. */
  private RoaringBitmap within(RoaringBitmap candidates, Set<Tag> tags) {
    if (candidates.getLongCardinality() <= FEW_ROWS) {
      return filter(candidates, row -> !hasTag(row, tag -> !tags.contains(tag)));
    }
    if (tags.size() <= Containment.FEW_TAGS) {
      return both(candidates, Containment.find(index, tags));
    }
    Tally carried = new Tally();
    for (Tag tag : tags) {
      deadline.check();
      carried.add(both(candidates, index.posting(tag).ordinals()));
    }
    RoaringBitmap result = new RoaringBitmap();
    for (int size = 0; size <= Math.min(tags.size(), Limits.TAGS); size++) {
      result.or(carried.exactly(size, both(candidates, index.posting(size).ordinals())));
    }
    return result;
  }

  private boolean hasTag(byte[] row, Predicate<Tag> test) {
    Row terms = new Row(row);
    for (int left = terms.next(); left > 0; left--) {
      if (test.test(index.vocabulary.tag(terms.next()))) {
        return true;
      }
    }
    return false;
  }

  private RoaringBitmap filter(RoaringBitmap candidates, Predicate<byte[]> test) {
    RoaringBitmap passed = new RoaringBitmap();
    forEach(
        candidates,
        ordinal -> {
          if (test.test(index.row(ordinal))) {
            passed.add(ordinal);
          }
        });
    return passed;
  }

  @SuppressWarnings("ReferenceEquality") // Every posting lies inside the bitmap of live items.
  private RoaringBitmap both(RoaringBitmap candidates, RoaringBitmap posting) {
    return candidates == live ? posting : RoaringBitmap.and(candidates, posting);
  }
}
