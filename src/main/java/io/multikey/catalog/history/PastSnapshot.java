package io.multikey.catalog.history;

import io.multikey.index.TagIndex;
import io.multikey.model.Deadline;
import io.multikey.model.Declaration;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.Order;
import io.multikey.model.Query;
import io.multikey.model.Weights;
import io.multikey.store.Journal;
import io.multikey.store.LogEntry;
import io.multikey.store.Snapshot;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * A snapshot of the present, read as that of a point in the past. Its log and journal stay the
 * present's.
 */
record PastSnapshot(Past past, Snapshot present) implements Snapshot {

  @Override
  public Head head() {
    return past.head();
  }

  @Override
  public List<Declaration> declarations() {
    return past.rules().declarations();
  }

  @Override
  public List<Item> items(List<Long> ids) {
    return read(ids, present::items, new EarlierStates(present)::items, item -> item);
  }

  @Override
  public List<Entry> entries(List<Long> ids) {
    return read(ids, present::entries, new EarlierStates(present)::entries, Entry::item);
  }

  @Override
  public long largestLoaded() {
    return present.largestLoaded();
  }

  /** A large value of the first format leaves its item's row only for a blob. */
  @Override
  public ByteBuffer slice(Item item, long offset) {
    return present.slice(item, offset);
  }

  /** The two kinds of item are merged only as far as the pages of both reach. */
  @Override
  public List<Item> scan(long after, int limit) {
    List<Item> items = new ArrayList<>();
    for (long from = after; items.isEmpty() && from < past.point().lastId(); ) {
      List<Item> now = present.scan(from, limit);
      List<Hit> gone = past.superseded(Deadline.NONE).find(Query.all(), Order.OLDEST, from, limit);
      int fitting = Weights.fitting(gone, Weights::of, Weights.PAGE);
      long end =
          Math.min(
              now.isEmpty() ? Long.MAX_VALUE : now.get(now.size() - 1).id(),
              gone.isEmpty() ? Long.MAX_VALUE : gone.get(fitting - 1).id());
      now.stream().filter(item -> item.id() <= end && isUnchanged(item)).forEach(items::add);
      items.addAll(items(gone.stream().map(Hit::id).filter(id -> id <= end).toList()));
      from = end;
    }
    items.sort(Comparator.comparingLong(Item::id));
    return items.subList(0, Math.min(limit, items.size()));
  }

  @Override
  public List<LogEntry> log(long revision, int position, int limit) {
    return present.log(revision, position, limit);
  }

  @Override
  public Journal journal() {
    return present.journal();
  }

  @Override
  public Optional<TagIndex> index(Deadline deadline) {
    return present.index(deadline).map(index -> past.index(index, deadline));
  }

  private <T> List<T> read(
      List<Long> ids,
      Function<List<Long>, List<T>> byIds,
      Function<List<Long>, List<T>> byPlaces,
      Function<T, Item> itemOf) {
    List<Long> places = ids.stream().map(past::placeOf).filter(place -> place != 0).toList();
    List<Long> rest = ids.stream().filter(id -> !past.isSuperseded(id)).toList();
    List<T> found = new ArrayList<>(places.isEmpty() ? List.of() : byPlaces.apply(places));
    if (!rest.isEmpty()) {
      byIds.apply(rest).stream()
          .filter(each -> isUnchanged(itemOf.apply(each)))
          .forEach(found::add);
    }
    return found;
  }

  private boolean isUnchanged(Item item) {
    return item.version().revision() <= past.point().revision();
  }
}
