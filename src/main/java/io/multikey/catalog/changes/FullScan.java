package io.multikey.catalog.changes;

import io.multikey.catalog.sections.SectionWrites;
import io.multikey.catalog.view.Rules;
import io.multikey.index.BitmapIndex;
import io.multikey.index.IndexEditor;
import io.multikey.index.Outline;
import io.multikey.model.Deadline;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.Limits;
import io.multikey.model.Query;
import io.multikey.store.Snapshot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Hands over one revision of a section, bit by bit, while writes go on. */
public final class FullScan {
  private static final int SCAN_PAGE = 2000;

  /** Takes a section. It may block; the snapshot stays open meanwhile. */
  public interface Receiver {
    void begin(Head head, Rules rules);

    /** Called for each match, oldest first. */
    void entry(Entry entry);

    void end();
  }

  private FullScan() {}

  /** Returns the head of the revision that was read. The query is as a user wrote it. */
  public static Head run(Snapshot snapshot, Query typed, Receiver receiver) {
    SectionWrites.requirePresent(snapshot.head());
    Rules rules = Rules.of(snapshot.declarations());
    Query query = rules.interpret(typed);
    receiver.begin(snapshot.head(), rules);
    List<Item> page = snapshot.scan(0, SCAN_PAGE);
    while (!page.isEmpty()) {
      send(snapshot, matching(page, query), receiver);
      page = snapshot.scan(page.get(page.size() - 1).id(), SCAN_PAGE);
    }
    receiver.end();
    return snapshot.head();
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

  private static void send(Snapshot snapshot, List<Item> items, Receiver receiver) {
    List<Long> ids = new ArrayList<>();
    long bytes = 0;
    for (int i = 0; i < items.size(); i++) {
      ids.add(items.get(i).id());
      bytes += items.get(i).size();
      if (bytes >= Limits.VALUE_BYTES_PER_PAGE || i + 1 == items.size()) {
        snapshot.entries(ids).stream()
            .sorted(Comparator.comparingLong(entry -> entry.item().id()))
            .forEach(receiver::entry);
        ids = new ArrayList<>();
        bytes = 0;
      }
    }
  }
}
