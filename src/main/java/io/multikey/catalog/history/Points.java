package io.multikey.catalog.history;

import io.multikey.model.At;
import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Head;
import io.multikey.model.JournalEntry;
import io.multikey.model.Point;
import io.multikey.model.Refusal;
import io.multikey.model.Text;
import io.multikey.store.JournalRow;
import io.multikey.store.Snapshot;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** Finds the state that an {@link At} means. */
public final class Points {
  /**
   * A point that can be read.
   *
   * @param named whether a snapshot keeps it
   */
  public record Found(Point point, boolean named) {}

  private Points() {}

  /** The head is the present one, which in a write may be ahead of the store's. */
  public static Found find(Snapshot stored, Head head, At at, Instant now) {
    if (at instanceof At.Name name) {
      JournalRow row = Snapshots.rowOf(stored, name.name());
      if (row == null) {
        throw new Refusal(
            ErrorCode.GONE,
            "The section has no snapshot "
                + Text.quote(name.toString())
                + ": it was released, or never made. GET /snapshots lists those that it has");
      }
      return new Found(((JournalEntry.Named) row.entry()).point(), true);
    }
    if (at instanceof At.Time time) {
      return new Found(byTime(stored, head, time.time(), now), false);
    }
    long revision = at instanceof At.Revision given ? given.number() : head.revision();
    if (revision > head.revision()) {
      throw Refusal.badRequest(
              "Revision "
                  + revision
                  + " is in the future: the section is at revision "
                  + head.revision())
          .with(Fact.REVISION, head.revision());
    }
    if (revision >= head.journal().oldest()) {
      return new Found(kept(stored, head, revision), false);
    }
    return Filing.snapshots(stored).stream()
        .map(JournalEntry.Named::point)
        .filter(point -> point.revision() == revision)
        .map(point -> new Found(point, true))
        .findFirst()
        .orElseThrow(() -> gone("Revision " + revision, head));
  }

  private static Point kept(Snapshot stored, Head head, long revision) {
    return revision == head.revision()
        ? Point.of(head)
        : ((JournalEntry.Step)
                stored.journal().aboutAny(List.of(Filing.ofStep(revision + 1)), 1).get(0).entry())
            .before();
  }

  private static Point byTime(Snapshot stored, Head head, Instant time, Instant now) {
    if (time.isAfter(now)) {
      throw Refusal.badRequest(
          "The time "
              + time
              + " is in the future: it is "
              + now.truncatedTo(ChronoUnit.MILLIS)
              + " here. Give a time that has passed, a revision or a snapshot's name");
    }
    if (stoodBy(Point.of(head), time)) {
      return Point.of(head);
    }
    Point low = kept(stored, head, head.journal().oldest());
    if (!stoodBy(low, time)) {
      throw gone("The state at " + time, head);
    }
    long high = head.revision();
    while (high - low.revision() > 1) {
      Point middle = kept(stored, head, (low.revision() + high) / 2);
      if (stoodBy(middle, time)) {
        low = middle;
      } else {
        high = middle.revision();
      }
    }
    return low;
  }

  /** The first format kept no time. */
  private static boolean stoodBy(Point point, Instant time) {
    return point.revision() == 0
        || (point.changedAt() > 0 && point.changedAt() <= time.toEpochMilli());
  }

  private static Refusal gone(String what, Head head) {
    return new Refusal(
            ErrorCode.GONE,
            what
                + " is no longer kept: the section's history begins with revision "
                + head.journal().oldest())
        .with(Fact.REVISION, head.revision());
  }
}
