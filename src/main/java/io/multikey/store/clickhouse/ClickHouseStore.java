package io.multikey.store.clickhouse;

import static java.util.Objects.requireNonNullElse;

import io.multikey.model.Head;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.store.Blobs;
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
 * <p>Rows are never changed. A commit is one insert of one {@link InsertBlock}: the new versions of
 * what it touches, its log, and a {@link CommitMarker}. A snapshot is just a marker, and reads the
 * newest rows up to the marker's version. {@link RowSweeper} deletes the rows that no marker in use
 * can reach.
 */
public final class ClickHouseStore implements Store {
  /** The format version of the tables, and of the records in them. */
  public static final int FORMAT = 2;

  private static final Logger LOG = Logger.getLogger(ClickHouseStore.class);

  private final ClickHouseClient client;
  private final Lease lease;
  private final Committer committer;
  private final ClickHouseLedger ledger;
  private final CommitMarkers markers = new CommitMarkers();
  private final SectionLocks locks = new SectionLocks();

  private volatile boolean reclaiming = true;

  private ClickHouseStore(ClickHouseClient client, Lease lease) {
    this.client = client;
    this.lease = lease;
    this.committer = new Committer(client, lease, markers, locks);
    this.ledger =
        new ClickHouseLedger(
            new ClickHouseChunks(client),
            markers.all(),
            (section, work) ->
                exclusively(
                    section,
                    stored -> {
                      work.accept(stored);
                      return section;
                    }));
  }

  /**
   * Brings the database to the current format and claims it.
   *
   * @param stopService is run if the claim is lost
   */
  public static ClickHouseStore open(
      String url, Optional<String> user, Optional<String> password, Runnable stopService) {
    ClickHouseClient plain = ClickHouseClient.at(url, user, password);
    Lease lease = null;
    try {
      ClickHouseClient client = ClickHouseMigrations.prepare(plain);
      lease = Lease.take(client, Committer.lastEpoch(client), stopService);
      return new ClickHouseStore(client, lease);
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
    committer.settleAll();
    return markers.all().stream()
        .filter(marker -> marker.head().present())
        .collect(Collectors.toMap(CommitMarker::section, CommitMarker::head));
  }

  @Override
  public Head head(SectionName section) {
    return read(section, Snapshot::head);
  }

  @Override
  public <T> T read(SectionName section, Function<Snapshot, T> work) {
    return pinning(section, work::apply);
  }

  @Override
  public <T> T write(SectionName section, Function<Transaction, T> work) {
    return exclusively(section, stored -> transact(section, stored, work));
  }

  @Override
  public void prune(Instant before, long keep) {
    committer.settleAll();
    Set<Long> aged =
        client
            .numbers(
                "SELECT DISTINCT section FROM multikey_rows WHERE kind = "
                    + VersionedRow.LOG
                    + " AND written_at < "
                    + before.toEpochMilli())
            .stream()
            .map(row -> row.get(0))
            .collect(Collectors.toSet());
    for (CommitMarker marker : markers.all()) {
      long logged = marker.head().revision() - marker.logStart() + 1;
      if (logged > keep || (logged > 0 && aged.contains(marker.sectionId()))) {
        pruneLog(marker, before, keep);
      }
    }
    try {
      reclaim();
      reclaiming = true;
    } catch (Refusal e) {
      if (reclaiming) {
        LOG.warnf(
            "%s does not delete old versions, so deleted values stay on disk: %s",
            client.describe(), requireNonNullElse(e.getCause(), e).getMessage());
      }
      reclaiming = false;
    }
  }

  @Override
  public Optional<Blobs> blobs() {
    return Optional.of(new Blobs(ledger, new ClickHouseChunks(client)));
  }

  @Override
  public void ping() {
    lease.ping();
  }

  @Override
  public void close() {
    lease.close();
  }

  private <T> T pinning(SectionName section, Function<ClickHouseSnapshot, T> work) {
    committer.settle(section);
    return markers.pinning(section, marker -> work.apply(new ClickHouseSnapshot(client, marker)));
  }

  private <T> T exclusively(SectionName section, Function<ClickHouseSnapshot, T> work) {
    return locks.holding(section, () -> pinning(section, work));
  }

  private <T> T transact(
      SectionName section, ClickHouseSnapshot stored, Function<Transaction, T> work) {
    ClickHouseTransaction transaction = new ClickHouseTransaction(stored, ledger);
    T result = work.apply(transaction);
    Head head = transaction.committing();
    if (head != null) {
      committer.append(
          section, transaction.rows(), marker -> marker.committing(head, transaction.pending()));
    }
    return result;
  }

  private void pruneLog(CommitMarker marker, Instant before, long keep) {
    long revision = marker.head().revision();
    String log =
        " FROM multikey_rows WHERE " + marker.visible() + " AND kind = " + VersionedRow.LOG;
    String wanted =
        " AND id > " + (revision - keep) + " AND written_at >= " + before.toEpochMilli();
    long found = client.number("SELECT min(id)" + log + wanted);
    long oldestKept = found == 0 ? revision + 1 : found;
    if (oldestKept > marker.logStart()) {
      long entries = client.number("SELECT count()" + log + " AND id < " + oldestKept);
      amend(marker.section(), next -> next.pruning(Math.max(oldestKept, next.logStart()), entries));
    }
  }

  private void reclaim() {
    List<CommitMarker> due = RowSweeper.due(markers);
    if (due.isEmpty() || RowSweeper.isRunning(client)) {
      return;
    }
    for (int from = 0; from < due.size(); from += RowSweeper.SECTIONS_AT_ONCE) {
      List<CommitMarker> some =
          due.subList(from, Math.min(due.size(), from + RowSweeper.SECTIONS_AT_ONCE));
      RowSweeper.start(client, some);
      some.forEach(marker -> amend(marker.section(), next -> next.sweeping(marker.waste())));
    }
  }

  /** Commits a change to the marker alone. */
  private void amend(SectionName section, UnaryOperator<CommitMarker> change) {
    locks.holding(
        section,
        () -> {
          committer.append(section, List.of(), change);
          return section;
        });
  }
}
