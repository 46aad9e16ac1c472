package io.multikey.catalog.machinery;

import io.multikey.catalog.memory.MemoryBudget;
import io.multikey.catalog.memory.Reservation;
import io.multikey.catalog.values.LargeValues;
import io.multikey.catalog.view.Rules;
import io.multikey.model.Retention;
import io.multikey.store.Store;
import java.util.function.LongSupplier;

/**
 * What all sections of one catalog use.
 *
 * @param indexMemory the part of the budget that indexes may take
 * @param room how many bytes an index may take without pushing out one that is in use
 */
record SectionEnvironment(
    Store store,
    Options options,
    ValueCache values,
    LargeValues largeValues,
    MemoryBudget indexMemory,
    Reservation resident,
    Workers workers,
    LongSupplier room) {
  /** Whether the store can change behind this process, so that each read must first ask it. */
  boolean replicated() {
    return store.reach() == Store.Reach.SHARED || store.reach() == Store.Reach.NOWHERE;
  }

  Retention.Bounds boundsUnder(Rules rules) {
    return rules.settings().history().orElse(options.history()).bounds();
  }

  Reservation reserve(String purpose) {
    return options.memory().reserve(purpose);
  }

  /** Counts the data of a store that holds it in this process. */
  void countResident() {
    resident.force(store.residentBytes());
  }
}
