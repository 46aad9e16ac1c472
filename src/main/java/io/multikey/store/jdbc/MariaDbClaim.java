package io.multikey.store.jdbc;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.multikey.store.claim.ClaimKeeper;
import io.multikey.store.sql.Sql;
import io.multikey.store.sql.SqlFailure;
import java.security.SecureRandom;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * Keeps other processes out of a MariaDB database.
 *
 * <p>A named lock turns a second process away, but ends with its connection, as when the server
 * restarts. So whoever takes the lock at start-up also writes a token of its own. A process that
 * finds its token still there knows that nobody came in between, and every write transaction holds
 * the token's row, so that none can commit after a takeover.
 */
final class MariaDbClaim implements AutoCloseable {
  /** Opens a connection that commits each statement. */
  interface Connector {
    Connection connect() throws SQLException;
  }

  /** Lock names belong to the whole server, and are shorter than database names may be. */
  private static final String LOCK = "CONCAT('multikey:', MD5(DATABASE()))";

  private static final String TOKEN = "SELECT token FROM multikey_claim";

  /** The server needs a moment to see that a killed process has gone. */
  private static final int WAIT_SECONDS = 2;

  /** After this silence the server ends the connection, and so frees a vanished machine's lock. */
  private static final int SILENCE_SECONDS = 30;

  private final String database;
  private final Connector connector;
  private final ClaimKeeper keeper;
  private final long token = new SecureRandom().nextLong();

  @GuardedBy("this")
  private @Nullable Connection session;

  @GuardedBy("this")
  private boolean closed;

  MariaDbClaim(String database, Connector connector, Runnable stopService) {
    this.database = database;
    this.connector = connector;
    this.keeper = new ClaimKeeper(database, stopService);
  }

  synchronized void take() throws SQLException {
    Connection connection = session();
    if (!lock(connection)) {
      throw ClaimKeeper.inUse(database);
    }
    Sql.of(
            "CREATE TABLE IF NOT EXISTS multikey_claim (id INTEGER NOT NULL PRIMARY KEY,"
                + " token BIGINT NOT NULL) ENGINE=InnoDB")
        .run(connection);
    Sql.of(
            "INSERT INTO multikey_claim VALUES (1, ?) ON DUPLICATE KEY UPDATE token = ?",
            token,
            token)
        .update(connection);
    keeper.keep(this::renew);
  }

  void hold(Connection writer) {
    if (!isOurs(writer, TOKEN + " LOCK IN SHARE MODE")) {
      throw keeper.lose();
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    keeper.close();
    endSession();
  }

  private synchronized boolean renew() throws SQLException {
    if (closed) {
      return true;
    }
    try {
      Connection connection = session();
      // If the lock is taken, either the token changes next, or our old connection has yet to end.
      return isOurs(connection, TOKEN) && (lock(connection) || isOurs(connection, TOKEN));
    } catch (SQLException | SqlFailure e) {
      endSession();
      throw e;
    }
  }

  private boolean isOurs(Connection connection, String query) {
    return Sql.of(query).first(connection, row -> row.getLong(1) == token).orElse(false);
  }

  private static boolean lock(Connection connection) {
    return Sql.of(
            "SELECT IF(IS_USED_LOCK(" + LOCK + ") = CONNECTION_ID(), 1, GET_LOCK(" + LOCK + ", ?))",
            WAIT_SECONDS)
        .first(connection, row -> row.getBoolean(1))
        .orElse(false);
  }

  @GuardedBy("this")
  private Connection session() throws SQLException {
    if (session == null) {
      session = connector.connect();
      session.setAutoCommit(true);
      session.setNetworkTimeout(Runnable::run, SILENCE_SECONDS * 1000);
      Sql.of("SET max_statement_time = 0, wait_timeout = ?", SILENCE_SECONDS).run(session);
    }
    return session;
  }

  @GuardedBy("this")
  private void endSession() {
    if (session != null) {
      ConnectionPool.discard(session);
      session = null;
    }
  }
}
