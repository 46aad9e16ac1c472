package io.multikey.index;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.Map;
import org.roaringbitmap.RoaringBitmap;

/**
 * A rare tag's carriers in one sorted array, each with its {@link TagSignature}. A lookup reads the
 * array straight through and opens almost no row. A bitmap would scatter the same ordinals over
 * many small containers, each of them a wait for memory.
 *
 * <p>Versions share the array for as long as they only append: the first to fill a free slot has
 * it, and older versions do not look that far.
 */
final class SparsePosting implements Posting {
  static final SparsePosting EMPTY = new SparsePosting(new Object(), new long[0], 0, 0);

  /** A tag becomes dense once it has this many carriers, and also one item in {@link #SHARE}. */
  private static final int FEW = 4096;

  private static final int SHARE = 100;
  private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(long[].class);

  private final Object owner;

  /** The ordinal in the high half, and the signature, which is never 0, in the low. Free is 0. */
  private long[] entries;

  private int count;
  private volatile Map<TagIndex.Summary<?>, Object> summaries = Map.of();
  private boolean shared = true;

  /** No entry is above this one. With it, appending need not wait for the array. */
  private long ceiling;

  private SparsePosting(Object owner, long[] entries, int count, long ceiling) {
    this.owner = owner;
    this.ceiling = ceiling;
    this.entries = entries;
    this.count = count;
  }

  @Override
  public Map<TagIndex.Summary<?>, Object> summaries() {
    return summaries;
  }

  @Override
  public void keep(Map<TagIndex.Summary<?>, Object> known) {
    summaries = known;
  }

  @Override
  public int count() {
    return count;
  }

  int ordinal(int place) {
    return (int) (entries[place] >>> Integer.SIZE);
  }

  /** The first place from this one on whose signature has all the bits, or else the count. */
  int nextWith(int bits, int from) {
    long[] all = entries;
    int end = count;
    for (int place = from; place < end; place++) {
      if (((int) all[place] & bits) == bits) {
        return place;
      }
    }
    return end;
  }

  /** The first place from this one on whose signature has no bits but these, or else the count. */
  int nextWithin(int bits, int from) {
    long[] all = entries;
    int end = count;
    for (int place = from; place < end; place++) {
      if (((int) all[place] & ~bits) == 0) {
        return place;
      }
    }
    return end;
  }

  @Override
  public RoaringBitmap ordinals() {
    int[] ordinals = new int[count];
    for (int i = 0; i < count; i++) {
      ordinals[i] = ordinal(i);
    }
    return RoaringBitmap.bitmapOf(ordinals);
  }

  @Override
  public Posting plus(Object editor, int ordinal, int signature) {
    if (count >= FEW && count > Math.max(ordinal, ceiling >>> Integer.SIZE) / SHARE) {
      return new DensePosting(editor, ordinals()).plus(editor, ordinal, signature);
    }
    SparsePosting own = ownedBy(editor);
    own.insert((long) ordinal << Integer.SIZE | Integer.toUnsignedLong(signature));
    return own;
  }

  @Override
  public Posting minus(Object editor, int ordinal) {
    SparsePosting own = ownedBy(editor);
    own.remove(placeOf((long) ordinal << Integer.SIZE));
    return own;
  }

  private SparsePosting ownedBy(Object editor) {
    return owner == editor ? this : new SparsePosting(editor, entries, count, ceiling);
  }

  private void insert(long entry) {
    int place = entry > ceiling ? count : placeOf(entry);
    ceiling = Math.max(ceiling, entry);
    if (count == entries.length) {
      moveTo(count + count / 4 + 2);
    } else if (shared && !(place == count && SLOT.compareAndSet(entries, count, 0L, entry))) {
      moveTo(entries.length);
    }
    if (place < count) {
      System.arraycopy(entries, place, entries, place + 1, count - place);
    }
    entries[place] = entry;
    count++;
  }

  private void remove(int place) {
    if (shared) {
      moveTo(Math.min(entries.length, 2 * count));
    }
    count--;
    System.arraycopy(entries, place + 1, entries, place, count - place);
    entries[count] = 0;
  }

  /** Where an entry would go that is not there. */
  private int placeOf(long entry) {
    return -Arrays.binarySearch(entries, 0, count, entry) - 1;
  }

  /** Leaves behind what other versions have put after this one's end. */
  private void moveTo(int capacity) {
    long[] own = new long[capacity];
    System.arraycopy(entries, 0, own, 0, count);
    entries = own;
    shared = false;
  }
}
