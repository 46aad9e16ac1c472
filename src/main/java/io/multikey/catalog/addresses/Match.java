package io.multikey.catalog.addresses;

import java.util.stream.Stream;

/** How an address chooses among items. Code that depends on the kind switches without a default. */
public enum Match {
  SOLE("the one item that carries all these tags, as on /v1"),
  UNIQUE("the one item that carries all these tags; among several, the one with exactly these"),
  EXACT("the one item with exactly these tags"),
  BEST("the first of the ranking"),
  SPECIFIC(
      "of the items whose tags are all in the address, the one whose tags strictly contain those of"
          + " every other, or that the section's `precedence` puts above it"),
  LATEST(
      "of the items that carry all these tags, the one with the highest value of the dimension"
          + " `by`"),
  NEWEST("of the items that carry all these tags, the one created last");

  private final String chooses;

  Match(String chooses) {
    this.chooses = chooses;
  }

  /** The kinds that the parameter {@code match} of /v2 takes. */
  public static Match[] onV2() {
    return Stream.of(values()).filter(match -> match != SOLE).toArray(Match[]::new);
  }

  /** What it chooses, in words for the API's description. */
  public String chooses() {
    return chooses;
  }
}
