package io.multikey.catalog.machinery;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Policy;
import io.multikey.catalog.history.Past;
import io.multikey.catalog.memory.MemoryBudget;
import io.multikey.catalog.memory.Reservation;
import io.multikey.catalog.memory.Slabs;
import io.multikey.catalog.view.Memo;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.SectionName;
import io.multikey.model.Weights;
import io.multikey.store.Delta;
import io.multikey.store.Records;
import io.multikey.store.SmallEntries;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Hot values, and what is worked out from them, bounded in bytes. An entry counts only if its stamp
 * is the one that the index has. Small entries of the present are packed, and the rest are objects.
 */
final class ValueCache {

  /** One value may not push out more than this share of the others. */
  private static final int LARGEST_SHARE = 8;

  /** So many items in one commit are an import's, which should not push out what is being read. */
  private static final int BULK = 1000;

  private static final int SLOT_BYTES = 500;

  private sealed interface Slot {
    SectionName section();
  }

  private record Present(SectionName section, long id) implements Slot {}

  /** A copy that was read before an erasure is never found after it, even if it is put late. */
  private record Earlier(SectionName section, long id, long stamp, long erasures) implements Slot {}

  private record Derived(SectionName section, long erasures, Record key) implements Slot {}

  private record Weighed(Object result, int weight) {}

  private final long capacity;
  private final MemoryBudget budget;
  private final Reservation memory;
  private final Cache<Slot, Object> entries;

  private final Slabs packed;

  /** Objects may have three tenths of the memory, and packed entries what they leave. */
  ValueCache(long share, MemoryBudget budget) {
    this.packed = new Slabs(share, budget);
    this.budget = budget;
    this.memory = budget.reserve("the value cache");
    this.capacity = share / 10 * 3;
    this.entries =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(0)
            .weigher(
                (Slot slot, Object kept) ->
                    kept instanceof Entry entry ? weight(entry) : ((Weighed) kept).weight())
            .build();
    regrow(share);
    budget.onShortage(wanted -> resize(room -> room - wanted - Weights.PAGE));
  }

  /**
   * Takes back what it gave up in a shortage, as far as that is free again.
   *
   * @param share of the memory that values may have now
   */
  void regrow(long share) {
    resize(room -> Math.min(share / 4 * 3, room + Math.max(0, budget.free() - Weights.PAGE)));
    packed.limitTo(share - bytesOfObjects());
  }

  @Nullable Entry get(SectionName section, Hit hit) {
    if (isPacked(hit)) {
      byte[] bytes = packed.get(owner(section), hit.id());
      return bytes == null ? null : Records.unpack(bytes, hit);
    }
    Entry entry =
        capacity == 0 ? null : (Entry) entries.getIfPresent(new Present(section, hit.id()));
    return entry != null && entry.item().version().stamp() == hit.stamp() ? entry : null;
  }

  /** Whether it would pack this item, and has no state of it. */
  boolean lacks(SectionName section, Hit hit) {
    return isPacked(hit) && !packed.has(owner(section), hit.id());
  }

  /** About how many more bytes it can pack without pushing anything out. */
  long room() {
    return packed.room();
  }

  /** Only for committed entries. */
  SmallEntries taker(SectionName section) {
    long owner = owner(section);
    return (id, bytes) -> packed.put(owner, id, bytes);
  }

  @Nullable Item item(SectionName section, Hit hit) {
    Entry entry = get(section, hit);
    return entry == null ? null : entry.item();
  }

  /** Only for committed entries. An item without its hash may yet change without a new stamp. */
  void put(SectionName section, Entry entry) {
    put(new Present(section, entry.item().id()), entry);
  }

  /** For an item of this past that is no longer in that state. */
  @Nullable Entry get(SectionName section, Hit hit, Past past) {
    return capacity == 0
        ? null
        : (Entry)
            entries.getIfPresent(
                new Earlier(section, hit.id(), hit.stamp(), past.horizon().journal().erasures()));
  }

  void put(SectionName section, Entry entry, Past past) {
    Item item = entry.item();
    put(
        past.isSuperseded(item.id())
            ? new Earlier(
                section, item.id(), item.version().stamp(), past.horizon().journal().erasures())
            : new Present(section, item.id()),
        entry);
  }

  Memo memo(SectionName section) {
    return new Memo() {
      @Override
      public <T> @Nullable T get(Head head, Record key, Class<T> type) {
        Weighed kept =
            capacity == 0
                ? null
                : (Weighed)
                    entries.getIfPresent(new Derived(section, head.journal().erasures(), key));
        return kept == null ? null : type.cast(kept.result());
      }

      @Override
      public void put(Head head, Record key, Object result, long weight) {
        if (weight + SLOT_BYTES <= capacity / LARGEST_SHARE) {
          entries.put(
              new Derived(section, head.journal().erasures(), key),
              new Weighed(result, (int) weight + SLOT_BYTES));
        }
      }
    };
  }

  void forget(SectionName section) {
    packed.removeAll(owner(section));
    entries.asMap().keySet().removeIf(slot -> slot.section().equals(section));
  }

  private void put(Slot slot, Entry entry) {
    if (capacity == 0 || entry.value() == null || entry.item().value().sha256() == null) {
      return;
    }
    if (slot instanceof Present present && isPacked(Hit.of(entry.item()))) {
      packed.put(owner(present.section()), present.id(), Records.pack(entry));
    } else if (weight(entry) <= capacity / LARGEST_SHARE) {
      entries.put(slot, entry);
    }
  }

  /** Takes note of a committed write, so that reading it back needs no trip to the store. */
  void update(SectionName section, Delta delta) {
    if (delta.cleared()) {
      forget(section);
    }
    delta.removed().forEach(item -> remove(section, item));
    for (Delta.Written written : delta.written()) {
      if (written.before() != null) {
        remove(section, written.item());
      }
      if (written.value() != null && delta.written().size() < BULK) {
        put(section, new Entry(written.item(), written.value()));
      }
    }
  }

  long sizeInBytes() {
    return packed.sizeInBytes() + bytesOfObjects();
  }

  private static boolean isPacked(Hit hit) {
    return hit.size() + hit.textBytes() <= SmallEntries.LARGEST;
  }

  private void remove(SectionName section, Item item) {
    packed.remove(owner(section), item.id());
    entries.invalidate(new Present(section, item.id()));
  }

  private long bytesOfObjects() {
    return entries.policy().eviction().orElseThrow().weightedSize().orElseThrow();
  }

  /** The budget counts all the room, so that adding an entry need not ask it. */
  private synchronized void resize(LongUnaryOperator change) {
    Policy.Eviction<Slot, Object> bound = entries.policy().eviction().orElseThrow();
    long room = Math.max(0, Math.min(capacity, change.applyAsLong(bound.getMaximum())));
    bound.setMaximum(room);
    memory.force(room);
  }

  /** Quicker than its id. Two sections may share it, since their stamps still differ. */
  private static long owner(SectionName section) {
    return (long) section.text().hashCode() << Integer.SIZE;
  }

  private static int weight(Entry entry) {
    return (int) (Weights.of(entry.item()) + entry.item().size());
  }
}
