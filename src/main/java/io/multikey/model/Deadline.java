package io.multikey.model;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** When a query's time budget runs out. */
public final class Deadline {
  public static final Deadline NONE = new Deadline(Duration.ZERO, 0);

  private final Duration budget;
  private final long startNanos;

  private Deadline(Duration budget, long startNanos) {
    this.budget = budget;
    this.startNanos = startNanos;
  }

  /** A deadline this long from now; a budget of zero never runs out. */
  public static Deadline after(Duration budget) {
    return new Deadline(budget, System.nanoTime());
  }

  public void check() {
    remainingMillis();
  }

  /** The time left, which is at least 1, or 0 for no limit. Refuses once the time is up. */
  public long remainingMillis() {
    if (budget.isZero()) {
      return 0;
    }
    long left = budget.toNanos() - (System.nanoTime() - startNanos);
    if (left <= 0) {
      throw exceeded();
    }
    return TimeUnit.NANOSECONDS.toMillis(left) + 1;
  }

  public Refusal exceeded() {
    return new Refusal(
        ErrorCode.TOO_SLOW,
        "The query ran past its time budget of "
            + budget.toMillis()
            + " ms; narrow it, or raise mkstorage.query.timeout");
  }
}
