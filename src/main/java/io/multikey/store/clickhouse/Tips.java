package io.multikey.store.clickhouse;

import io.multikey.model.SectionName;
import io.multikey.store.sql.SectionRows;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The newest tip of every section, and the older ones that open snapshots still read. */
final class Tips {
  private final Map<Long, Tip> newest = new HashMap<>();
  private final List<Tip> pinned = new ArrayList<>();

  synchronized Tip get(SectionName section) {
    Tip tip = newest.get(SectionRows.id(section));
    if (tip == null) {
      return Tip.none(section);
    }
    SectionRows.checkOwner(section, tip.section().text());
    return tip;
  }

  synchronized void put(Tip tip) {
    newest.put(tip.sectionId(), tip);
  }

  synchronized List<Tip> all() {
    return List.copyOf(newest.values());
  }

  /** Runs the work on the newest tip, whose rows are not reclaimed meanwhile. */
  <T> T pinning(SectionName section, Function<Tip, T> work) {
    Tip tip;
    synchronized (this) {
      tip = get(section);
      pinned.add(tip);
    }
    try {
      return work.apply(tip);
    } finally {
      synchronized (this) {
        pinned.remove(tip);
      }
    }
  }

  /** The oldest tip of the section that anybody reads, now or later. */
  synchronized Tip oldestInUse(SectionName section) {
    return pinned.stream()
        .filter(tip -> tip.section().equals(section))
        .min(Comparator.comparingLong(Tip::version))
        .orElseGet(() -> get(section));
  }
}
