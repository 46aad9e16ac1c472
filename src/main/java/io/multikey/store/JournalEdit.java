package io.multikey.store;

import java.util.List;

/**
 * Changes to a {@link Journal}, and to what the log says of the past.
 *
 * @param removed places whose rows go first, if they are there
 * @param written rows to insert; one that replaces another is also in {@code removed}
 * @param relogged replace the entries of the log that have their revision and position, if those
 *     are still there
 * @param urgency about how many bytes this frees, or {@link #AT_ONCE}
 */
public record JournalEdit(
    List<Long> removed, List<JournalRow> written, List<LogEntry> relogged, long urgency) {
  public static final JournalEdit NONE = new JournalEdit(List.of(), List.of(), List.of(), 0);

  /** For bytes that must leave the disk, however few they are. */
  public static final long AT_ONCE = 1L << 40;
}
