package io.multikey.store;

import io.multikey.model.Change;
import io.multikey.model.Note;
import io.multikey.model.Version;
import io.multikey.model.Weights;
import java.time.Instant;
import java.util.List;

/**
 * A run of changes from one revision. A large revision is logged as several entries.
 *
 * @param previousStamp of the revision before, which chains the log to a cache that follows it
 * @param position of the first of these changes in their revision, counted from 0
 */
public record LogEntry(
    Version version,
    long previousStamp,
    Instant at,
    Note note,
    int position,
    List<Change> changes) {
  /** An entry of several changes weighs no more than this. One change takes less than a MiB. */
  public static final int WEIGHT = 256 << 10;

  /** The position after the last of these changes. */
  public int end() {
    return position + changes.size();
  }

  public long weight() {
    return changes.stream().mapToLong(Weights::of).sum() + Weights.of(note);
  }

  public LogEntry with(List<Change> others) {
    return new LogEntry(version, previousStamp, at, note, position, others);
  }

  /** Whether more may follow this page of {@link Snapshot#log}. */
  public static boolean isFull(List<LogEntry> page, int limit) {
    return page.size() == limit || page.stream().mapToLong(LogEntry::weight).sum() >= Weights.PAGE;
  }
}
