package io.multikey.catalog.machinery;

import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.view.Rules;
import io.multikey.index.TagIndex;
import io.multikey.model.Deadline;
import io.multikey.model.Head;

/** A view of a state in memory, which needs no store. */
record MemoryView(SectionState state, Deadline deadline) implements IndexView {
  @Override
  public Head head() {
    return state.head();
  }

  @Override
  public Rules rules() {
    return state.rules();
  }

  @Override
  public TagIndex index() {
    return state.index().search(deadline);
  }
}
