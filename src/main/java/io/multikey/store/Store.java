package io.multikey.store;

import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.SectionName;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * An engine. All methods are thread-safe. A failure of the database is a {@code Refusal}: {@code
 * UNAVAILABLE} if nothing was written, {@code OUTCOME_UNKNOWN} if something may have been.
 */
public interface Store extends AutoCloseable {
  /** Where the data is, which decides how far a cache of it can be trusted. */
  enum Reach {
    /** In this process: nobody else writes, and reading never blocks. */
    MEMORY,
    /** Outside this process, but nobody else writes. */
    EXCLUSIVE,
    /** Other processes write too, and the engine has an index of its own. */
    SHARED,
    /** Nothing is kept, so no cache of it stays true. */
    NOWHERE
  }

  Reach reach();

  /** The sections that are present. */
  Map<SectionName, Head> sections();

  /** Those whose {@link JournalState#dueAt} is not after this time. This is asked often. */
  default Map<SectionName, Head> due(long millis) {
    Map<SectionName, Head> heads = new HashMap<>(sections());
    heads.values().removeIf(head -> head.journal().dueAt() > millis);
    return heads;
  }

  /** The latest committed head, as seen by a query that begins within this call. */
  Head head(SectionName section);

  /**
   * As {@link Snapshot#entries}, but each item in its latest committed state, which an engine may
   * read without opening a snapshot.
   */
  default List<Entry> entries(SectionName section, List<Long> ids) {
    return read(section, snapshot -> snapshot.entries(ids));
  }

  /** Runs the work on the latest committed state. It does not block writers. */
  <T> T read(SectionName section, Function<Snapshot, T> work);

  /**
   * Runs the work as the section's only writer. What it commits is atomic, and as durable as the
   * engine can make it, when this returns. The work may be run again after a rollback.
   */
  <T> T write(SectionName section, Function<Transaction, T> work);

  /**
   * In every section, forgets the log of the oldest revisions: those written before this time, and
   * those that have {@code keep} or more after them. A revision goes whole or not at all.
   */
  void prune(Instant before, long keep);

  /** Empty for an engine that keeps every value in its row. */
  default Optional<Blobs> blobs() {
    return Optional.empty();
  }

  /**
   * Gets what was just deleted off the disk, where the database does not see to that.
   *
   * @param erased whether that is worth holding up the writers for long
   */
  default void tidy(boolean erased) {}

  /** An estimate of the memory that the data itself takes in this process. */
  default long residentBytes() {
    return 0;
  }

  /** Returns if the engine can serve requests now. */
  void ping();

  @Override
  void close();
}
