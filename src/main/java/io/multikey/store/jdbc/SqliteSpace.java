package io.multikey.store.jdbc;

import io.multikey.store.sql.Sql;
import java.sql.Connection;

/**
 * Gets what was deleted out of an SQLite file and its log. Each method takes a connection that
 * commits each statement.
 */
final class SqliteSpace {
  private static final int SHRINKS_AT_COMMIT = 1;

  /** Rewriting this much holds up the writers for a fraction of a second. */
  private static final long QUICKLY_REWRITTEN_BYTES = 32 << 20;

  /** And this much for about half a minute. */
  private static final long REWRITTEN_FOR_AN_ERASURE = 2L << 30;

  /** Writers wait while a checkpoint waits for readers, and an export may read for hours. */
  private static final int CHECKPOINT_WAIT_MILLIS = 200;

  private SqliteSpace() {}

  static boolean shrinks(Connection connection) {
    return pragma(connection, "auto_vacuum") == SHRINKS_AT_COMMIT;
  }

  /** Writes the file anew with nothing but the live rows, as one that shrinks at each commit. */
  static void rewrite(Connection connection) {
    Sql.of("PRAGMA auto_vacuum = " + SHRINKS_AT_COMMIT).run(connection);
    Sql.of("VACUUM").run(connection);
  }

  /**
   * {@code secure_delete} zeroes a row where it is, but not the copy that may have stayed in the
   * unused part of a page when the row was moved. Only a rewrite gets rid of those.
   */
  static void rewriteIfSmall(Connection connection, boolean erased) {
    long bytes = pragma(connection, "page_count") * pragma(connection, "page_size");
    if (bytes <= (erased ? REWRITTEN_FOR_AN_ERASURE : QUICKLY_REWRITTEN_BYTES)) {
      rewrite(connection);
    }
  }

  /** Moves the log into the file and cuts it to nothing. Returns false if a reader needs it. */
  static boolean emptyLog(Connection connection) {
    long usual = pragma(connection, "busy_timeout");
    pragma(connection, "busy_timeout = " + CHECKPOINT_WAIT_MILLIS);
    try {
      return pragma(connection, "wal_checkpoint(TRUNCATE)") == 0;
    } finally {
      pragma(connection, "busy_timeout = " + usual);
    }
  }

  static long pragma(Connection connection, String pragma) {
    return Sql.of("PRAGMA " + pragma).first(connection, row -> row.getLong(1)).orElseThrow();
  }
}
