package io.multikey.catalog.section;

import io.multikey.index.TagIndex;
import io.multikey.model.Deadline;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.store.Snapshot;
import java.util.List;

/** A view of a store's snapshot, through the store's own index. */
record SnapshotView(
    Snapshot snapshot, Rules rules, TagIndex index, Deadline deadline, LargeReads largeReads)
    implements View {
  @Override
  public Head head() {
    return snapshot.head();
  }

  @Override
  public List<Item> items(List<Hit> hits) {
    return Fetch.inOrder(hits, hit -> null, snapshot::items, item -> item);
  }

  @Override
  public List<Entry> entries(List<Hit> hits) {
    return Fetch.inOrder(
        hits, hit -> null, ids -> largeReads.of(hits, () -> snapshot.entries(ids)), Entry::item);
  }
}
