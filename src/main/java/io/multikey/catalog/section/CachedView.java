package io.multikey.catalog.section;

import io.multikey.index.TagIndex;
import io.multikey.model.Deadline;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.SectionName;
import io.multikey.store.Store;
import java.util.List;

/** A view of a state in memory. What it reads from the store is checked against the index. */
record CachedView(
    SectionName section,
    SectionState state,
    Store store,
    ValueCache values,
    Deadline deadline,
    boolean mayBlock)
    implements View {

  @Override
  public Head head() {
    return state.head();
  }

  @Override
  public Rules rules() {
    return state.rules();
  }

  @Override
  public TagIndex index() {
    return state.index().search(deadline);
  }

  @Override
  public List<Item> items(List<Hit> hits) {
    return Fetch.inOrder(
        hits,
        hit -> {
          Entry cached = values.get(section, hit);
          return cached == null ? null : cached.item();
        },
        ids -> reachable().read(section, snapshot -> snapshot.items(ids)),
        item -> item);
  }

  @Override
  public List<Entry> entries(List<Hit> hits) {
    return Fetch.inOrder(
        hits,
        hit -> values.get(section, hit),
        ids -> reachable().read(section, snapshot -> snapshot.entries(ids)),
        Entry::item);
  }

  @Override
  public Entry entry(Hit hit) {
    Entry entry = values.get(section, hit);
    if (entry != null) {
      return entry;
    }
    entry = reachable().entry(section, hit.id());
    if (entry == null || entry.item().version().stamp() != hit.stamp()) {
      throw Retry.stale();
    }
    values.put(section, entry);
    return entry;
  }

  private Store reachable() {
    if (!mayBlock && store.reach() != Store.Reach.MEMORY) {
      throw Retry.wouldBlock();
    }
    return store;
  }
}
