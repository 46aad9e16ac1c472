package io.multikey.store;

import io.multikey.index.Outline;
import io.multikey.index.TagIndex;
import io.multikey.model.Deadline;
import io.multikey.model.Declaration;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Item;
import java.util.List;
import java.util.Optional;

/** One section at one revision, however long it is read. For one thread. */
public interface Snapshot {
  Head head();

  /** All declarations, by id. */
  List<Declaration> declarations();

  /** The items with these ids, in any order. Ids without an item are left out. */
  List<Item> items(List<Long> ids);

  /** As {@link #items}, with values. */
  List<Entry> entries(List<Long> ids);

  /** Up to {@code limit} items with ids above {@code after}, by id. */
  List<Item> scan(long after, int limit);

  /** As {@link #scan}, with only what an index needs. */
  default List<Outline> outlines(long after, int limit) {
    return scan(after, limit).stream().map(Outline::of).toList();
  }

  /**
   * Up to {@code limit} log entries, in order, starting with the first that holds a change at or
   * after this position of this revision.
   */
  List<LogEntry> log(long revision, int position, int limit);

  /** The engine's own index, which only a store of reach {@code SHARED} has. */
  Optional<TagIndex> index(Deadline deadline);
}
