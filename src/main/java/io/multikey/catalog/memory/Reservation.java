package io.multikey.catalog.memory;

import com.google.errorprone.annotations.concurrent.GuardedBy;

/**
 * One user's share of a {@link MemoryBudget}. Any thread may change it; once closed it stays empty.
 */
public final class Reservation implements AutoCloseable {
  private final MemoryBudget budget;
  private final String purpose;

  @GuardedBy("this")
  private long bytes;

  @GuardedBy("this")
  private boolean closed;

  Reservation(MemoryBudget budget, String purpose) {
    this.budget = budget;
    this.purpose = purpose;
  }

  /** Returns false, and stays as it is, if there is no room. Shrinking always works. */
  public synchronized boolean tryResize(long total) {
    if (total <= bytes || closed) {
      force(total);
    } else if (budget.take(total - bytes, total)) {
      bytes = total;
    } else {
      return false;
    }
    return true;
  }

  /** As {@link #tryResize}, with a refusal that names the memory. */
  public void resize(long total) {
    if (!tryResize(total)) {
      throw budget.exhausted(purpose);
    }
  }

  /** As {@link #resize}, by an amount that may be negative. */
  public synchronized void grow(long more) {
    resize(bytes + more);
  }

  /** Counts what is in use already, whether it fits or not. */
  public synchronized void force(long total) {
    if (!closed) {
      budget.force(total - bytes);
      bytes = total;
    }
  }

  @Override
  public synchronized void close() {
    force(0);
    closed = true;
  }
}
