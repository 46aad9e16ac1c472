package io.multikey.catalog.history;

import io.multikey.catalog.view.Draft;
import io.multikey.model.Bytes;
import io.multikey.model.Item;
import io.multikey.model.JournalEntry;
import io.multikey.model.JournalState;
import io.multikey.store.Holds;
import io.multikey.store.JournalEdit;
import io.multikey.store.JournalRow;
import java.util.ArrayList;
import java.util.List;

/**
 * Gathers changes to the journal that are no revision, and keeps its sums and its holds on blobs in
 * step.
 */
final class Amendment {
  final JournalState.Editor state;

  private final Draft draft;
  private final List<Long> removed = new ArrayList<>();
  private final List<JournalRow> written = new ArrayList<>();
  private final List<Item> released = new ArrayList<>();
  private final List<Item> held = new ArrayList<>();
  private long freed;

  Amendment(Draft draft) {
    this.draft = draft;
    this.state = draft.head().journal().edit();
  }

  void remove(JournalRow row, JournalEntry entry) {
    removed.add(row.place());
    count(row, entry, -1, released);
    freed += Filing.bytes(row, entry);
  }

  void replace(JournalRow row, JournalEntry entry, JournalEntry other, Bytes value) {
    remove(row, entry);
    JournalRow next = Filing.row(row.place(), other).with(value);
    written.add(next);
    count(next, other, 1, held);
  }

  /** Does nothing if nothing has changed. */
  void apply() {
    JournalState next = state.build();
    if (!removed.isEmpty() || !next.equals(draft.head().journal())) {
      draft.amend(next, new JournalEdit(removed, written, List.of(), freed), this::holding);
    }
  }

  private Holds holding(Holds before) {
    Holds holds = before;
    for (Item item : held) {
      holds = holds.plus(item, 1);
    }
    for (Item item : released) {
      holds = holds.plus(item, -1);
    }
    return holds;
  }

  private void count(JournalRow row, JournalEntry entry, int sign, List<Item> holders) {
    if (row.place() < state.swept) {
      state.heldBytes += sign * Filing.bytes(row, entry);
    } else {
      state.bytes += sign * Filing.bytes(row, entry);
    }
    if (entry instanceof JournalEntry.Earlier earlier
        && earlier.holdsValue()
        && earlier.item().value().isBlob()) {
      holders.add(earlier.item());
    }
  }
}
