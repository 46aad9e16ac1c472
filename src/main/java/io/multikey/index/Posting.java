package io.multikey.index;

import org.roaringbitmap.ContainerPointer;
import org.roaringbitmap.RoaringBitmap;

/** The ordinals filed under one term. Only the editor that made a posting may change it. */
final class Posting {
  static final Posting NONE = new Posting(new Object(), new RoaringBitmap(), 0, -1);

  private static final int ALL_BLOCKS = -1;

  private final Object editor;
  private RoaringBitmap ordinals;
  private int count;

  /** The one block of 65,536 ordinals that is not shared with an older posting. */
  private int ownBlock;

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

  /** This posting or a copy, in which the editor may add or remove this ordinal. */
  Posting editable(Object byEditor, int ordinal) {
    int block = ordinal >>> 16;
    if (editor == byEditor) {
      if (ownBlock != block && ownBlock != ALL_BLOCKS) {
        ordinals = ordinals.clone();
        ownBlock = ALL_BLOCKS;
      }
      return this;
    }
    RoaringBitmap copy = new RoaringBitmap();
    for (ContainerPointer p = ordinals.getContainerPointer();
        p.getContainer() != null;
        p.advance()) {
      copy.append(p.key(), p.key() == block ? p.getContainer().clone() : p.getContainer());
    }
    return new Posting(byEditor, copy, count, count == 0 ? ALL_BLOCKS : block);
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
