package io.multikey.store.clickhouse;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.multikey.model.SectionName;
import io.multikey.store.sql.SectionRows;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The newest marker of every section, and the older ones that open snapshots still read. */
final class CommitMarkers {
  @GuardedBy("this")
  private final Map<Long, CommitMarker> newest = new HashMap<>();

  @GuardedBy("this")
  private final List<CommitMarker> pinned = new ArrayList<>();

  synchronized CommitMarker get(SectionName section) {
    CommitMarker marker = newest.get(section.id());
    if (marker == null) {
      return CommitMarker.none(section);
    }
    SectionRows.checkOwner(section, marker.section().text());
    return marker;
  }

  synchronized void put(CommitMarker marker) {
    newest.put(marker.sectionId(), marker);
  }

  synchronized List<CommitMarker> all() {
    return List.copyOf(newest.values());
  }

  /** Runs the work on the newest marker, whose rows are not reclaimed meanwhile. */
  <T> T pinning(SectionName section, Function<CommitMarker, T> work) {
    CommitMarker marker;
    synchronized (this) {
      marker = get(section);
      pinned.add(marker);
    }
    try {
      return work.apply(marker);
    } finally {
      synchronized (this) {
        pinned.remove(marker);
      }
    }
  }

  /** The oldest marker of the section that anybody reads, now or later. */
  synchronized CommitMarker oldestInUse(SectionName section) {
    return pinned.stream()
        .filter(marker -> marker.section().equals(section))
        .min(Comparator.comparingLong(CommitMarker::version))
        .orElseGet(() -> get(section));
  }
}
