package io.multikey.catalog.history;

import io.multikey.catalog.view.Rules;
import io.multikey.index.BitmapIndex;
import io.multikey.index.IndexEditor;
import io.multikey.index.Outline;
import io.multikey.index.TagIndex;
import io.multikey.model.Deadline;
import io.multikey.model.Declaration;
import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Head;
import io.multikey.model.JournalEntry;
import io.multikey.model.Point;
import io.multikey.model.Query;
import io.multikey.model.Refusal;
import io.multikey.model.Text;
import io.multikey.store.JournalRow;
import io.multikey.store.Snapshot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import org.roaringbitmap.longlong.LongIterator;
import org.roaringbitmap.longlong.Roaring64Bitmap;

/**
 * What it takes to read a section as it stood at a point. Immutable.
 *
 * <p>The items of that time are those of the present that have not been written since, and the
 * earlier states that later revisions did away with. Only the latter are indexed here, so this
 * costs time and memory for the changes since the point, however large the section is. It fits one
 * present, its horizon, and can follow the journal to a later one.
 */
public final class Past {
  private static final int PAGE = 2000;

  /**
   * Each index is at least so many times the size of the next, so there are few, and each is seldom
   * copied.
   */
  private static final int GROWTH = 4;

  private final Point point;
  private final Rules rules;
  private final Head horizon;
  private final List<BitmapIndex> parts;
  private final Roaring64Bitmap revived;
  private final Roaring64Bitmap erased;

  private Past(
      Point point,
      Rules rules,
      Head horizon,
      List<BitmapIndex> parts,
      Roaring64Bitmap revived,
      Roaring64Bitmap erased) {
    this.point = point;
    this.rules = rules;
    this.horizon = horizon;
    this.parts = parts;
    this.revived = revived;
    this.erased = erased;
  }

  /** The present, as a past with no change since. */
  public static Past present(Head now, Rules rules) {
    return new Past(
        Point.of(now), rules, now, List.of(), new Roaring64Bitmap(), new Roaring64Bitmap());
  }

  /**
   * Reads the journal from the point on.
   *
   * @param memory is given the bytes taken so far, and may refuse them
   */
  public static Past of(Point point, Snapshot stored, Head now, Rules rules, LongConsumer memory) {
    Map<Long, Declaration> declared = new HashMap<>();
    Past items =
        new Past(point, rules, now, List.of(), new Roaring64Bitmap(), new Roaring64Bitmap())
            .reading(stored, point.place(), now, memory, declared);
    if (point.declarationsStamp() == now.declarationsStamp()) {
      return items;
    }
    Map<Long, Declaration> then = new TreeMap<>(declared);
    rules.declarations().stream()
        .filter(each -> !items.revived.contains(each.id()))
        .forEach(each -> then.putIfAbsent(each.id(), each));
    Rules old =
        Rules.of(then.values().stream().filter(each -> each.id() <= point.lastId()).toList());
    return new Past(point, old, now, items.parts, items.revived, items.erased);
  }

  /**
   * Whether this can {@link #follow} to the snapshot: nothing was erased, and the database was not
   * restored.
   */
  public boolean leadsTo(Snapshot stored) {
    Head now = stored.head();
    if (now.isBefore(horizon) || now.journal().erasures() != horizon.journal().erasures()) {
      return false;
    }
    return now.version().equals(horizon.version())
        || stored.log(horizon.revision() + 1, 0, 1).stream()
            .anyMatch(entry -> entry.previousStamp() == horizon.version().stamp());
  }

  /** The point must still be kept. */
  public Past follow(Snapshot stored, LongConsumer memory) {
    return stored.head().isAt(horizon)
        ? this
        : reading(stored, horizon.journal().next(), stored.head(), memory, new HashMap<>());
  }

  public Point point() {
    return point;
  }

  public Head horizon() {
    return horizon;
  }

  public Head head() {
    return point.asHead(horizon);
  }

  public Rules rules() {
    return rules;
  }

  /** Whether this item of the past is no longer in that state. */
  public boolean isSuperseded(long id) {
    return placeOf(id) != 0;
  }

  /** The index of the past, given that of the horizon. */
  public TagIndex index(TagIndex present, Deadline deadline) {
    return point.revision() == horizon.revision()
        ? present
        : new PastIndex(this, present, searches(deadline));
  }

