package io.multikey.catalog.addresses;

import io.multikey.catalog.view.Dimension;
import io.multikey.catalog.view.Rules;
import io.multikey.model.Query;
import io.multikey.model.TagList;

/**
 * A kind of match with its parameters.
 *
 * @param by the dimension of {@code LATEST}, as it was typed
 * @param narrowing a query as a user wrote it, for {@code LATEST} and {@code NEWEST}
 */
public record Selector(Match match, String by, boolean prerelease, Query narrowing) {
  public static Selector of(Match match) {
    return new Selector(match, Dimension.USUAL, false, Query.all());
  }

  /**
   * The items that carry the address, which must be in the section's case, and pass the narrowing.
   */
  Query among(Rules rules, TagList address) {
    return narrowing.equals(Query.all())
        ? rules.carrying(address)
        : Query.and(rules.carrying(address), rules.interpret(narrowing));
  }
}
