package io.multikey.index;

/**
 * 32 bits for an item, of which each of its tags sets two. An item whose signature lacks one of a
 * tag's bits surely lacks the tag.
 */
final class TagSignature {
  private TagSignature() {}

  static int of(int term) {
    long hash = term * 0x9E3779B97F4A7C15L;
    hash = (hash ^ hash >>> 29) * 0xBF58476D1CE4E5B9L;
    return 1 << (int) (hash >>> 59) | 1 << (int) (hash >>> 54 & 31);
  }
}
