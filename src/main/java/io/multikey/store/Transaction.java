package io.multikey.store;

import io.multikey.model.Head;
import java.time.Duration;

/** The only writer of a section for now. As a snapshot it sees what it has applied. */
public interface Transaction extends Snapshot {
  void apply(Delta delta);

  /** Tells a database that ends idle transactions that this one is still being worked on. */
  default void stillWorking() {}

  /** Marks the present state. Savepoints nest, and each ends with one {@link #release}. */
  void savepoint();

  /** Ends the newest savepoint, and keeps or undoes what was applied since. */
  void release(boolean keep);

  /**
   * Changes the holders of blobs, outside any savepoint. Refuses a blob that is no longer there.
   *
   * @param grace the lease of a blob that is let go, in which its readers can renew it
   */
  void hold(Holds holds, Duration grace);

  /** An estimate of the memory in which this process holds what has been applied. */
  default long residentBytes() {
    return 0;
  }

  /**
   * Asks for everything applied to be committed under this head when the work returns. Without this
   * call the transaction is rolled back.
   */
  void commit(Head head);
}
