package io.multikey.catalog.machinery;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.multikey.model.Entry;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.SectionName;
import io.multikey.model.Tag;
import io.multikey.store.Delta;
import org.jspecify.annotations.Nullable;

/**
 * Hot values, bounded in bytes. An entry counts only if its stamp is the one that the index has.
 */
final class ValueCache {
  private static final int BYTES_PER_ENTRY = 480;
  private static final int BYTES_PER_TAG = 72;

  /** One value may not push out more than this share of the others. */
  private static final int LARGEST_SHARE = 8;

  /** So many items in one commit are an import's, which should not push out what is being read. */
  private static final int BULK = 1000;

  private record Slot(SectionName section, long id) {}

  private final long capacity;
  private final Cache<Slot, Entry> entries;

  ValueCache(long capacity) {
    this.capacity = capacity;
    this.entries =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(capacity)
            .weigher((Slot slot, Entry entry) -> weight(entry))
            .build();
  }

  @Nullable Entry get(SectionName section, Hit hit) {
    Entry entry = capacity == 0 ? null : entries.getIfPresent(new Slot(section, hit.id()));
    return entry != null && entry.item().version().stamp() == hit.stamp() ? entry : null;
  }

  @Nullable Item item(SectionName section, Hit hit) {
    Entry entry = get(section, hit);
    return entry == null ? null : entry.item();
  }

  /** Only for committed entries. */
  void put(SectionName section, Entry entry) {
    if (capacity > 0 && weight(entry) <= capacity / LARGEST_SHARE) {
      entries.put(new Slot(section, entry.item().id()), entry);
    }
  }

  /** Takes note of a committed write, so that reading it back needs no trip to the store. */
  void update(SectionName section, Delta delta) {
    if (delta.cleared()) {
      entries.asMap().keySet().removeIf(slot -> slot.section().equals(section));
    }
    delta.removed().forEach(item -> entries.invalidate(new Slot(section, item.id())));
    for (Delta.Written written : delta.written()) {
      if (written.before() != null) {
        entries.invalidate(new Slot(section, written.item().id()));
      }
      if (written.value() != null && delta.written().size() < BULK) {
        put(section, new Entry(written.item(), written.value()));
      }
    }
  }

  long sizeInBytes() {
    return entries.policy().eviction().orElseThrow().weightedSize().orElseThrow();
  }

  private static int weight(Entry entry) {
    Item item = entry.item();
    long text = item.key().text().length() + 2L * item.details().length();
    for (Tag tag : item.tags()) {
      text += BYTES_PER_TAG + tag.name().length();
    }
    return (int) Math.min(Integer.MAX_VALUE, BYTES_PER_ENTRY + text + entry.value().size());
  }
}
