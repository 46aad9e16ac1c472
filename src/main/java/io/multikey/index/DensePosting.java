package io.multikey.index;

import java.util.Arrays;
import java.util.Map;
import org.roaringbitmap.ContainerPointer;
import org.roaringbitmap.RoaringBitmap;

/** The ordinals of a common tag, or of a term that is no tag, as a bitmap. */
final class DensePosting implements Posting {
  /** How many ordinals one of a bitmap's containers spans. */
  static final int BLOCK = 1 << 16;

  private static final long[] VACANT = new long[BLOCK / Long.SIZE];
  private static final long[][] NO_WORDS = {};
  private static final int ALL_BLOCKS = -1;

  private final Object owner;
  private RoaringBitmap ordinals;
  private int count;
  private volatile Map<TagIndex.Summary<?>, Object> summaries = Map.of();

  /** The one block that is not shared with an older posting. */
  private int ownBlock = ALL_BLOCKS;

  /** Blocks as plain words, made on first use, and handed on to later versions while they hold. */
  private volatile long[][] words = NO_WORDS;

  /** Takes the bitmap over. */
  DensePosting(Object owner, RoaringBitmap ordinals) {
    this.owner = owner;
    this.ordinals = ordinals;
    this.count = ordinals.getCardinality();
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

  @Override
  public RoaringBitmap ordinals() {
    return ordinals;
  }

  /** One block, with a bit for each ordinal. Shared: callers must not change it. */
  long[] words(int block) {
    long[][] known = words;
    if (block < known.length && known[block] != null) {
      return known[block];
    }
    long[] made = VACANT;
    for (ContainerPointer p = ordinals.getContainerPointer();
        p.getContainer() != null;
        p.advance()) {
      if (p.key() == block) {
        made = new long[VACANT.length];
        p.getContainer().copyBitmapTo(made, 0);
      }
    }
    // Two readers may race here, and one's block is then made again.
    long[][] more = Arrays.copyOf(known, Math.max(known.length, block + 1));
    more[block] = made;
    words = more;
    return made;
  }

  boolean isVacant(int block) {
    return words(block) == VACANT;
  }

  @Override
  public Posting plus(Object editor, int ordinal, int signature) {
    DensePosting own = editable(editor, ordinal / BLOCK);
    own.ordinals.add(ordinal);
    own.count++;
    return own;
  }

  @Override
  public Posting minus(Object editor, int ordinal) {
    DensePosting own = editable(editor, ordinal / BLOCK);
    own.ordinals.remove(ordinal);
    own.count--;
    return own;
  }

  private DensePosting editable(Object editor, int block) {
    if (owner == editor) {
      if (ownBlock != block && ownBlock != ALL_BLOCKS) {
        ordinals = ordinals.clone();
        ownBlock = ALL_BLOCKS;
        words = NO_WORDS;
      }
      return this;
    }
    RoaringBitmap copy = new RoaringBitmap();
    for (ContainerPointer p = ordinals.getContainerPointer();
        p.getContainer() != null;
        p.advance()) {
      copy.append(p.key(), p.key() == block ? p.getContainer().clone() : p.getContainer());
    }
    DensePosting next = new DensePosting(editor, copy);
    next.ownBlock = block;
    long[][] known = words;
    next.words = Arrays.copyOf(known, Math.min(known.length, block));
    return next;
  }
}
