package io.multikey.catalog.machinery;

import io.multikey.catalog.memory.MemoryBudget;
import io.multikey.model.Retention;
import io.multikey.model.ValueLimits;
import java.time.Clock;
import java.time.Duration;

/**
 * How the catalog runs.
 *
 * @param cacheBytes memory for indexes and values, within the budget; with 0, a shared store
 *     answers everything
 * @param queryTimeout the time budget of one read; zero for none
 * @param retention how long the change log keeps a revision
 * @param retainedRevisions how many revisions of a section it keeps at most
 * @param history what a section keeps unless its settings say otherwise
 * @param lease how long a blob that nothing holds is kept after the last sign of its use
 */
public record Options(
    MemoryBudget memory,
    long cacheBytes,
    Duration queryTimeout,
    Duration retention,
    long retainedRevisions,
    Retention history,
    ValueLimits limits,
    Duration lease,
    Clock clock) {
  long indexBytes() {
    return cacheBytes / 5 * 4;
  }

  /** What is left beside indexes of this size. */
  long valueBytes(long indexes) {
    return cacheBytes - Math.min(indexes, indexBytes());
  }
}
