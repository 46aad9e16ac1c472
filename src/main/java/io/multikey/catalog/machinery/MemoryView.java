package io.multikey.catalog.machinery;

import io.multikey.catalog.history.Past;
import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.view.Rules;
import io.multikey.index.TagIndex;
import io.multikey.model.Deadline;
import io.multikey.model.Head;

/** A view of a state in memory, which needs no store. */
record MemoryView(Head head, Rules rules, TagIndex index, Deadline deadline) implements IndexView {
  static MemoryView of(SectionState state, Deadline deadline) {
    return new MemoryView(state.head(), state.rules(), state.index().search(deadline), deadline);
  }

  /** The past must have this view as its horizon. */
  MemoryView in(Past past) {
    return new MemoryView(past.head(), past.rules(), past.index(index, deadline), deadline);
  }
}
