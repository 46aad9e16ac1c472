package io.multikey.store.claim;

import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import io.multikey.store.CannotOpen;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jboss.logging.Logger;

/**
 * Renews this process's claim to have a database to itself. The catalog answers from memory without
 * asking the store, so once somebody else has had the database, the process has to end.
 */
public final class ClaimKeeper implements AutoCloseable {
  /** Keeps the claim alive, or takes it again. */
  public interface Renewal {
    /** Returns false if the database is no longer ours, and throws if that cannot be told now. */
    boolean renew() throws Exception;
  }

  public static final Duration RENEWAL = Duration.ofSeconds(1);

  private static final Logger LOG = Logger.getLogger(ClaimKeeper.class);

  private final String database;
  private final Runnable stopService;
  private final AtomicBoolean lost = new AtomicBoolean();
  private final CountDownLatch closed = new CountDownLatch(1);

  public ClaimKeeper(String database, Runnable stopService) {
    this.database = database;
    this.stopService = stopService;
  }

  public static CannotOpen inUse(String database) {
    return new CannotOpen(
        database
            + " is in use by another Multikey process. Stop that one, choose another database"
            + " with mkstorage.storage.url, or use PostgreSQL to run several.");
  }

  /** Renews the claim in the background, until it is lost or this is closed. */
  public void keep(Renewal renewal) {
    Thread thread = new Thread(() -> watch(renewal), "multikey-claim");
    thread.setDaemon(true);
    thread.start();
  }

  /** Stops the service, and returns the answer for the request that found the claim gone. */
  public Refusal lose() {
    if (closed.getCount() > 0 && lost.compareAndSet(false, true)) {
      LOG.errorf(
          "%s was taken over by another process, or put back to an earlier state. Stopping, since"
              + " what this process holds in memory may be out of date",
          database);
      stopService.run();
    }
    return new Refusal(ErrorCode.UNAVAILABLE, "This process has lost its database and is stopping");
  }

  @Override
  public void close() {
    closed.countDown();
  }

  private void watch(Renewal renewal) {
    boolean confirmed = true;
    while (awaitNextRenewal()) {
      try {
        if (!renewal.renew()) {
          lose();
        } else if (!confirmed) {
          LOG.infof("%s is back, and no other process has used it", database);
        }
        confirmed = true;
      } catch (Exception | Error e) {
        if (confirmed) {
          LOG.warnf("%s does not confirm this process's claim: %s", database, e.toString());
        }
        confirmed = false;
      }
    }
  }

  private boolean awaitNextRenewal() {
    try {
      return !lost.get() && !closed.await(RENEWAL.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
