package io.multikey.store.jdbc;

import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/** A bounded pool that hands out connections in turn, each for one transaction. */
final class ConnectionPool implements AutoCloseable {
  /** Work on a connection. Whatever it has not committed is rolled back. */
  interface Work<T> {
    T run(Connection connection) throws SQLException;
  }

  private record Idle(Connection connection, long sinceNanos) {}

  private static final Logger LOG = Logger.getLogger(ConnectionPool.class);
  private static final Duration WAIT = Duration.ofSeconds(30);
  private static final Duration TRUSTED_IDLE = Duration.ofSeconds(1);
  private static final int VALIDATION_SECONDS = 2;

  private final Dialect dialect;
  private final boolean writers;
  private final Semaphore permits;
  private final Deque<Idle> idle = new ConcurrentLinkedDeque<>();

  ConnectionPool(Dialect dialect, boolean writers, int size) {
    this.writers = writers;
    this.dialect = dialect;
    this.permits = new Semaphore(size, true);
  }

  <T> T use(Work<T> work) throws SQLException {
    awaitTurn();
    try {
      Connection connection = take();
      try {
        return work.run(connection);
      } finally {
        giveBack(connection);
      }
    } finally {
      permits.release();
    }
  }

  @Override
  public void close() {
    for (Idle each = idle.poll(); each != null; each = idle.poll()) {
      discard(each.connection());
    }
  }

  private void awaitTurn() {
    try {
      if (permits.tryAcquire(WAIT.toSeconds(), TimeUnit.SECONDS)) {
        return;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw new Refusal(ErrorCode.OVERLOADED, "The database is busy with other requests");
  }

  private Connection take() throws SQLException {
    for (Idle each = idle.poll(); each != null; each = idle.poll()) {
      boolean recent = System.nanoTime() - each.sinceNanos() < TRUSTED_IDLE.toNanos();
      if (recent || each.connection().isValid(VALIDATION_SECONDS)) {
        return each.connection();
      }
      discard(each.connection());
    }
    Connection connection = writers ? dialect.connectWriter() : dialect.connect();
    connection.setAutoCommit(false);
    return connection;
  }

  private void giveBack(Connection connection) {
    try {
      connection.rollback();
      idle.push(new Idle(connection, System.nanoTime()));
    } catch (SQLException e) {
      LOG.debug("Discarding a connection that cannot roll back", e);
      discard(connection);
    }
  }

  static void discard(Connection connection) {
    try {
      connection.close();
    } catch (SQLException e) {
      LOG.debug("A connection did not close cleanly", e);
    }
  }
}
