package io.multikey.store.clickhouse;

import static java.util.Objects.requireNonNullElse;

import io.multikey.model.Head;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.store.CannotOpen;
import io.multikey.store.SectionLocks;
import io.multikey.store.Snapshot;
import io.multikey.store.Store;
import io.multikey.store.Transaction;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jboss.logging.Logger;

/**
 * Keeps sections in a ClickHouse database that only this process uses. The index is the catalog's.
 *
 * <p>Rows are never changed. A commit is one insert of one {@link Block}: the new versions of what
 * it touches, its log, and a {@link Tip}. A snapshot is just a tip, and reads the newest rows up to
 * the tip's version. {@link Sweep} deletes the rows that no tip in use can reach.
 */
public final class ClickHouseStore implements Store {
  /** The format version of the tables, and of the records in them. */
  public static final int FORMAT = 1;

  private static final Logger LOG = Logger.getLogger(ClickHouseStore.class);

  private final Server server;
  private final Lease lease;
  private final Commits commits;
  private final Tips tips = new Tips();
  private final SectionLocks locks = new SectionLocks();

  private volatile boolean reclaiming = true;

  private ClickHouseStore(Server server, Lease lease) {
    this.server = server;
    this.lease = lease;
    this.commits = new Commits(server, lease, tips, locks);
  }

  /**
   * Brings the database to the current format and claims it.
   *
   * @param stopService is run if the claim is lost
   */
  public static ClickHouseStore open(
      String url, Optional<String> user, Optional<String> password, Runnable stopService) {
    Server plain = Server.at(url, user, password);
    Lease lease = null;
    try {
      Server server = Tables.prepare(plain);
      lease = Lease.take(server, Commits.lastEpoch(server), stopService);
      return new ClickHouseStore(server, lease);
    } catch (Refusal | IllegalArgumentException e) {
      if (lease != null) {
        lease.close();
      }
      throw new CannotOpen(
          plain.describe() + " cannot be opened", requireNonNullElse(e.getCause(), e));
    }
  }

  @Override
  public Reach reach() {
    return Reach.EXCLUSIVE;
  }

  @Override
  public Map<SectionName, Head> sections() {
    commits.settleAll();
    return tips.all().stream()
        .filter(tip -> tip.head().present())
        .collect(Collectors.toMap(Tip::section, Tip::head));
  }

  @Override
  public Head head(SectionName section) {
    return read(section, Snapshot::head);
  }

  @Override
  public <T> T read(SectionName section, Function<Snapshot, T> work) {
    commits.settle(section);
    return tips.pinning(section, tip -> work.apply(new ClickHouseSnapshot(server, tip)));
  }

  @Override
  public <T> T write(SectionName section, Function<Transaction, T> work) {
    return locks.holding(section, () -> read(section, stored -> transact(section, stored, work)));
  }

  @Override
  public void prune(Instant before, long keep) {
    commits.settleAll();
    Set<Long> aged =
        server
            .numbers(
                "SELECT DISTINCT section FROM multikey_rows WHERE kind = "
                    + Row.LOG
                    + " AND written_at < "
                    + before.toEpochMilli())
            .stream()
            .map(row -> row.get(0))
            .collect(Collectors.toSet());
    for (Tip tip : tips.all()) {
      long logged = tip.head().revision() - tip.logStart() + 1;
      if (logged > keep || (logged > 0 && aged.contains(tip.sectionId()))) {
        pruneLog(tip, before, keep);
      }
    }
    try {
      reclaim();
      reclaiming = true;
    } catch (Refusal e) {
      if (reclaiming) {
        LOG.warnf(
            "%s does not delete old versions, so deleted values stay on disk: %s",
            server.describe(), requireNonNullElse(e.getCause(), e).getMessage());
      }
      reclaiming = false;
    }
  }

  @Override
  public void ping() {
    lease.ping();
  }

  @Override
  public void close() {
    lease.close();
  }

  private <T> T transact(SectionName section, Snapshot stored, Function<Transaction, T> work) {
    ClickHouseTransaction transaction = new ClickHouseTransaction(stored);
    T result = work.apply(transaction);
    Head head = transaction.committing();
    if (head != null) {
      Unsent unsent = transaction.unsent();
      commits.append(
          section,
          unsent.rows(),
          tip -> tip.committing(head, unsent.cleared(), unsent.superseded()));
    }
    return result;
  }

  private void pruneLog(Tip tip, Instant before, long keep) {
    long revision = tip.head().revision();
    String log = " FROM multikey_rows WHERE " + tip.visible() + " AND kind = " + Row.LOG;
    String wanted =
        " AND id > " + (revision - keep) + " AND written_at >= " + before.toEpochMilli();
    long found = server.number("SELECT min(id)" + log + wanted);
    long oldestKept = found == 0 ? revision + 1 : found;
    if (oldestKept > tip.logStart()) {
      long entries = server.number("SELECT count()" + log + " AND id < " + oldestKept);
      amend(tip.section(), next -> next.pruning(Math.max(oldestKept, next.logStart()), entries));
    }
  }

  private void reclaim() {
    List<Tip> due = Sweep.due(tips);
    if (due.isEmpty() || Sweep.isRunning(server)) {
      return;
    }
    for (int from = 0; from < due.size(); from += Sweep.SECTIONS_AT_ONCE) {
      List<Tip> some = due.subList(from, Math.min(due.size(), from + Sweep.SECTIONS_AT_ONCE));
      Sweep.start(server, some);
      some.forEach(tip -> amend(tip.section(), next -> next.sweeping(tip.waste())));
    }
  }

  /** Commits a change to the tip alone. */
  private void amend(SectionName section, UnaryOperator<Tip> change) {
    locks.holding(
        section,
        () -> {
          commits.append(section, List.of(), change);
          return section;
        });
  }
}
