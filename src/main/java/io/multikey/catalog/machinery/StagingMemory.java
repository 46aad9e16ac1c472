package io.multikey.catalog.machinery;

import io.multikey.catalog.memory.MemoryBudget;
import io.multikey.catalog.memory.Reservation;
import io.multikey.model.SectionName;

/** What one group of writes counts against the budget. */
final class StagingMemory implements AutoCloseable {
  /** A pending change is also encoded, for its row and for the log, and copied by a driver. */
  private static final int COPIES = 3;

  private final MemoryBudget budget;
  private final Reservation work;
  private final Reservation indexGrowth;
  private long retained;
  private long reopening;

  StagingMemory(SectionName section, SectionEnvironment environment) {
    this.budget = environment.options().memory();
    this.work = budget.reserve("this write");
    this.indexGrowth =
        environment.indexMemory().reserve("a larger index of the section " + section);
  }

  /** Whether pending changes of this weight need not go to the store yet. */
  boolean mayWait(long pending, long other) {
    return pending < budget.groupWeight() && work.tryResize(COPIES * pending + other + retained);
  }

  /** Refuses the write unless there is room for these changes, and for so much else. */
  void need(long pending, long other) {
    work.resize(COPIES * pending + other + retained);
  }

  void retain(long bytes) {
    work.grow(bytes);
    retained += bytes;
  }

  /**
   * The index is about to be made anew, which takes this much for a while, however often that
   * happens.
   */
  void reopening(long bytes) {
    retain(Math.max(0, bytes - reopening));
    reopening = Math.max(reopening, bytes);
  }

  /** The section's state holds what the index took before the group. */
  Reservation indexGrowth() {
    return indexGrowth;
  }

  @Override
  public void close() {
    work.close();
    indexGrowth.close();
  }
}
