package io.multikey.catalog.machinery;

import io.multikey.store.Store;
import java.util.function.LongSupplier;

/**
 * What all sections of one catalog use.
 *
 * @param room how many bytes an index may take without pushing out one that is in use
 */
record SectionEnvironment(
    Store store,
    Options options,
    ValueCache values,
    LargeReads largeReads,
    Workers workers,
    LongSupplier room) {
  /** Whether the store can change behind this process, so that each read must first ask it. */
  boolean replicated() {
    return store.reach() == Store.Reach.SHARED || store.reach() == Store.Reach.NOWHERE;
  }
}
