package io.multikey.store;

import static java.util.Objects.requireNonNull;

import io.multikey.index.Outline;
import io.multikey.index.TagIndex;
import io.multikey.model.Deadline;
import io.multikey.model.Declaration;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.model.Limits;
import io.multikey.model.Weights;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One section at one revision, however long it is read. For one thread. */
public interface Snapshot {
  Head head();

  /** All declarations, by id. */
  List<Declaration> declarations();

  /** The items with these ids, in any order. Ids without an item are left out. */
  List<Item> items(List<Long> ids);

  /** As {@link #items}, with the bytes in their rows, however many; null for those with a blob. */
  List<Entry> entries(List<Long> ids);

  /** The largest value that {@link #withValues} loads. */
  default long largestLoaded() {
    return Limits.CHUNK;
  }

  /** These items of this snapshot in the same order, each with its value unless that is large. */
  default List<Entry> withValues(List<Item> items) {
    List<Long> small =
        items.stream().filter(item -> item.size() <= largestLoaded()).map(Item::id).toList();
    Map<Long, Entry> loaded = new HashMap<>();
    if (!small.isEmpty()) {
      entries(small).forEach(entry -> loaded.put(entry.item().id(), entry));
    }
    return items.stream()
        .map(
            item ->
                item.size() <= largestLoaded()
                    ? requireNonNull(loaded.get(item.id()))
                    : new Entry(item, null))
        .toList();
  }

  /**
   * Some bytes from this offset on of a value that is in its row: at least one, and a few MiB at
   * most.
   */
  ByteBuffer slice(Item item, long offset);

  /** A {@link BoundedPage} of the items with ids above {@code after}, by id. */
  List<Item> scan(long after, int limit);

  /** As {@link #scan}, with only what an index needs. */
  default List<Outline> outlines(long after, int limit) {
    return scan(after, limit).stream().map(Outline::of).toList();
  }

  /** As {@link #outlines(long, int)}, and gives the small entries among them to the taker. */
  default List<Outline> outlines(long after, int limit, SmallEntries taker) {
    List<Item> page = scan(after, limit);
    Weights.forEachPage(
        page.stream().filter(SmallEntries::packs).toList(),
        item -> Weights.of(item) + item.size(),
        some ->
            withValues(some)
                .forEach(entry -> taker.offer(entry.item(), requireNonNull(entry.value()))));
    return page.stream().map(Outline::of).toList();
  }

  /**
   * A {@link BoundedPage} of log entries, in order, starting with the first that holds a change at
   * or after this position of this revision.
   */
  List<LogEntry> log(long revision, int position, int limit);

  Journal journal();

  /** The engine's own index, which only a store of reach {@code SHARED} has. */
  Optional<TagIndex> index(Deadline deadline);
}