  /** The items and values of the past, given a snapshot of the horizon. */
  public Snapshot snapshot(Snapshot present) {
    return new PastSnapshot(this, present);
  }

  /** Refuses a query whose matches include a state that was erased. */
  public void requireWhole(Query query) {
    if (hasErased()) {
      superseded(Deadline.NONE)
          .forEachPage(
              query,
              PAGE,
              hits ->
                  hits.stream()
                      .filter(hit -> erased.contains(hit.id()))
                      .findFirst()
                      .ifPresent(
                          hit -> {
                            throw new Refusal(
                                    ErrorCode.GONE,
                                    "The state that the item "
                                        + Text.quote(hit.key().text())
                                        + " had then has been erased. Leave it out with a query")
                                .with(Fact.OTHER, hit);
                          }));
    }
  }

  public long sizeInBytes() {
    return parts.stream().mapToLong(BitmapIndex::sizeInBytes).sum()
        + revived.getLongSizeInBytes()
        + erased.getLongSizeInBytes()
        + (point.declarationsStamp() == horizon.declarationsStamp() ? 0 : rules.sizeInBytes());
  }

  /** The items of the past that have been changed or deleted since. */
  TagIndex superseded(Deadline deadline) {
    return new PastIndex(this, null, searches(deadline));
  }

  /** Where the journal has the item's state of that time, or 0. */
  long placeOf(long id) {
    for (BitmapIndex part : parts) {
      long place = part.revisionOf(id);
      if (place != 0) {
        return place;
      }
    }
    return 0;
  }

  /** Whether an item of the horizon was created, or brought back, after the point. */
  boolean isNewcomer(long id) {
    return id > point.lastId() || revived.contains(id);
  }

  /** No newcomer's id lies between this one and the result. */
  long beforeNextNewcomer(long id) {
    LongIterator later = revived.getLongIteratorFrom(id + 1);
    return Math.max(id, later.hasNext() ? later.next() - 1 : point.lastId());
  }

  boolean hasErased() {
    return !erased.isEmpty();
  }

  private List<TagIndex> searches(Deadline deadline) {
    List<TagIndex> searches = new ArrayList<>(parts.size());
    parts.forEach(part -> searches.add(part.search(deadline)));
    return searches;
  }

  /** Notes in {@code declared} the declarations that stood at this place and have gone since. */
  private Past reading(
      Snapshot stored, long from, Head now, LongConsumer memory, Map<Long, Declaration> declared) {
    IndexEditor states = BitmapIndex.empty().edit();
    Roaring64Bitmap allRevived = revived.clone();
    Roaring64Bitmap allErased = erased.clone();
    List<JournalRow> page =
        from == now.journal().next()
            ? List.of()
            : stored.journal().after(from - 1, point.revision(), PAGE);
    while (!page.isEmpty()) {
      for (JournalRow row : page) {
        JournalEntry entry = row.entry();
        if (entry instanceof JournalEntry.Earlier earlier) {
          states.put(Outline.of(earlier.item()).withRevision(row.place()));
          if (earlier.item().isErased()) {
            allErased.addLong(earlier.item().id());
          }
        } else if (entry instanceof JournalEntry.Withdrawn withdrawn) {
          if (!allRevived.contains(Filing.idOf(entry))) {
            declared.putIfAbsent(Filing.idOf(entry), withdrawn.declaration());
          }
        } else if (Filing.idOf(entry) <= point.lastId()) {
          allRevived.addLong(Filing.idOf(entry));
        }
      }
      memory.accept(2 * states.sizeInBytes() + page.stream().mapToLong(JournalRow::weight).sum());
      page = stored.journal().after(page.get(page.size() - 1).place(), point.revision(), PAGE);
    }
    return new Past(point, rules, now, with(states.build(), memory), allRevived, allErased);
  }

  private List<BitmapIndex> with(BitmapIndex added, LongConsumer memory) {
    if (added.items() == 0) {
      return parts;
    }
    List<BitmapIndex> all = new ArrayList<>(parts);
    BitmapIndex last = added;
    while (!all.isEmpty() && all.get(all.size() - 1).items() < (long) GROWTH * last.items()) {
      BitmapIndex larger = all.remove(all.size() - 1);
      memory.accept(2 * (larger.sizeInBytes() + last.sizeInBytes()));
      last = larger.plus(last);
    }
    all.add(last);
    return List.copyOf(all);
  }
}
