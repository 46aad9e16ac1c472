package io.multikey.store.memory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An immutable map from ids, which are dense, to values: a trie that is four steps deep for a
 * million ids, where a balanced tree takes twenty. A changed copy shares all but one path.
 */
final class IdMap<V> {
  private static final int BITS = 5;
  private static final int WIDTH = 1 << BITS;
  private static final int MASK = WIDTH - 1;

  private final @Nullable Object @Nullable [] root;

  /** How far an id is shifted to give its slot in the root. */
  private final int shift;

  IdMap() {
    this(null, 0);
  }

  private IdMap(@Nullable Object @Nullable [] root, int shift) {
    this.root = root;
    this.shift = shift;
  }

  @Nullable V get(long id) {
    Object node = fits(id) ? root : null;
    for (int level = shift; level >= 0 && node != null; level -= BITS) {
      node = ((Object[]) node)[slot(id, level)];
    }
    return node == null ? null : value(node);
  }

  /** The map with this value for the id, or without any for null. */
  IdMap<V> with(long id, @Nullable V value) {
    if (fits(id)) {
      return new IdMap<>(with(root, shift, id, value), shift);
    }
    @Nullable Object[] higher = new Object[WIDTH];
    higher[0] = root;
    return new IdMap<V>(higher, shift + BITS).with(id, value);
  }

  /** Up to {@code limit} values whose ids are above this one, by id. */
  List<V> after(long id, int limit) {
    List<V> values = new ArrayList<>();
    if (root != null && fits(id + 1)) {
      collect(root, shift, id + 1, limit, values);
    }
    return values;
  }

  private boolean fits(long id) {
    return id >>> shift < WIDTH;
  }

  private void collect(@Nullable Object[] node, int level, long from, int limit, List<V> values) {
    int first = slot(from, level);
    for (int slot = first; slot < WIDTH && values.size() < limit; slot++) {
      Object child = node[slot];
      if (child != null && level == 0) {
        values.add(value(child));
      } else if (child != null) {
        collect((Object[]) child, level - BITS, slot == first ? from : 0, limit, values);
      }
    }
  }

  /** Returns null for a node with nothing left, so that deleted ids take no memory. */
  private static @Nullable Object @Nullable [] with(
      @Nullable Object @Nullable [] node, int level, long id, @Nullable Object value) {
    @Nullable Object[] copy = node == null ? new Object[WIDTH] : node.clone();
    int slot = slot(id, level);
    copy[slot] = level == 0 ? value : with((Object[]) copy[slot], level - BITS, id, value);
    return copy[slot] == null && Arrays.stream(copy).allMatch(Objects::isNull) ? null : copy;
  }

  private static int slot(long id, int level) {
    return (int) (id >>> level) & MASK;
  }

  @SuppressWarnings("unchecked") // Only values are put into the lowest nodes.
  private V value(Object leaf) {
    return (V) leaf;
  }
}
