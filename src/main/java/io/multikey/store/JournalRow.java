package io.multikey.store;

import io.multikey.model.Bytes;
import io.multikey.model.JournalEntry;

/**
 * One entry of a {@link Journal}, as an engine sees it.
 *
 * @param place is unique in the section
 * @param subject groups the rows, and orders them in a second way
 * @param born no revision before this one needs the row
 * @param value is empty unless it was asked for
 */
public record JournalRow(long place, long subject, long born, Bytes record, Bytes value) {
  private static final int OBJECTS = 600;

  public JournalEntry entry() {
    return JournalRecords.decode(record.array());
  }

  public JournalRow with(Bytes newValue) {
    return new JournalRow(place, subject, born, record, newValue);
  }

  /** The memory for the row and its entry. */
  public long weight() {
    return OBJECTS + 4L * record.size() + value.size();
  }
}
