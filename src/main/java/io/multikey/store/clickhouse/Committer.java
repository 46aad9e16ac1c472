package io.multikey.store.clickhouse;

import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.store.Failures;
import io.multikey.store.SectionLocks;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import org.jboss.logging.Logger;

/**
 * Appends commits, and finds out what became of one whose answer was lost.
 *
 * <p>Every attempt has a version of its own: the lease's epoch, then a count. An insert that was
 * given up on, by this process or an earlier one, may land at any time. So the next commit of its
 * section declares the versions in between a {@link CommitMarker.Gap}, and those rows never count.
 */
final class Committer {
  private static final Logger LOG = Logger.getLogger(Committer.class);
  private static final int COUNT_BITS = 40;

  /** No insert is taken to be under way for longer than this. */
  private static final Duration LATEST_ARRIVAL = Duration.ofDays(1);

  private final ClickHouseClient client;
  private final Lease lease;
  private final CommitMarkers markers;
  private final SectionLocks locks;
  private final AtomicLong versions;

  /** For each section in doubt, the commit that may have landed. */
  private final Map<SectionName, CommitMarker> doubts = new ConcurrentHashMap<>();

  /** For each section, the version of its last verdict, which has no row but the marker. */
  private final Map<SectionName, Long> verdicts = new ConcurrentHashMap<>();

  /** Reads the markers. The lease must be taken first, or they could still change. */
  Committer(ClickHouseClient client, Lease lease, CommitMarkers markers, SectionLocks locks) {
    this.client = client;
    this.lease = lease;
    this.markers = markers;
    this.locks = locks;
    this.versions = new AtomicLong(lease.epoch() << COUNT_BITS);
    client
        .rows(
            "SELECT kind, id, piece, argMax(data, version) FROM multikey_rows WHERE kind = "
                + VersionedRow.MARKER
                + " GROUP BY section, kind, id, piece")
        .forEach(row -> markers.put(CommitMarker.decode(row)));
  }

  static long lastEpoch(ClickHouseClient client) {
    return client.number(
            "SELECT max(version) FROM multikey_rows WHERE kind = " + VersionedRow.MARKER)
        >> COUNT_BITS;
  }

  /** Inserts the rows under a changed marker. The caller holds the section's lock. */
  void append(SectionName section, List<VersionedRow> rows, UnaryOperator<CommitMarker> change) {
    settle(section);
    CommitMarker last = markers.get(section);
    CommitMarker next = change.apply(after(last, last.version() >> COUNT_BITS != lease.epoch()));
    try {
      insert(next, rows);
      lease.confirm();
      markers.put(next);
    } catch (ClickHouseClient.Failure e) {
      if (e.fate == ClickHouseClient.Failure.Fate.NO_EFFECT
          || (e.fate == ClickHouseClient.Failure.Fate.OVER && isSurelyAbsent(next))) {
        throw e.refusal();
      }
      doubts.put(section, next);
      resolve(section, next, e);
    } catch (RuntimeException | Error e) {
      doubts.put(section, next);
      throw Failures.outcomeUnknown(e);
    }
  }

  /** Returns once no commit of the section is in doubt, so that what is read next stays true. */
  void settle(SectionName section) {
    if (doubts.containsKey(section)) {
      locks.holding(section, () -> decide(section));
    }
  }

  void settleAll() {
    doubts.keySet().forEach(this::settle);
  }

  /** Returns if the commit stands after all. */
  private void resolve(
      SectionName section, CommitMarker attempt, ClickHouseClient.Failure failure) {
    boolean stands;
    try {
      stands = decide(section);
    } catch (Refusal e) {
      throw Failures.outcomeUnknown(failure);
    }
    if (!stands) {
      throw Failures.unavailable(failure);
    }
    LOG.debugf(failure, "Version %d was committed although its answer was lost", attempt.version());
  }

  /** Accepts the commit in doubt if it has landed, and else shuts it out. Returns which. */
  private boolean decide(SectionName section) {
    CommitMarker attempt = doubts.get(section);
    if (attempt == null) {
      return false;
    }
    CommitMarker last = markers.get(section);
    boolean landed = hasLanded(attempt);
    // Also if it has landed, since an earlier try at this may be on its way with the other verdict.
    CommitMarker verdict = after(landed ? attempt : last, true);
    try {
      insert(verdict, List.of());
    } catch (ClickHouseClient.Failure e) {
      throw Failures.unavailable(e);
    }
    lease.confirm();
    markers.put(verdict);
    verdicts.put(section, verdict.version());
    doubts.remove(section);
    return landed;
  }

  private boolean hasLanded(CommitMarker attempt) {
    String count = "SELECT count() FROM multikey_rows WHERE section = " + attempt.sectionId();
    return client.number(
            count + " AND kind = " + VersionedRow.MARKER + " AND version = " + attempt.version())
        > 0;
  }

  private boolean isSurelyAbsent(CommitMarker attempt) {
    try {
      return !hasLanded(attempt);
    } catch (Refusal e) {
      return false;
    }
  }

  private void insert(CommitMarker marker, List<VersionedRow> rows)
      throws ClickHouseClient.Failure {
    List<VersionedRow> all = new ArrayList<>(rows);
    all.add(marker.encode());
    client.insert(new InsertBlock(marker.sectionId(), marker.version(), all));
  }

  private CommitMarker after(CommitMarker last, boolean withGap) {
    long version = versions.incrementAndGet();
    if (!withGap) {
      return last.next(version, last.gaps());
    }
    Instant now = Instant.now();
    List<CommitMarker.Gap> gaps = new ArrayList<>(last.gaps());
    gaps.removeIf(gap -> gap.since().isBefore(now.minus(LATEST_ARRIVAL)) && isEmpty(last, gap));
    long start = last.version();
    // Every query lists the gaps, so a run of failures must not add one each.
    if (verdicts.getOrDefault(last.section(), -1L) == start
        && !gaps.isEmpty()
        && gaps.get(gaps.size() - 1).before() == start) {
      start = gaps.remove(gaps.size() - 1).after();
    }
    gaps.add(new CommitMarker.Gap(start, version, now));
    return last.next(version, gaps);
  }

  private boolean isEmpty(CommitMarker marker, CommitMarker.Gap gap) {
    String rows = "SELECT count() FROM multikey_rows WHERE " + marker.written();
    return client.number(rows + " AND " + gap.condition()) == 0;
  }
}
