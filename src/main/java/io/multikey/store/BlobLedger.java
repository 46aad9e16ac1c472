package io.multikey.store;

import java.time.Duration;
import java.util.List;

/**
 * Says which blobs are needed. A blob is kept while a state of an item holds it (see {@link
 * Holds}), or while it has a lease. Whoever writes or reads one renews that lease, so a sweep on
 * any replica takes only what nobody uses. No clock has to be right for data to be safe: a blob
 * that was condemned can never be sealed or held, so a lease that ends too early only fails a
 * transfer.
 */
public interface BlobLedger {
  /** The life of a blob. The numbers are stored. */
  enum State {
    WRITING(0),
    /** Whole, and waiting for its item. */
    SEALED(1),
    /** Held now, or at some time. */
    TAKEN(2),
    CONDEMNED(3);

    public final int code;

    State(int code) {
      this.code = code;
    }
  }

  /** Enters a blob, before its first chunk is written. */
  void open(Blob blob, Duration lease);

  /** Makes the blob's chunks durable. Returns false if it has been condemned. */
  boolean seal(Blob blob);

  /** Renews the leases of those of these blobs, all in one section, that nothing holds. */
  void renew(List<Blob> blobs, Duration lease);

  /** Renews the lease of each blob that the section's items have let go. */
  void renewReleased(long section, Duration lease);

  /** Condemns those of these blobs, all in one section, that were never held. */
  void abandon(List<Blob> blobs);

  /**
   * Condemns blobs that have no holder and no lease, and returns up to so many that are condemned.
   */
  List<Blob> condemned(int limit);

  /** Removes a condemned blob, once its chunks have gone. */
  void forget(Blob blob);
}
