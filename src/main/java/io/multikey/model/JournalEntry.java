package io.multikey.model;

import java.time.Instant;

/** What a section's journal says. Most entries tell what a revision did away with. */
public sealed interface JournalEntry {

  /** Begins a revision. */
  record Step(Point before, Instant at, Note note) implements JournalEntry {
    public long revision() {
      return before.revision() + 1;
    }
  }

  /**
   * A state that an item had until this revision.
   *
   * @param holdsValue if not, the item's next state has the same bytes, or a later one the same
   *     blob
   */
  record Earlier(Item item, long until, boolean holdsValue) implements JournalEntry {}

  /** The item with this key was deleted. */
  record Deletion(Key key, long revision, Instant at) implements JournalEntry {}

  /** A pin or link that was removed, or settings that were replaced. */
  record Withdrawn(Declaration declaration) implements JournalEntry {}

  /** Nothing had this id until a rollback brought back what had it earlier. */
  record Vacant(long id) implements JournalEntry {}

  /** A snapshot. */
  record Named(SnapshotName name, Point point, Instant createdAt, Note note)
      implements JournalEntry {}

  /** The item with this id expires at this time. */
  record Timer(long id, Instant due) implements JournalEntry {}
}
