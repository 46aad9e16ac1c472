package io.multikey.model;

/** The order of items by age. */
public enum Order {
  OLDEST,
  NEWEST;

  /** An id that comes before every item in this order. */
  public long start() {
    return this == OLDEST ? 0 : Long.MAX_VALUE;
  }
}
