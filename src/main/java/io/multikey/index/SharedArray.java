package io.multikey.index;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An immutable sparse array. An edited copy shares every block that the edit did not touch. */
final class SharedArray<T> {
  private static final int BITS = 7;
  private static final int WIDTH = 1 << BITS;
  private static final int MASK = WIDTH - 1;

  private final @Nullable Object[] root;

  SharedArray() {
    this(new Object[0]);
  }

  private SharedArray(@Nullable Object[] root) {
    this.root = root;
  }

  @Nullable T get(int index) {
    return element(root, index);
  }

  Editor edit() {
    return new Editor();
  }

  @SuppressWarnings("unchecked") // Only Editor.set puts anything into a leaf.
  private @Nullable T element(@Nullable Object[] top, int index) {
    @Nullable Object[] leaf = child(child(top, index >>> (2 * BITS)), (index >>> BITS) & MASK);
    return leaf == null ? null : (T) leaf[index & MASK];
  }

  private static @Nullable Object @Nullable [] child(@Nullable Object @Nullable [] node, int slot) {
    return node == null || slot >= node.length ? null : (Object[]) node[slot];
  }

  /** A copy in the making. It must not be changed after {@link #build}. */
  final class Editor {
    private @Nullable Object[] copy = root.clone();

    @Nullable T get(int index) {
      return element(copy, index);
    }

    void set(int index, @Nullable T value) {
      int high = index >>> (2 * BITS);
      int middle = (index >>> BITS) & MASK;
      if (high >= copy.length) {
        copy = Arrays.copyOf(copy, high + 1);
      }
      @Nullable Object[] sharedBranch = child(root, high);
      @Nullable Object[] branch = own(copy, high, sharedBranch);
      own(branch, middle, child(sharedBranch, middle))[index & MASK] = value;
    }

    SharedArray<T> build() {
      return new SharedArray<>(copy);
    }

    private @Nullable Object[] own(
        @Nullable Object[] parent, int slot, @Nullable Object @Nullable [] shared) {
      @Nullable Object[] block = child(parent, slot);
      if (block == null || block == shared) {
        block = block == null ? new Object[WIDTH] : block.clone();
        parent[slot] = block;
      }
      return block;
    }
  }
}
