package io.multikey.catalog.machinery;

import io.multikey.catalog.memory.Reservation;
import io.multikey.model.Deadline;
import io.multikey.model.Hit;
import io.multikey.model.Order;
import io.multikey.model.Query;
import io.multikey.model.SectionName;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Fills the free room of the value cache with one section's small values, in the order of their
 * ids. A value costs far less so than alone. Each lookup that missed pays for a few, so a section
 * whose lookups differ is soon all in memory, and one that nobody reads takes none.
 */
final class ReadAhead {
  private static final int PAGE = 512;
  private static final int MISSES_PER_PAGE = 8;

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
    if (state != null && environment.values().hasRoom()) {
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
    List<Hit> wanted = page.stream().filter(hit -> values.lacks(section, hit)).toList();
    if (!wanted.isEmpty()) {
      try (Reservation memory = environment.reserve("reading ahead")) {
        memory.resize(RowsOfHits.memoryFor(wanted, true));
        environment
            .store()
            .entries(section, wanted.stream().map(Hit::id).toList())
            .forEach(entry -> values.put(section, entry));
      }
    }
    after = page.size() < PAGE ? 0 : page.get(PAGE - 1).id();
  }
}
