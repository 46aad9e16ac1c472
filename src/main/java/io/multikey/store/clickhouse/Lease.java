package io.multikey.store.clickhouse;

import io.multikey.model.Refusal;
import io.multikey.store.Failures;
import io.multikey.store.claim.ClaimKeeper;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import org.jboss.logging.Logger;

/**
 * Keeps other processes out, without a lock or a compare-and-set.
 *
 * <p>The holder writes a rising beat every second. A newcomer gives up if it sees the beat rise,
 * and otherwise takes the next epoch. A holder that was only paused or cut off then finds a higher
 * epoch than its own. It looks after each insert and before it acknowledges one, so no clock has to
 * be right for an acknowledged write to be safe.
 */
final class Lease implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(Lease.class);
  private static final int SILENT_RENEWALS = 4;
  private static final long RELEASED = Long.MAX_VALUE;

  private static final Duration PING = Duration.ofSeconds(5);

  private record Claim(long epoch, long token, long beat) {}

  private final ClickHouseClient client;
  private final ClaimKeeper keeper;
  private final long epoch;
  private final long token = new SecureRandom().nextLong();
  private volatile long beat;

  private Lease(ClickHouseClient client, long epoch, Runnable stopService) {
    this.client = client;
    this.epoch = epoch;
    this.keeper = new ClaimKeeper(client.describe(), stopService);
  }

  /** Takes an epoch above {@code used} and above all that were claimed before. */
  static Lease take(ClickHouseClient client, long used, Runnable stopService) {
    List<Claim> seen = newestClaims(client);
    if (seen.stream().anyMatch(claim -> claim.beat() != RELEASED)) {
      LOG.infof("%s was not released; watching whether its last user is alive", client.describe());
      for (int i = 0; i < SILENT_RENEWALS; i++) {
        pause();
        if (!newestClaims(client).equals(seen)) {
          throw ClaimKeeper.inUse(client.describe());
        }
      }
    }
    long last = Math.max(used, seen.isEmpty() ? 0 : seen.get(0).epoch());
    Lease lease = new Lease(client, last + 1, stopService);
    lease.write(1);
    // Of two that start together, at least one sees the other here.
    if (!newestClaims(client).equals(List.of(new Claim(lease.epoch, lease.token, 1)))) {
      lease.close();
      throw ClaimKeeper.inUse(client.describe());
    }
    lease.keeper.keep(lease::renew);
    return lease;
  }

  long epoch() {
    return epoch;
  }

  /** Returns if whoever takes over from now on will see all that has been inserted so far. */
  void confirm() {
    confirm(client);
  }

  /** As {@link #confirm}, but soon gives up on a server that says nothing. */
  void ping() {
    confirm(client.within(PING));
  }

  @Override
  public void close() {
    keeper.close();
    try {
      insert(RELEASED);
    } catch (Refusal e) {
      LOG.debug("The claim could not be released, so the next process will wait for it", e);
    }
  }

  private void confirm(ClickHouseClient asked) {
    if (!isHeld(asked)) {
      throw keeper.lose();
    }
  }

  private boolean renew() {
    if (!isHeld(client)) {
      return false;
    }
    write(beat + 1);
    return true;
  }

  /** A beat that has gone missing means that the server lost writes, or was restored. */
  private boolean isHeld(ClickHouseClient asked) {
    long written = beat;
    return newestClaims(asked).stream()
        .anyMatch(claim -> claim.token() == token && claim.beat() >= written);
  }

  private void write(long nextBeat) {
    insert(nextBeat);
    beat = nextBeat;
  }

  private void insert(long number) {
    client.run("INSERT INTO multikey_claim VALUES (" + epoch + ", " + token + ", " + number + ")");
  }

  /** The claims of the highest epoch. There are several if processes started together. */
  private static List<Claim> newestClaims(ClickHouseClient client) {
    List<List<Long>> rows =
        client.numbers(
            "SELECT epoch, token, max(beat) FROM multikey_claim GROUP BY epoch, token"
                + " ORDER BY epoch DESC, token LIMIT 100");
    return rows.stream()
        .filter(row -> row.get(0).equals(rows.get(0).get(0)))
        .map(row -> new Claim(row.get(0), row.get(1), row.get(2)))
        .toList();
  }

  private static void pause() {
    try {
      Thread.sleep(ClaimKeeper.RENEWAL.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Failures.unavailable(e);
    }
  }
}
