package io.multikey.index;

import io.multikey.model.Tag;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.roaringbitmap.RoaringBitmap;

/**
 * Finds the items that carry no tag but some few, as the layers of a context do. Of a rare tag's
 * carriers it opens only those whose signature allows it, and those with common tags alone are
 * counted in plain words.
 */
final class Containment {
  /** With more, most signatures would fit. */
  static final int FEW_TAGS = 10;

  private Containment() {}

  static RoaringBitmap find(BitmapIndex index, Set<Tag> tags) {
    int[] terms =
        tags.stream().mapToInt(index.vocabulary::find).filter(term -> term >= 0).toArray();
    int bits = 0;
    for (int term : terms) {
      bits |= TagSignature.of(term);
    }
    RoaringBitmap found = index.posting(0).ordinals().clone();
    List<DensePosting> common = new ArrayList<>();
    for (int term : terms) {
      if (index.posting(term) instanceof SparsePosting rare) {
        for (int place = rare.nextWithin(bits, 0);
            place < rare.count();
            place = rare.nextWithin(bits, place + 1)) {
          if (Row.carriesOnly(index.row(rare.ordinal(place)), terms)) {
            found.add(rare.ordinal(place));
          }
        }
      } else {
        common.add((DensePosting) index.posting(term));
      }
    }
    for (int size = 1; size <= common.size(); size++) {
      if (index.posting(size) instanceof DensePosting sized) {
        for (int block = 0; block * (long) DensePosting.BLOCK < index.totals.ordinals(); block++) {
          addCarriers(sized, size, common, block, found);
        }
      }
    }
    return found;
  }

  /** Adds those items with so many tags that carry as many of the common ones. */
  private static void addCarriers(
      DensePosting sized, int size, List<DensePosting> common, int block, RoaringBitmap found) {
    if (sized.isVacant(block)) {
      return;
    }
    long[] candidates = sized.words(block);
    long[][] carriers = common.stream().map(posting -> posting.words(block)).toArray(long[][]::new);
    long[] atLeast = new long[size + 1];
    for (int word = 0; word < candidates.length; word++) {
      if (candidates[word] == 0) {
        continue;
      }
      Arrays.fill(atLeast, 0);
      atLeast[0] = candidates[word];
      for (long[] tag : carriers) {
        for (int count = size; count > 0; count--) {
          atLeast[count] |= atLeast[count - 1] & tag[word];
        }
      }
      for (long fits = atLeast[size]; fits != 0; fits &= fits - 1) {
        found.add(block * DensePosting.BLOCK + word * Long.SIZE + Long.numberOfTrailingZeros(fits));
      }
    }
  }
}
