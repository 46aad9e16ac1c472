package io.multikey.catalog.machinery;

import io.multikey.catalog.memory.Reservation;
import io.multikey.index.Outline;
import io.multikey.model.Deadline;
import io.multikey.model.Hit;
import io.multikey.model.Order;
import io.multikey.model.Query;
import io.multikey.model.SectionName;
import io.multikey.model.Weights;
import io.multikey.store.SmallEntries;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Fills the free room of the value cache with the small values that did not come with the index, as
 * after an import. Each lookup that missed pays for a few, so a section whose lookups differ is
 * soon all in memory, and one that nobody reads takes none.
 */
final class ReadAhead {
  private static final int PAGE = 2048;
  private static final int MISSES_PER_PAGE = 32;

  private final SectionName section;
  private final SectionEnvironment environment;
  private final Supplier<@Nullable SectionState> held;

  /** Those that no page has answered yet. A step is under way while they pay for one. */
  private final AtomicInteger misses = new AtomicInteger();

  /** For one step at a time. */
  private volatile long after;

  ReadAhead(
      SectionName section, SectionEnvironment environment, Supplier<@Nullable SectionState> held) {
    this.section = section;
    this.environment = environment;
    this.held = held;
  }

  void missed() {
    if (misses.incrementAndGet() == MISSES_PER_PAGE) {
      queueStep();
    }
  }

  /** Behind any load of an index. */
  private void queueStep() {
    Workers.chore(
        "queuing a read of " + section, () -> environment.workers().loads.execute(this::step));
  }

  private void step() {
    SectionState state = held.get();
    long from = after;
    if (state != null && environment.values().room() > 0) {
      Workers.chore("reading ahead in " + section, () -> read(state));
    }
    if (after <= from) {
      // It has reached the end, or cannot go on.
      misses.set(0);
    } else if (misses.addAndGet(-MISSES_PER_PAGE) >= MISSES_PER_PAGE) {
      queueStep();
    }
  }

  private void read(SectionState state) {
    ValueCache values = environment.values();
    List<Hit> page =
        state.index().search(Deadline.NONE).find(Query.all(), Order.OLDEST, after, PAGE);
    long end = page.size() < PAGE ? 0 : page.get(PAGE - 1).id();
    Optional<Hit> first = page.stream().filter(hit -> values.lacks(section, hit)).findFirst();
    if (first.isPresent()) {
      try (Reservation memory = environment.reserve("reading ahead")) {
        memory.resize(Weights.PAGE);
        // No more than there is room for, even if all are as large as they may be.
        int limit = (int) Math.min(PAGE, values.room() / SmallEntries.LARGEST + MISSES_PER_PAGE);
        List<Outline> read =
            environment
                .store()
                .read(
                    section,
                    snapshot ->
                        snapshot.outlines(first.get().id() - 1, limit, values.taker(section)));
        end = read.isEmpty() ? 0 : read.get(read.size() - 1).id();
      }
    }
    after = end;
  }
}
