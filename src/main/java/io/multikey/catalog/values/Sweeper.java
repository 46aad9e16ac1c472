package io.multikey.catalog.values;

import io.multikey.store.Blob;
import io.multikey.store.Blobs;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Deletes the blobs that nothing needs. Every replica does this, and several may meet at one blob.
 */
public final class Sweeper {
  private static final int AT_ONCE = 100;

  private final @Nullable Blobs blobs;
  private final Executor chores;
  private final AtomicBoolean requested = new AtomicBoolean();
  private volatile boolean stopped;

  Sweeper(@Nullable Blobs blobs, Executor chores) {
    this.blobs = blobs;
    this.chores = chores;
  }

  /** Deletes what is due in the sections with these ids. Returns whether there was anything. */
  public boolean sweep(LongPredicate sections) {
    boolean any = false;
    while (blobs != null && !stopped) {
      List<Blob> condemned =
          blobs.ledger().condemned(AT_ONCE).stream()
              .filter(blob -> sections.test(blob.section()))
              .toList();
      if (condemned.isEmpty() || !blobs.chunks().delete(condemned, () -> !stopped)) {
        break;
      }
      condemned.forEach(blobs.ledger()::forget);
      any = true;
    }
    return any;
  }

  /** Sweeps in the background, unless a sweep is waiting to begin already. */
  public void sweepSoon() {
    if (requested.compareAndSet(false, true)) {
      chores.execute(
          () -> {
            requested.set(false);
            sweep(any -> true);
          });
    }
  }

  /** Ends a sweep that is under way. The next start takes it up. */
  public void stop() {
    stopped = true;
  }

  /**
   * Frees the space of uploads that no item has taken, sooner than the end of their leases would.
   */
  void abandon(List<Blob> uploads) {
    if (blobs != null && !uploads.isEmpty()) {
      chores.execute(
          () -> {
            blobs.ledger().abandon(uploads);
            sweepSoon();
          });
    }
  }
}
