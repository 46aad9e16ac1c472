package io.multikey.index;

import java.util.ArrayList;
import java.util.List;
import org.roaringbitmap.RoaringBitmap;

/**
 * Counts in how many bitmaps each ordinal is, with one bitmap for each binary digit of the count.
 */
final class Tally {
  private final List<RoaringBitmap> digits = new ArrayList<>();

  void add(RoaringBitmap ordinals) {
    RoaringBitmap carry = ordinals;
    for (int i = 0; i < digits.size() && !carry.isEmpty(); i++) {
      RoaringBitmap digit = digits.get(i);
      digits.set(i, RoaringBitmap.xor(digit, carry));
      carry = RoaringBitmap.and(digit, carry);
    }
    if (!carry.isEmpty()) {
      digits.add(carry);
    }
  }

  /** Those of the candidates whose count is exactly this. */
  RoaringBitmap exactly(int count, RoaringBitmap candidates) {
    if (count >>> digits.size() != 0) {
      return new RoaringBitmap();
    }
    RoaringBitmap result = candidates;
    for (int i = digits.size() - 1; i >= 0 && !result.isEmpty(); i--) {
      boolean set = (count >>> i & 1) == 1;
      result =
          set
              ? RoaringBitmap.and(result, digits.get(i))
              : RoaringBitmap.andNot(result, digits.get(i));
    }
    return result;
  }
}
