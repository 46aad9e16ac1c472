package io.multikey.catalog;

/** How an address chooses among items. */
public enum Match {
  /** The only item that carries all the tags, as on /v1. */
  SOLE,
  /** As {@link #SOLE}; among several, the one with exactly these tags. */
  UNIQUE,
  /** The only item with exactly these tags. */
  EXACT,
  /** The first of the ranking. */
  BEST,
  /** Of the items whose tags all lie in the address, the one whose tags contain all the others'. */
  SPECIFIC
}
