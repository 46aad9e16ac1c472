package io.multikey.index;

import java.util.Arrays;
import org.roaringbitmap.ContainerPointer;
import org.roaringbitmap.RoaringBitmap;

/** The ordinals filed under one term. Only the editor that made a posting may change it. */
final class Posting {
  private static final long[][] NO_WORDS = {};

  static final Posting NONE = new Posting(new Object(), new RoaringBitmap(), 0, -1);

  /** How many ordinals one of a bitmap's containers spans. */
  static final int BLOCK = 1 << 16;

  private static final int ALL_BLOCKS = -1;

  private final Object editor;
  private RoaringBitmap ordinals;
  private int count;

  /** The one block of 65,536 ordinals that is not shared with an older posting. */
  private int ownBlock;

  /** Blocks as plain words, made on first use, and handed on to later versions while they hold. */
  private volatile long[][] words = NO_WORDS;

  private Posting(Object editor, RoaringBitmap ordinals, int count, int ownBlock) {
    this.editor = editor;
    this.ordinals = ordinals;
    this.count = count;
    this.ownBlock = ownBlock;
  }

  /** Shared: callers must not change it. */
  RoaringBitmap ordinals() {
    return ordinals;
  }

  int count() {
    return count;
  }

  /** One block, with a bit for each ordinal. Shared: callers must not change it. */
  long[] words(int block) {
    long[][] known = words;
    if (block < known.length && known[block] != null) {
      return known[block];
    }
    long[] made = new long[BLOCK / Long.SIZE];
    for (ContainerPointer p = ordinals.getContainerPointer();
        p.getContainer() != null;
        p.advance()) {
      if (p.key() == block) {
        p.getContainer().copyBitmapTo(made, 0);
      }
    }
    // Two readers may race here, and one's block is then made again.
    long[][] more = Arrays.copyOf(known, Math.max(known.length, block + 1));
    more[block] = made;
    words = more;
    return made;
  }

  /** This posting or a copy, in which the editor may add or remove this ordinal. */
  Posting editable(Object byEditor, int ordinal) {
    int block = ordinal / BLOCK;
    if (editor == byEditor) {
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
    Posting next = new Posting(byEditor, copy, count, count == 0 ? ALL_BLOCKS : block);
    long[][] known = words;
    if (count > 0 && known.length > 0) {
      next.words = Arrays.copyOf(known, Math.min(known.length, block));
    }
    return next;
  }

  void add(int ordinal) {
    ordinals.add(ordinal);
    count++;
  }

  void remove(int ordinal) {
    ordinals.remove(ordinal);
    count--;
  }
}
