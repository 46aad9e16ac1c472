package io.multikey.catalog.view;

import io.multikey.model.Hit;
import io.multikey.model.Key;
import java.util.List;

/** What an address leads to. */
public sealed interface Resolution {

  default boolean leadsTo(Key key) {
    return this instanceof Found found && found.hit().key().equals(key);
  }

  /** One item. */
  record Found(Hit hit) implements Resolution {}

  /**
   * Several items, and no rule to choose.
   *
   * @param some the oldest few that are in the way, which tell one ambiguity from another
   */
  record Ambiguous(List<Hit> some) implements Resolution {}

  /** No item. */
  record Missing() implements Resolution {}
}
