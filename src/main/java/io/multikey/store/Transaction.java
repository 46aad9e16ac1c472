package io.multikey.store;

import io.multikey.model.Head;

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
   * Asks for everything applied to be committed under this head when the work returns. Without this
   * call the transaction is rolled back.
   */
  void commit(Head head);
}
