package io.multikey.store.postgres;

import static java.util.Objects.requireNonNullElse;

import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.store.Failures;
import io.multikey.store.Snapshot;
import io.multikey.store.Store;
import io.multikey.store.Transaction;
import io.multikey.store.postgres.entity.Section;
import io.multikey.store.sql.SectionRows;
import io.multikey.store.sql.Sql;
import io.multikey.store.sql.SqlFailure;
import io.multikey.store.sql.SqlTransaction;
import io.quarkus.narayana.jta.QuarkusTransaction;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Keeps sections in PostgreSQL. Nothing outlives a transaction (no session setting, advisory lock
 * or LISTEN), so it works behind a pooler, and no transaction touches two sections.
 */
public final class PostgresStore implements Store {
  public static final String SCHEME = "jdbc:postgresql:";

  /**
   * Every statement here has an index to use, also when the statistics say a table is tiny. A plan
   * is never kept, since one made for a tiny table would outlive an import.
   */
  private static final String PLANS =
      "SET LOCAL enable_seqscan = off; SET LOCAL enable_bitmapscan = off; SET LOCAL jit = off; SET"
          + " LOCAL plan_cache_mode = force_custom_plan";

  private static final String BEGIN_READ =
      "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY; " + PLANS;

  /** A replica that hangs loses the section's lock, and the others do not wait for it forever. */
  private static final String BEGIN_WRITE =
      "SET TRANSACTION ISOLATION LEVEL READ COMMITTED; "
          + PLANS
          + "; SET LOCAL lock_timeout = '20s'; SET LOCAL idle_in_transaction_session_timeout ="
          + " '10s'; SELECT set_config('synchronous_commit', 'on', true) WHERE"
          + " current_setting('synchronous_commit') = 'off'";

  /** How long the server may say nothing before the connection counts as lost. */
  private static final Duration QUICK_SILENCE = Duration.ofSeconds(3);

  private static final Duration SILENCE = Duration.ofSeconds(30);
  private static final int TRANSACTION_SECONDS = 24 * 60 * 60;
  private static final int ATTEMPTS = 5;

  private static final Duration RETRY_PAUSE = Duration.ofMillis(250);

  private record Outage(SQLException cause, long atNanos) {}

  private final DataSource dataSource;
  private volatile @Nullable Outage outage;

