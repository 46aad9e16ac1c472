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
import org.jspecify.annotations.Nullable;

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
        ids -> reachable(null).read(section, snapshot -> snapshot.items(ids)),
        item -> item);
  }

  @Override
  public List<Entry> entries(List<Hit> hits) {
    return Fetch.inOrder(
        hits, hit -> shared.values().get(section, hit), ids -> stored(hits, ids), Entry::item);
  }

  @Override
  public Entry entry(Hit hit) {
    Entry entry = shared.values().get(section, hit);
    if (entry != null) {
      return entry;
    }
    List<Entry> found = stored(List.of(hit), List.of(hit.id()));
    if (found.isEmpty() || found.get(0).item().version().stamp() != hit.stamp()) {
      throw Retry.stale();
    }
    shared.values().put(section, found.get(0));
    return found.get(0);
  }

  private List<Entry> stored(List<Hit> hits, List<Long> ids) {
    Store store = reachable(hits.size() == 1 ? hits.get(0) : null);
    return store.reach() == Store.Reach.MEMORY
        ? store.entries(section, ids)
        : shared.largeReads().of(hits, () -> store.entries(section, ids));
  }

  private Store reachable(@Nullable Hit wanted) {
    if (!mayBlock && shared.store().reach() != Store.Reach.MEMORY) {
      throw Retry.wouldBlock(wanted);
    }
    return shared.store();
  }
}
