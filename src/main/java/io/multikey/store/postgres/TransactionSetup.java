package io.multikey.store.postgres;

import io.multikey.store.sql.Sql;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;

/**
 * The first round trip of a transaction. It makes the settings that the transaction relies on,
 * whatever the role's are, and learns whether the database is fit for it. What Citus must pass on
 * to its workers is set with SET LOCAL, since it does not pass on {@code set_config}.
 */
enum TransactionSetup {
  /** An export is idle for as long as its client is slow, which the export itself bounds. */
  READ(
      "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY;"
          + " SET LOCAL idle_in_transaction_session_timeout = 0"),

  /**
   * A replica that hangs loses the section's lock, and the others do not wait for it forever.
   * Citus's workers sync each commit. This server then returns to its own level, which a null
   * stands for, unless that is off.
   */
  WRITE(
      "SET TRANSACTION ISOLATION LEVEL READ COMMITTED;"
          + " SET LOCAL idle_in_transaction_session_timeout = '10s';"
          + " SET LOCAL synchronous_commit = on;"
          + " SELECT FROM set_config('synchronous_commit',"
          + " replace(set_config('synchronous_commit', NULL, true), 'off', 'on'), true)"),

  /** For what a later commit makes durable, or a sweep can do again. */
  UNSYNCED_WRITE(
      "SET TRANSACTION ISOLATION LEVEL READ COMMITTED; SET LOCAL"
          + " idle_in_transaction_session_timeout = '10s'; SET LOCAL synchronous_commit = off");

  /**
   * Every statement here has an index to use, also when the statistics say a table is tiny. A plan
   * is never kept, since one made for a tiny table would outlive an import.
   */
  private static final String PLANS =
      "SET LOCAL enable_seqscan = off; SET LOCAL enable_bitmapscan = off; SET LOCAL jit = off;"
          + " SET LOCAL plan_cache_mode = force_custom_plan";

  /**
   * A restore begins by dropping the index whose name is last in the alphabet: one of {@code
   * value_blob}, or in a dump of the first format one of {@code item}. With those tables locked
   * before any other, it can neither begin during the transaction nor deadlock with it. The wait
   * ends on the server before the driver gives up, which would leave a process waiting there.
   */
  private static final String KEEP_RESTORE_OUT =
      "SET LOCAL lock_timeout = '2s'; SELECT FROM value_blob, item WHERE false";

  /** Queries have their own budget, and a drop takes as long as it takes. */
  private static final String NO_STATEMENT_TIMEOUT = "SET LOCAL statement_timeout = 0";

  /** A further column for a query. Servers before version 17 lack this setting. */
  private static final String NO_TRANSACTION_TIMEOUT =
      ", CASE WHEN current_setting('transaction_timeout', true) <> '0'"
          + " THEN set_config('transaction_timeout', '0', true) END";

  private static final String CHECK =
      "; SET LOCAL lock_timeout = '20s'; " + DatabaseState.QUERY + NO_TRANSACTION_TIMEOUT;

  private final String statements;

  TransactionSetup(String own) {
    // With the plans first, the check too reads an index, which makes it several times cheaper.
    this.statements = String.join("; ", own, PLANS, NO_STATEMENT_TIMEOUT, KEEP_RESTORE_OUT);
  }

  DatabaseState run(Connection connection) {
    return Sql.of(statements + CHECK).first(connection, DatabaseState::read).orElseThrow();
  }

  /** Also runs a quick query, whose rows count only if the database turns out to be fit. */
  DatabaseState run(Connection connection, Sql query, Sql.RowConsumer rows) {
    List<DatabaseState> found = new ArrayList<>();
    Sql.of(statements)
        .add("; ")
        .add(query)
        .add(CHECK)
        .forEach(connection, rows, row -> found.add(DatabaseState.read(row)));
    return found.get(0);
  }
}
