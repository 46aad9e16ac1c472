package io.multikey.store.jdbc;

import static java.util.Objects.requireNonNull;

import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.JournalState;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.store.Blobs;
import io.multikey.store.CannotOpen;
import io.multikey.store.Failures;
import io.multikey.store.SectionLocks;
import io.multikey.store.Snapshot;
import io.multikey.store.Store;
import io.multikey.store.Transaction;
import io.multikey.store.sql.SectionRows;
import io.multikey.store.sql.Sql;
import io.multikey.store.sql.SqlDatabase;
import io.multikey.store.sql.SqlFailure;
import io.multikey.store.sql.SqlTransaction;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Keeps sections in an SQL database that only this process uses. The index is the catalog's. */
public final class JdbcStore implements Store {
  private static final int READERS = 24;
  private static final int WRITERS = 8;

  private final Dialect dialect;
  private final ConnectionPool readers;
  private final ConnectionPool writers;
  private final SectionLocks locks = new SectionLocks();

  /** The sections with a commit whose answer was lost, and which the server may yet complete. */
  private final Set<SectionName> doubts = ConcurrentHashMap.newKeySet();

  private JdbcStore(Dialect dialect) {
    this.dialect = dialect;
    this.readers = new ConnectionPool(dialect, false, READERS);
    this.writers = new ConnectionPool(dialect, true, dialect.writersTakeTurns() ? 1 : WRITERS);
  }

  /** Claims the database and brings it to the current format. */
  public static JdbcStore open(Dialect dialect) {
    JdbcStore store = new JdbcStore(dialect);
    try {
      dialect.claim();
      return store.writers.use(
          connection -> {
            JdbcMigrations.run(connection, dialect, JdbcMigrations.SCRIPTS);
            dialect.opened();
            return store;
          });
    } catch (SQLException | RuntimeException e) {
      store.close();
      throw e instanceof CannotOpen known
          ? known
          : new CannotOpen(dialect.describe() + " cannot be opened", e);
    }
  }

  /** No other process uses the database, so this one's clock will do. */
  static Sql now() {
    return Sql.of("?", System.currentTimeMillis());
  }

  @Override
  public Reach reach() {
    return Reach.EXCLUSIVE;
  }

  @Override
  public Map<SectionName, Head> sections() {
    doubts.forEach(this::settle);
    Map<SectionName, Head> heads = sectionsDueBy(JournalState.NEVER);
    heads.values().removeIf(head -> !head.present());
    return heads;
  }

  @Override
  public Map<SectionName, Head> due(long millis) {
    return sectionsDueBy(millis);
  }

  @Override
  public Head head(SectionName section) {
    settle(section);
    return use(readers, connection -> SectionRows.head(connection, section));
  }

  @Override
  public List<Entry> entries(SectionName section, List<Long> ids) {
    settle(section);
    return use(readers, connection -> JdbcTransaction.entries(connection, section.id(), ids));
  }

  @Override
  public <T> T read(SectionName section, Function<Snapshot, T> work) {
    settle(section);
    return use(
        readers, connection -> work.apply(new JdbcTransaction(connection, dialect, section)));
  }

  @Override
  public <T> T write(SectionName section, Function<Transaction, T> work) {
    return locks.holding(
        section,
        () -> {
          settle(section);
          return use(writers, connection -> transact(connection, section, work));
        });
  }

  @Override
  public void prune(Instant before, long keep) {
    sectionsDueBy(JournalState.NEVER)
        .forEach(
            (section, head) ->
                use(
                    writers,
                    connection -> {
                      dialect.holdClaim(connection);
                      SqlTransaction.prune(connection, section.id(), head.revision(), before, keep);
                      connection.commit();
                      return section;
                    }));
    tidy(Dialect.Occasion.ROUTINE);
  }

  @Override
  public Optional<Blobs> blobs() {
    return Optional.of(new BlobTables().blobs());
  }

  @Override
  public void tidy(boolean erased) {
    tidy(erased ? Dialect.Occasion.ERASURE : Dialect.Occasion.DROP);
  }

  @Override
  public void ping() {
    dialect.checkSound();
    use(readers, JdbcMigrations::format);
  }

  @Override
  public void close() {
    readers.close();
    writers.close();
    dialect.close();
  }

  private void tidy(Dialect.Occasion occasion) {
    use(
        writers,
        connection -> {
          dialect.tidy(connection, occasion);
          return true;
        });
  }

  private <T> T transact(
      Connection connection, SectionName section, Function<Transaction, T> work) {
    dialect.holdClaim(connection);
    JdbcTransaction transaction = new JdbcTransaction(connection, dialect, section);
    T result = work.apply(transaction);
    if (transaction.wantsCommit()) {
      try {
        connection.commit();
      } catch (SQLException e) {
        if (dialect.rollsBack(e)) {
          throw new SqlFailure(e);
        }
        doubts.add(section);
        throw Failures.outcomeUnknown(e);
      }
      if (transaction.cleared()) {
        dialect.tidy(connection, Dialect.Occasion.DROP);
      }
    }
    return result;
  }

  /** Waits until a commit in doubt has ended either way, so that what is read next stays true. */
  private void settle(SectionName section) {
    if (doubts.contains(section)) {
      locks.holding(
          section,
          () ->
              use(
                  writers,
                  connection -> {
                    dialect.awaitWriter(connection, section.id());
                    return doubts.remove(section);
                  }));
    }
  }

  private Map<SectionName, Head> sectionsDueBy(long millis) {
    return use(
        readers,
        connection -> {
          Map<SectionName, Head> heads = new HashMap<>();
          Sql.of("SELECT " + SectionRows.COLUMNS + " FROM section WHERE due_at <= ?", millis)
              .forEach(
                  connection,
                  row -> heads.put(new SectionName(row.getString(1)), SectionRows.head(row)));
          return heads;
        });
  }

  private <T> T use(ConnectionPool connections, ConnectionPool.Work<T> work) {
    try {
      return connections.use(work);
    } catch (SQLException | SqlFailure e) {
      SQLException cause = requireNonNull(SqlFailure.behind(e));
      Refusal refusal = dialect.refusal(cause);
      throw refusal != null ? refusal : new SqlFailure(cause);
    }
  }

  private final class BlobTables implements SqlDatabase {
    @Override
    public Sql now() {
      return JdbcStore.now();
    }

    @Override
    public <T> List<T> query(Sql sql, Sql.RowReader<T> reader) {
      return use(readers, connection -> sql.list(connection, reader));
    }

    @Override
    public <T> T change(boolean durable, Function<Connection, T> work) {
      return use(
          writers,
          connection -> {
            dialect.holdClaim(connection);
            T result = work.apply(connection);
            connection.commit();
            return result;
          });
    }

    @Override
    public void checkRoom() {
      dialect.checkRoom();
    }
  }
}
