package io.multikey.catalog.memory;

import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Refusal;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the heap that bodies, chunks, pages, groups of writes, caches and indexes take together.
 * Whoever needs memory says so through a {@link Reservation}. If it is short, what can be read
 * again is asked to leave, and if that is not enough, the request is refused. Nobody ever waits for
 * memory.
 */
public final class MemoryBudget {
  /**
   * So little is never refused, which lets lookups and deletes go on whatever else is under way.
   */
  private static final int TRIFLE = 32 << 10;

  /** Only reservations up to this size may use the last tenth. */
  private static final int SMALL = 1 << 20;

  private static final int GROUPS = 24;
  private static final int LARGEST_GROUP = 16 << 20;

  private final @Nullable MemoryBudget whole;
  private final long limit;
  private final AtomicLong taken = new AtomicLong();
  private final List<LongConsumer> reclaimers = new CopyOnWriteArrayList<>();

  public MemoryBudget(long limit) {
    this(null, limit);
  }

  private MemoryBudget(@Nullable MemoryBudget whole, long limit) {
    this.whole = whole;
    this.limit = limit;
  }

  /** A budget within this one, for memory that may stay taken. It refuses even a trifle. */
  public MemoryBudget part(double share) {
    return new MemoryBudget(this, (long) (limit * share));
  }

  /** Adds to those who are asked, in this order, to free so many bytes. They must not reserve. */
  public void onShortage(LongConsumer reclaimer) {
    reclaimers.add(reclaimer);
  }

  /** An empty reservation. The purpose is named in a refusal, as in "this upload". */
  public Reservation reserve(String purpose) {
    return new Reservation(this, purpose);
  }

  public long limit() {
    return limit;
  }

  public long taken() {
    return taken.get();
  }

  /** The most that one reservation can ever have. */
  public long largest() {
    return ceiling(Long.MAX_VALUE);
  }

  /** What large work could take now without anything having to leave. */
  public long free() {
    return largest() - taken.get();
  }

  /** The weight at which a group of rows or changes is sent on. */
  public long groupWeight() {
    return Math.max(SMALL, Math.min(LARGEST_GROUP, limit / GROUPS));
  }

  /** The refusal of something that does not fit. */
  public Refusal exhausted(String purpose) {
    return new Refusal(
            ErrorCode.OVERLOADED,
            "The service has no memory for "
                + purpose
                + " within its budget of "
                + ((whole == null ? limit : whole.limit) >> 20)
                + " MiB (mkstorage.memory.budget). If this lasts, it needs a larger heap")
        .with(Fact.OF_ONE_WRITE, true);
  }

  /** Takes more for a reservation that then has this total, or else nothing. */
  boolean take(long more, long total) {
    if (whole == null && total <= TRIFLE) {
      force(more);
      return true;
    }
    if (!takeOwn(more, total)) {
      return false;
    }
    if (whole != null && !whole.takeOwn(more, total)) {
      taken.addAndGet(-more);
      return false;
    }
    return true;
  }

  /** Counts memory that is in use already, or with a negative amount gives some back. */
  void force(long more) {
    taken.addAndGet(more);
    if (whole != null) {
      whole.force(more);
    }
  }

  private boolean takeOwn(long more, long total) {
    long ceiling = ceiling(total);
    if (total > ceiling) {
      return false;
    }
    long over = taken.addAndGet(more) - ceiling;
    for (int i = 0; over > 0 && i < reclaimers.size(); i++) {
      reclaimers.get(i).accept(over);
      over = taken.get() - ceiling;
    }
    if (over > 0) {
      taken.addAndGet(-more);
    }
    return over <= 0;
  }

  private long ceiling(long total) {
    return whole != null || total <= SMALL ? limit : limit - limit / 10;
  }
}
