package io.multikey.store;

import io.multikey.model.Change;
import io.multikey.model.Version;
import java.time.Instant;
import java.util.List;

/**
 * A run of changes from one revision. A large revision is logged as several entries.
 *
 * @param previousStamp of the revision before, which chains the log to a cache that follows it
 * @param position of the first of these changes in their revision, counted from 0
 */
public record LogEntry(
    Version version, long previousStamp, Instant at, int position, List<Change> changes) {
  /** The position after the last of these changes. */
  public int end() {
    return position + changes.size();
  }
}
