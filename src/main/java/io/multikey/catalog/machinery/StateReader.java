package io.multikey.catalog.machinery;

import io.multikey.catalog.memory.Reservation;
import io.multikey.index.BitmapIndex;
import io.multikey.model.ErrorCode;
import io.multikey.model.Head;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.model.Version;
import io.multikey.store.SmallEntries;
import io.multikey.store.Snapshot;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Builds one section's state from the store, within the budget. It remembers an index that is too
 * large.
 */
final class StateReader {
  private static final Logger LOG = Logger.getLogger(StateReader.class);

  private static final int FEW_VALUES = 256;

  private final SectionName section;
  private final SectionEnvironment environment;
  private final String purpose;
  private volatile long knownBytesPerItem;
  private volatile Optional<Version> tooLargeAt = Optional.empty();
  private volatile boolean closed;

  StateReader(SectionName section, SectionEnvironment environment) {
    this.section = section;
    this.environment = environment;
    this.purpose = "the index of the section " + section;
  }

  Reservation reserve() {
    return environment.indexMemory().reserve(purpose);
  }

  /** What the index of this head would take. */
  long expectedBytes(Head head) {
    return Math.max(
        BitmapIndex.estimateBytes(head.items(), head.tags()), knownBytesPerItem * head.items());
  }

  /** Remembers what the index really takes, so that one too large is not loaded over and over. */
  void noteSize(long bytes, Head head) {
    knownBytesPerItem = bytes / Math.max(1, head.items()) + 1;
  }

  /**
   * For a store without an index of its own. One that is sure not to fit is refused without reading
   * it.
   */
  SectionState loadOrRefuse(Snapshot snapshot) {
    long limit = environment.indexMemory().limit();
    Head head = snapshot.head();
    boolean hopeless =
        BitmapIndex.estimateBytes(head.items() / 2, head.tags()) > limit
            || tooLargeAt.equals(Optional.of(head.version()));
    SectionState loaded = hopeless ? null : load(snapshot, limit);
    if (loaded == null) {
      throw closed
          ? new Refusal(ErrorCode.UNAVAILABLE, "The service is shutting down")
          : environment.indexMemory().exhausted(purpose);
    }
    return loaded;
  }

  /** Returns null if the index passes this size, or there is no room for it now. */
  @Nullable SectionState load(Snapshot snapshot, long maxBytes) {
    long start = System.nanoTime();
    Head head = snapshot.head();
    SectionState loaded;
    try (Reservation index = reserve();
        Reservation pages = environment.reserve(purpose)) {
      pages.resize(IndexLoader.memoryFor(head));
      loaded =
          SectionState.load(
              snapshot,
              withValues(snapshot),
              bytes -> {
                if (bytes > maxBytes) {
                  noteSize(maxBytes, head);
                  tooLargeAt = Optional.of(head.version());
                }
                return !closed && bytes <= maxBytes && index.tryResize(bytes);
              });
    }
    if (loaded != null && head.items() > 0) {
      LOG.infof(
          "Loaded the index of %s: %d items in %d ms",
          section, head.items(), TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start));
    }
    return loaded;
  }

  /** Small values come along for as long as the cache has room for them beside the index. */
  private IndexLoader.Pages withValues(Snapshot snapshot) {
    ValueCache values = environment.values();
    long full = values.sizeInBytes() + values.room() - expectedBytes(snapshot.head());
    return (after, limit) -> {
      long fitting = Math.min(values.room(), full - values.sizeInBytes()) / SmallEntries.LARGEST;
      return fitting < FEW_VALUES
          ? snapshot.outlines(after, limit)
          : snapshot.outlines(after, (int) Math.min(limit, fitting), values.taker(section));
    };
  }

  /** As {@link SectionState#follow}. It gives up as well if the index outgrows the budget. */
  @Nullable SectionState follow(SectionState from, Snapshot snapshot, long maxChanges) {
    if (from.isAt(snapshot.head())) {
      return from;
    }
    try (Reservation growth = reserve()) {
      return from.follow(snapshot, maxChanges, growth::tryResize);
    }
  }

  /** The state without its waste, or null if that takes a copy for which there is no room. */
  @Nullable SectionState tidied(SectionState state) {
    BitmapIndex index = state.index();
    if (!index.isWasteful()) {
      return new SectionState(state.head(), state.rules(), index.tidied());
    }
    try (Reservation copy = environment.reserve(purpose)) {
      return copy.tryResize(index.compactedBytes())
          ? new SectionState(state.head(), state.rules(), index.compacted())
          : null;
    }
  }

  void close() {
    closed = true;
  }
}
