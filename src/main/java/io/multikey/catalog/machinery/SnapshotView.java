package io.multikey.catalog.machinery;

import io.multikey.catalog.history.Past;
import io.multikey.catalog.memory.Reservation;
import io.multikey.catalog.view.Rules;
import io.multikey.catalog.view.View;
import io.multikey.index.TagIndex;
import io.multikey.model.Deadline;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.store.Snapshot;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A view of a store's snapshot, through an index of the same revision.
 *
 * @param state the one in memory that the index belongs to, if any
 * @param cached gives a hit's entry if that is at hand
 */
record SnapshotView(
    Snapshot stored,
    @Nullable SectionState state,
    Rules rules,
    TagIndex index,
    Deadline deadline,
    Function<Hit, @Nullable Entry> cached,
    Reservation memory)
    implements View {

  /** The past must have this view as its horizon. */
  SnapshotView in(Past past) {
    return new SnapshotView(
        past.snapshot(stored),
        null,
        past.rules(),
        past.index(index, deadline),
        deadline,
        hit -> past.isSuperseded(hit.id()) ? null : cached.apply(hit),
        memory);
  }

  @Override
  public Head head() {
    return stored.head();
  }

  @Override
  public void retain(long bytes) {
    memory.grow(bytes);
  }

  @Override
  public List<Item> items(List<Hit> hits) {
    memory.grow(RowsOfHits.memoryFor(hits, false));
    return RowsOfHits.inOrder(
        hits,
        hit -> {
          Entry entry = cached.apply(hit);
          return entry == null ? null : entry.item();
        },
        stored::items,
        item -> item);
  }

  @Override
  public List<Entry> entries(List<Hit> hits) {
    memory.grow(RowsOfHits.memoryFor(hits, true));
    return RowsOfHits.entries(hits, cached, () -> stored);
  }
}
