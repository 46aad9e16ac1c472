package io.multikey.index;

import io.multikey.model.Query;
import io.multikey.model.Tag;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Asks for the items that carry at least one of some terms, best first.
 *
 * @param terms each is matched by any of its tags
 * @param within which items take part
 * @param positional whether distance counts: the sum, over matched terms, of how far the term's
 *     position is from that of the item's first tag in it. Otherwise every distance is 0.
 */
public record Ranking(List<Set<Tag>> terms, Query within, boolean positional) {
  /** All the items that have a place. */
  public Query entrants() {
    Set<Tag> any = new HashSet<>();
    terms.forEach(any::addAll);
    return Query.and(new Query.AnyOf(any), within);
  }
}
