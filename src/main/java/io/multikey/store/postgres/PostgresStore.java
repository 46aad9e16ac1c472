package io.multikey.store.postgres;

import static java.util.Objects.requireNonNullElse;

import io.agroal.api.AgroalDataSource;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.store.Blobs;
import io.multikey.store.Failures;
import io.multikey.store.Snapshot;
import io.multikey.store.Store;
import io.multikey.store.Transaction;
import io.multikey.store.postgres.entity.CopyStream;
import io.multikey.store.postgres.entity.Section;
import io.multikey.store.sql.Sql;
import io.multikey.store.sql.SqlDatabase;
import io.multikey.store.sql.SqlFailure;
import io.multikey.store.sql.SqlTransaction;
import io.quarkus.narayana.jta.QuarkusTransaction;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.hibernate.SessionFactory;
import org.jspecify.annotations.Nullable;

/**
 * Keeps sections in PostgreSQL. Nothing outlives a transaction (no session setting, advisory lock
 * or LISTEN), so it works behind a pooler, and no transaction touches two sections.
 */
public final class PostgresStore implements Store {
  public static final String SCHEME = "jdbc:postgresql:";

  /** The server's clock. Citus refuses an update that reads {@code clock_timestamp}. */
  static final String NOW = "(extract(epoch FROM statement_timestamp()) * 1000)::bigint";

  /** Outside a transaction there is no SET LOCAL, but these settings last for the round trip. */
  private static final String QUERY_SETTINGS =
      "SELECT FROM set_config('enable_seqscan', 'off', true) plans, set_config('statement_timeout',"
          + " '0', true) patience; ";

  /** How long the server may say nothing before the connection counts as lost. */
  private static final Duration QUICK_SILENCE = Duration.ofSeconds(3);

  private static final Duration SILENCE = Duration.ofSeconds(30);
  private static final int TRANSACTION_SECONDS = 24 * 60 * 60;
  private static final int ATTEMPTS = 5;

  private static final Duration RETRY_PAUSE = Duration.ofMillis(250);

  private record Outage(RuntimeException failure, long atNanos) {}

  private final AgroalDataSource dataSource;
  private final SessionFactory sessions;
  private final EntityTables tables;
  private volatile @Nullable Outage outage;

  /** Whether something has failed since a transaction last found the database fit. */
  private volatile boolean inDoubt;

  /** The schema must be current: see {@link PostgresMigrations}. */
  public PostgresStore(AgroalDataSource dataSource, SessionFactory sessions) {
    this.dataSource = dataSource;
    this.sessions = sessions;
    this.tables = new EntityTables(sessions);
  }

  static void allowSilence(Connection connection, Duration silence) {
    try {
      connection.setNetworkTimeout(Runnable::run, (int) silence.toMillis());
    } catch (SQLException e) {
      throw new SqlFailure(e);
    }
  }

  @Override
  public Reach reach() {
    return Reach.SHARED;
  }

  @Override
  public Map<SectionName, Head> sections() {
    return retrying(
        () ->
            inTransaction(
                TransactionSetup.READ::run,
                connection -> {
                  Map<SectionName, Head> heads = new HashMap<>();
                  Section.<Section>list("present", true)
                      .forEach(row -> heads.put(new SectionName(row.name), row.head()));
                  return heads;
                }));
  }

  /** Needs no check of the database, since the work that is due has a transaction of its own. */
  @Override
  public Map<SectionName, Head> due(long millis) {
    return directly(
            QUICK_SILENCE,
            connection ->
                tables
                    .sections()
                    .select(Sql.of(" FROM section_head WHERE due_at <= ?", millis))
                    .list(connection, tables.sections()::read))
        .stream()
        .collect(Collectors.toMap(row -> new SectionName(row.name), Section::head));
  }

