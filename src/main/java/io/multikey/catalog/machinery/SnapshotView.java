package io.multikey.catalog.machinery;

import io.multikey.catalog.memory.Reservation;
import io.multikey.catalog.view.Rules;
import io.multikey.catalog.view.View;
import io.multikey.index.TagIndex;
import io.multikey.model.Deadline;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.SectionName;
import io.multikey.store.Snapshot;
import java.util.List;

/** A view of a store's snapshot, through an index of the same revision. */
record SnapshotView(
    SectionName section,
    Snapshot snapshot,
    Rules rules,
    TagIndex index,
    Deadline deadline,
    ValueCache values,
    Reservation memory)
    implements View {
  @Override
  public Head head() {
    return snapshot.head();
  }

  @Override
  public List<Item> items(List<Hit> hits) {
    memory.grow(RowsOfHits.memoryFor(hits, false));
    return RowsOfHits.inOrder(
        hits, hit -> values.item(section, hit), snapshot::items, item -> item);
  }

  @Override
  public List<Entry> entries(List<Hit> hits) {
    memory.grow(RowsOfHits.memoryFor(hits, true));
    return RowsOfHits.entries(hits, hit -> values.get(section, hit), () -> snapshot);
  }
}
