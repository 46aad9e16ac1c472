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
import java.util.Optional;
import java.util.function.Function;

/** A view of a state in memory. What it reads from the store is checked against the index. */
record CachedView(
    SectionName section, SectionState state, Shared shared, Deadline deadline, boolean mayBlock)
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
          Entry cached = shared.values().get(section, hit);
          return cached == null ? null : cached.item();
        },
        ids -> reachable().read(section, snapshot -> snapshot.items(ids)),
        item -> item);
  }

  @Override
  public List<Entry> entries(List<Hit> hits) {
    return Fetch.inOrder(
        hits,
        hit -> shared.values().get(section, hit),
        ids -> values(hits, store -> store.read(section, snapshot -> snapshot.entries(ids))),
        Entry::item);
  }

  @Override
  public Entry entry(Hit hit) {
    Entry entry = shared.values().get(section, hit);
    if (entry != null) {
      return entry;
    }
    entry =
        values(List.of(hit), store -> Optional.ofNullable(store.entry(section, hit.id())))
            .orElse(null);
    if (entry == null || entry.item().version().stamp() != hit.stamp()) {
      throw Retry.stale();
    }
    shared.values().put(section, entry);
    return entry;
  }

  private <T> T values(List<Hit> hits, Function<Store, T> read) {
    Store store = reachable();
    return store.reach() == Store.Reach.MEMORY
        ? read.apply(store)
        : shared.largeReads().of(hits, () -> read.apply(store));
  }

  private Store reachable() {
    if (!mayBlock && shared.store().reach() != Store.Reach.MEMORY) {
      throw Retry.wouldBlock();
    }
    return shared.store();
  }
}