  /**
   * Every cached read asks this, so it is one plain query. A row that a primary has is true also in
   * the middle of a restore, of the data before it or after it. Only the lack of one needs a check.
   */
  @Override
  public Head head(SectionName section) {
    Optional<Head> found =
        inDoubt
            ? Optional.empty()
            : directly(
                QUICK_SILENCE,
                connection ->
                    tables
                        .section(section)
                        .add(" AND NOT pg_is_in_recovery()")
                        .first(connection, row -> tables.sections().read(row).headOf(section)));
    return found.orElseGet(() -> read(section, Snapshot::head));
  }

  /**
   * Needs no check of the database, since callers compare each item's stamp with their index. A
   * session would need a transaction for the settings, and so three round trips for this one.
   */
  @Override
  public List<Entry> entries(SectionName section, List<Long> ids) {
    return directly(
        SILENCE, connection -> tables.entries(connection, QUERY_SETTINGS, section.id(), ids));
  }

  @Override
  public <T> T read(SectionName section, Function<Snapshot, T> work) {
    List<Section> row = new ArrayList<>();
    return reading(
        connection ->
            TransactionSetup.READ.run(
                connection,
                tables.section(section),
                found -> row.add(tables.sections().read(found))),
        connection -> {
          Head head = row.isEmpty() ? Head.NONE : row.get(0).headOf(section);
          try (PostgresTransaction snapshot =
              new PostgresTransaction(
                  connection,
                  sessions,
                  tables,
                  section.id(),
                  head,
                  row.isEmpty() ? 1 : row.get(0).packedFrom)) {
            return work.apply(snapshot);
          }
        });
  }

  @Override
  public <T> T write(SectionName section, Function<Transaction, T> work) {
    return retrying(
        () -> {
          AtomicBoolean committing = new AtomicBoolean();
          try {
            return inTransaction(
                TransactionSetup.WRITE::run,
                connection -> transact(connection, section, work, committing));
          } catch (RuntimeException e) {
            throw committing.get() && !PostgresErrors.isConflict(e)
                ? Failures.outcomeUnknown(requireNonNullElse(SqlFailure.behind(e), e))
                : e;
          }
        });
  }

  @Override
  public void prune(Instant before, long keep) {
    List<Long> sections =
        reading(
            TransactionSetup.READ::run,
            connection -> Section.<Section>listAll().stream().map(row -> row.id).toList());
    for (long id : sections) {
      retrying(
          () ->
              inTransaction(
                  TransactionSetup.WRITE::run, connection -> prune(connection, id, before, keep)));
    }
  }

  @Override
  public Optional<Blobs> blobs() {
    return Optional.of(new BlobTables().blobs());
  }

  @Override
  public void ping() {
    reading(TransactionSetup.READ::run, connection -> true);
  }

  @Override
  public void close() {
    // Quarkus owns the pool.
  }

  private <T> T transact(
      Connection connection,
      SectionName name,
      Function<Transaction, T> work,
      AtomicBoolean committing) {
    Section section = Section.lock(name.id(), name);
    try (PostgresTransaction transaction =
        new PostgresTransaction(
            connection, sessions, tables, section.id, section.headOf(name), section.packedFrom)) {
      T result = work.apply(transaction);
      Head next = transaction.committed();
      if (next == null) {
        throw new RolledBack(result);
      }
      section.advance(next);
      committing.set(true);
      return result;
    }
  }

  /** Reads the revision itself, since a restore may have come after the sections were listed. */
  private static long prune(Connection connection, long sectionId, Instant before, long keep) {
    long revision =
        Section.<Section>findByIdOptional(sectionId).map(row -> row.revision).orElse(0L);
    SqlTransaction.prune(connection, sectionId, revision, before, keep);
    return revision;
  }