  /** The schema must be current: see {@link Migrations}. */
  public PostgresStore(DataSource dataSource) {
    this.dataSource = dataSource;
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
                connection -> {
                  Map<SectionName, Head> heads = new HashMap<>();
                  Section.<Section>list("present", true)
                      .forEach(row -> heads.put(new SectionName(row.name), row.head()));
                  return heads;
                }));
  }

  @Override
  public Head head(SectionName section) {
    return directly(QUICK_SILENCE, connection -> SectionRows.head(connection, section));
  }

  @Override
  public List<Entry> entries(SectionName section, List<Long> ids) {
    // Outside a transaction there is no SET LOCAL, but this setting lasts for the round trip.
    Sql sql =
        Sql.of("SELECT FROM set_config('enable_seqscan', 'off', true); ")
            .add(ItemRows.byIds(ItemRows.SELECT_ENTRIES, SectionRows.id(section), ids));
    return directly(SILENCE, connection -> sql.list(connection, ItemRows::entry));
  }

  @Override
  public <T> T read(SectionName section, Function<Snapshot, T> work) {
    try {
      return inTransaction(
          connection -> {
            begin(connection, BEGIN_READ);
            Head head = SectionRows.head(connection, section);
            return work.apply(new PostgresTransaction(connection, SectionRows.id(section), head));
          });
    } catch (RuntimeException e) {
      throw translated(e);
    }
  }

  @Override
  public <T> T write(SectionName section, Function<Transaction, T> work) {
    return retrying(
        () -> {
          AtomicBoolean committing = new AtomicBoolean();
          try {
            return inTransaction(connection -> transact(connection, section, work, committing));
          } catch (RuntimeException e) {
            throw committing.get() && !isConflict(e)
                ? Failures.outcomeUnknown(requireNonNullElse(SqlFailure.behind(e), e))
                : e;
          }
        });
  }

  @Override
  public void prune(Instant before, long keep) {
    directly(
        SILENCE,
        connection -> {
          Map<Long, Long> revisions = new HashMap<>();
          Sql.of("SELECT id, revision FROM section")
              .forEach(connection, row -> revisions.put(row.getLong(1), row.getLong(2)));
          revisions.forEach(
              (id, revision) -> SqlTransaction.prune(connection, id, revision, before, keep));
          return revisions;
        });
  }

  @Override
  public void ping() {
    directly(
        QUICK_SILENCE, connection -> Sql.of("SELECT 1").first(connection, row -> row.getInt(1)));
  }

  @Override
  public void close() {
    // Quarkus owns the pool.
  }

  private static <T> T transact(
      Connection connection,
      SectionName name,
      Function<Transaction, T> work,
      AtomicBoolean committing) {
    begin(connection, BEGIN_WRITE);
    Section section = Section.lock(SectionRows.id(name), name);
    SectionRows.checkOwner(name, section.name);
    PostgresTransaction transaction =
        new PostgresTransaction(connection, section.id, section.head());
    T result = work.apply(transaction);
    Head next = transaction.committed();
    if (next == null) {
      throw new RolledBack(result);
    }
    section.advance(next);
    committing.set(true);
    return result;
  }

  /** The first statement takes no time, so a server that has gone silent is noticed at once. */
  private static void begin(Connection connection, String settings) {
    allowSilence(connection, QUICK_SILENCE);
    Sql.of(settings).run(connection);
    allowSilence(connection, SILENCE);
  }

  /** Runs the work in a JTA transaction, in which Panache and the work share one connection. */
  @SuppressWarnings("unchecked") // RolledBack carries the result of this very work.
  private <T> T inTransaction(Function<Connection, T> work) {
    try {
      return QuarkusTransaction.requiringNew()
          .timeout(TRANSACTION_SECONDS)
          .call(() -> connected(SILENCE, work));
    } catch (RolledBack rolledBack) {
      return (T) rolledBack.result;
    }
  }

  private <T> T directly(Duration silence, Function<Connection, T> work) {
    try {
      return connected(silence, work);
    } catch (SqlFailure e) {
      throw translated(e);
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
      throw Failures.unavailable(known.cause());
    }
    try {
      return dataSource.getConnection();
    } catch (SQLException e) {
      outage = new Outage(e, System.nanoTime());
      throw e;
    }
  }

  private static <T> T retrying(Supplier<T> transaction) {
    for (int attempt = 1; ; attempt++) {
      try {
        return transaction.get();
      } catch (RuntimeException e) {
        if (attempt == ATTEMPTS || !isConflict(e)) {
          throw translated(e);
        }
      }
    }
  }

  /** A serialisation failure or a deadlock, after which the transaction is surely rolled back. */
  private static boolean isConflict(RuntimeException failure) {
    SQLException cause = SqlFailure.behind(failure);
    return cause != null
        && ("40001".equals(cause.getSQLState()) || "40P01".equals(cause.getSQLState()));
  }

  private static RuntimeException translated(RuntimeException failure) {
    SQLException cause = SqlFailure.behind(failure);
    if (cause == null || failure instanceof Refusal) {
      return failure;
    }
    // Classes 22, 23 and 42 are wrong data or statements, which is our fault. All else is an
    // outage,
    // and so are missing tables, as in the middle of a restore.
    String state = requireNonNullElse(cause.getSQLState(), "");
    boolean ours =
        state.startsWith("22")
            || state.startsWith("23")
            || (state.startsWith("42") && !state.equals("42P01"));
    return ours ? failure : Failures.unavailable(cause);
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
