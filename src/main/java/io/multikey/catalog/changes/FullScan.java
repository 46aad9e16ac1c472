package io.multikey.catalog.changes;

import io.multikey.catalog.history.Past;
import io.multikey.catalog.history.Points;
import io.multikey.catalog.memory.Reservation;
import io.multikey.catalog.sections.SectionWrites;
import io.multikey.catalog.values.LargeValues;
import io.multikey.catalog.values.Leases;
import io.multikey.catalog.values.ValueReader;
import io.multikey.catalog.view.Rules;
import io.multikey.index.BitmapIndex;
import io.multikey.index.IndexEditor;
import io.multikey.index.Outline;
import io.multikey.model.At;
import io.multikey.model.Deadline;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.Limits;
import io.multikey.model.Query;
import io.multikey.model.SectionName;
import io.multikey.model.Weights;
import io.multikey.store.Snapshot;
import io.multikey.store.Store;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Hands over one revision of a section, bit by bit, while writes go on. */
public final class FullScan {
  private static final int SCAN_PAGE = 2000;
  private static final int HEAVY_ITEM = 100_000;

  /** Takes a section. It may block; the snapshot stays open meanwhile. */
  public interface Receiver {
    void begin(Head head, Rules rules);

    /** Called for each match, oldest first. */
    void entry(Entry entry, ValueReader value);

    void end();
  }

  private FullScan() {}

  /** Returns the head of the revision that was read. The query is as a user wrote it. */
  public static Head run(
      Store store,
      LargeValues values,
      SectionName section,
      At at,
      Instant now,
      Query typed,
      Receiver receiver) {
    Leases.Lease lease = values.leases().onAll(section);
    try (lease;
        Reservation memory = values.memory().reserve("this export")) {
      return store.read(
          section,
          present -> {
            Past past =
                Past.of(
                    Points.find(present, present.head(), at, now).point(),
                    present,
                    present.head(),
                    Rules.of(present.declarations()),
                    memory::resize);
            Snapshot snapshot = at.isNow() ? present : past.snapshot(present);
            Head head = SectionWrites.requirePresent(past.head());
            Rules rules = past.rules();
            // A page of items and one of values, at the start, since a later refusal could only cut
            // the file.
            memory.resize(
                rules.sizeInBytes()
                    + past.sizeInBytes()
                    + 2 * Math.min(Weights.PAGE, head.items() * HEAVY_ITEM)
                    + 2 * Math.min(Weights.PAGE, head.bytes()));
            Query query = rules.interpret(typed);
            past.requireWhole(query);
            receiver.begin(head, rules);
            List<Item> page = snapshot.scan(0, SCAN_PAGE);
            while (!page.isEmpty()) {
              Weights.forEachPage(
                  matching(page, query),
                  item -> Math.min(item.size(), Limits.CHUNK),
                  items ->
                      snapshot
                          .withValues(items)
                          .forEach(
                              entry ->
                                  receiver.entry(entry, values.reader(section, snapshot, entry))));
              page = snapshot.scan(page.get(page.size() - 1).id(), SCAN_PAGE);
            }
            receiver.end();
            return head;
          });
    }
  }

  /**
   * The section's own index may be at another revision by now, so each page gets one of its own.
   */
  private static List<Item> matching(List<Item> page, Query query) {
    if (query.equals(Query.all())) {
      return page;
    }
    IndexEditor index = BitmapIndex.empty(page.size()).edit();
    page.forEach(item -> index.put(Outline.of(item)));
    Set<Long> ids =
        index.build().search(Deadline.NONE).find(query, page.size()).stream()
            .map(Hit::id)
            .collect(Collectors.toSet());
    return page.stream().filter(item -> ids.contains(item.id())).toList();
  }
}