  /** The setup takes no time, so a server that has gone silent is noticed at once. */
  private void begin(Connection connection, Function<Connection, DatabaseState> setup) {
    DatabaseState state = setup.apply(connection);
    inDoubt = state != DatabaseState.FIT;
    if (state != DatabaseState.FIT) {
      Refusal unfit =
          Failures.unavailable(state.describe(), new IllegalStateException(state.describe()));
      if (state == DatabaseState.STANDBY) {
        // New connections go to the primary as soon as there is one.
        outage = new Outage(unfit, System.nanoTime());
        dataSource.flush(AgroalDataSource.FlushMode.GRACEFUL);
      }
      throw unfit;
    }
    allowSilence(connection, SILENCE);
  }

  private <T> T reading(Function<Connection, DatabaseState> setup, Function<Connection, T> work) {
    try {
      return inTransaction(setup, work);
    } catch (RuntimeException e) {
      throw PostgresErrors.translated(e);
    }
  }

  /** Runs the work in a JTA transaction, in which Panache and the work share one connection. */
  @SuppressWarnings("unchecked") // RolledBack carries the result of this very work.
  private <T> T inTransaction(
      Function<Connection, DatabaseState> setup, Function<Connection, T> work) {
    try {
      return QuarkusTransaction.requiringNew()
          .timeout(TRANSACTION_SECONDS)
          .call(
              () ->
                  connected(
                      QUICK_SILENCE,
                      connection -> {
                        begin(connection, setup);
                        return work.apply(connection);
                      }));
    } catch (RolledBack rolledBack) {
      return (T) rolledBack.result;
    }
  }

  private <T> T directly(Duration silence, Function<Connection, T> work) {
    try {
      return connected(silence, work);
    } catch (SqlFailure e) {
      // Or each of the next queries would wait for the same lock, and leave a process behind.
      inDoubt = true;
      throw PostgresErrors.translated(e);
    }
  }

  private <T> T connected(Duration silence, Function<Connection, T> work) {
    try (Connection connection = connect()) {
      allowSilence(connection, silence);
      return work.apply(connection);
    } catch (SQLException e) {
      throw new SqlFailure(e);
    }
  }

  /**
   * After a failure to connect, others fail at once for a moment rather than each wait its turn.
   */
  private Connection connect() throws SQLException {
    Outage known = outage;
    if (known != null && System.nanoTime() - known.atNanos() < RETRY_PAUSE.toNanos()) {
      throw known.failure();
    }
    try {
      return dataSource.getConnection();
    } catch (SQLException e) {
      outage = new Outage(Failures.unavailable(e), System.nanoTime());
      throw e;
    }
  }

  private static <T> T retrying(Supplier<T> transaction) {
    for (int attempt = 1; ; attempt++) {
      try {
        return transaction.get();
      } catch (RuntimeException e) {
        if (attempt == ATTEMPTS || !PostgresErrors.isConflict(e)) {
          throw PostgresErrors.translated(e);
        }
      }
    }
  }

  private final class BlobTables implements SqlDatabase {
    @Override
    public Sql now() {
      return Sql.of(NOW);
    }

    /** Needs no check of the database, since a blob's bytes are either right or missing. */
    @Override
    public <T> List<T> query(Sql sql, Sql.RowReader<T> reader) {
      return directly(
          SILENCE, connection -> Sql.of(QUERY_SETTINGS).add(sql).list(connection, reader));
    }

    @Override
    public <T> T change(boolean durable, Function<Connection, T> work) {
      return retrying(
          () ->
              inTransaction(
                  (durable ? TransactionSetup.WRITE : TransactionSetup.UNSYNCED_WRITE)::run, work));
    }

    /** The server would copy the parameters of an INSERT several times, which doubles its work. */
    @Override
    public void insert(Connection connection, String target, List<List<Object>> rows) {
      CopyStream.into(connection, target, rows);
    }
  }

  /** Leaves a JTA transaction without a commit, and carries the work's result out of it. */
  private static final class RolledBack extends RuntimeException {
    private final Object result;

    RolledBack(Object result) {
      super(null, null, false, false);
      this.result = result;
    }
  }
}
