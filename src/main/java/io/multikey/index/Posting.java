package io.multikey.index;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.roaringbitmap.BitSetUtil;
import org.roaringbitmap.FastAggregation;
import org.roaringbitmap.RoaringBitmap;

/**
 * The ordinals filed under one term. An editor names itself in each change: it changes a posting
 * that it made in place, and gets a copy of any other.
 */
sealed interface Posting permits SparsePosting, DensePosting {
  int count();

  /** May be shared: callers must not change it. */
  RoaringBitmap ordinals();

  /** What has been worked out about these carriers. */
  Map<TagIndex.Summary<?>, Object> summaries();

  void keep(Map<TagIndex.Summary<?>, Object> known);

  /** The posting with one more ordinal, whose item has this {@link TagSignature}. */
  Posting plus(Object editor, int ordinal, int signature);

  Posting minus(Object editor, int ordinal);

  /** The ordinals of any of the postings, all of which lie below {@code end}. */
  static RoaringBitmap union(List<Posting> postings, int end) {
    long sparse = 0;
    for (Posting posting : postings) {
      sparse += posting instanceof SparsePosting ? posting.count() : 0;
    }
    // Setting bits in plain words pays once there are more bits than words.
    long[] words = new long[sparse > end / Long.SIZE ? end / Long.SIZE + 1 : 0];
    List<RoaringBitmap> parts = new ArrayList<>();
    for (Posting posting : postings) {
      if (words.length > 0 && posting instanceof SparsePosting few) {
        for (int i = 0; i < few.count(); i++) {
          words[few.ordinal(i) / Long.SIZE] |= 1L << few.ordinal(i);
        }
      } else {
        parts.add(posting.ordinals());
      }
    }
    parts.add(BitSetUtil.bitmapOf(words));
    return FastAggregation.or(parts.iterator());
  }
}
