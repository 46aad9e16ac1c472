package io.multikey.index;

import java.util.Arrays;

/**
 * For each ordinal, 64 bits of which each of the item's tags sets two. One load then rules out
 * nearly every item that lacks a wanted tag, where asking each tag's bitmap would take a binary
 * search. Immutable: an edited copy shares the blocks that it did not touch.
 */
final class Signatures {
  private static final int BLOCK_BITS = 10;
  private static final int BLOCK_SIZE = 1 << BLOCK_BITS;

  private final long[][] blocks;

  Signatures() {
    this(new long[0][]);
  }

  private Signatures(long[][] blocks) {
    this.blocks = blocks;
  }

  static long bitsOf(int term) {
    long hash = term * 0x9E3779B97F4A7C15L;
    hash = (hash ^ hash >>> 29) * 0xBF58476D1CE4E5B9L;
    return 1L << (hash >>> 58) | 1L << (hash >>> 52 & 63);
  }

  /** False if the item surely lacks one of the tags whose bits these are. */
  boolean mayCarry(int ordinal, long bits) {
    return (blocks[ordinal >>> BLOCK_BITS][ordinal & (BLOCK_SIZE - 1)] & bits) == bits;
  }

  Editor edit() {
    return new Editor();
  }

  /** A copy in the making. It must not be changed after {@link #build}. */
  final class Editor {
    private long[][] copy = blocks.clone();

    /** The ordinal is in use already, or is the next. */
    void set(int ordinal, long bits) {
      int block = ordinal >>> BLOCK_BITS;
      if (block == copy.length) {
        copy = Arrays.copyOf(copy, block + 1);
        // A small section should not pay for a whole block.
        copy[block] = new long[block == 0 ? 1 : BLOCK_SIZE];
      } else if (block < blocks.length && copy[block] == blocks[block]) {
        copy[block] = copy[block].clone();
      }
      int slot = ordinal & (BLOCK_SIZE - 1);
      if (slot == copy[block].length) {
        copy[block] = Arrays.copyOf(copy[block], 2 * slot);
      }
      copy[block][slot] = bits;
    }

    Signatures build() {
      return new Signatures(copy);
    }
  }
}
