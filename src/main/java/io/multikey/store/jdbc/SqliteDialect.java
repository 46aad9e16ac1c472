package io.multikey.store.jdbc;

import static java.util.Objects.requireNonNull;

import io.multikey.model.Refusal;
import io.multikey.store.CannotOpen;
import io.multikey.store.Failures;
import io.multikey.store.sql.Sql;
import io.multikey.store.sql.SqlFailure;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/** One SQLite file, in WAL mode with every commit synced. */
public final class SqliteDialect implements Dialect {
  public static final String SCHEME = "jdbc:sqlite:";

  private static final Logger LOG = Logger.getLogger(SqliteDialect.class);
  private static final int BUSY_TIMEOUT_MILLIS = 10_000;
  private static final int WRITER_CACHE_KIB = 16 << 10;
  private static final int WAL_SIZE_KEPT = 64 << 20;

  /** Left free by uploads, since a delete has to write the log before it frees anything. */
  private static final int RESERVED_BYTES = 16 << 20;

  private final String url;
  private final Path file;
  private @Nullable SqliteFile held;
  private boolean checked;
  private volatile @Nullable Refusal damage;

  public SqliteDialect(String url) {
    String name =
        url.substring(SCHEME.length())
            .replaceFirst("^file:(//(?=/))?", "")
            .replaceFirst("\\?.*", "");
    if (name.isEmpty() || name.startsWith(":") || url.contains("mode=memory")) {
      throw new CannotOpen(
          url + " names no file. To keep data in RAM, set mkstorage.storage.engine=memmap.");
    }
    this.url = url;
    this.file = Path.of(name).toAbsolutePath();
  }

  @Override
  public String describe() {
    return "The SQLite file " + file;
  }

  @Override
  public void claim() throws SQLException {
    SqliteLibrary.load();
    try {
      held = SqliteFile.take(file);
      if (held == null) {
        throw inUse();
      }
      held.refuseForeignLog();
      if (held.isUnchecked()) {
        check(held.hasLog());
      }
      checked = true;
    } catch (IOException e) {
      throw new CannotOpen(
          describe() + " cannot be written (" + e.getClass().getSimpleName() + ")", e);
    }
  }

  /** Neither step is needed to serve, and a service whose disk is full must still start. */
  @Override
  public void opened() {
    try (Connection connection = connect()) {
      requireNonNull(held).mark(connection);
      if (!SqliteSpace.shrinks(connection)) {
        SqliteSpace.rewrite(connection);
        SqliteSpace.emptyLog(connection);
      }
    } catch (IOException | SQLException | SqlFailure e) {
      LOG.warnf(
          "%s could not be marked and set to shrink; the next start tries again: %s",
          describe(), e.getMessage());
    }
  }

  /** A lock on a file lasts as long as the process, but a write would spread any damage. */
  @Override
  public void holdClaim(Connection writer) {
    checkSound();
  }

  @Override
  public void awaitWriter(Connection writer, long sectionId) {
    // A commit runs in this process, and is over when its call returns.
  }

  @Override
  public Connection connect() throws SQLException {
    SQLiteConfig config = new SQLiteConfig();
    config.setJournalMode(SQLiteConfig.JournalMode.WAL);
    config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
    // On macOS a plain fsync does not reach the disk.
    config.enableFullSync(true);
    config.setBusyTimeout(BUSY_TIMEOUT_MILLIS);
    config.setJournalSizeLimit(WAL_SIZE_KEPT);
    config.setPragma(SQLiteConfig.Pragma.SECURE_DELETE, "true");
    config.setGetGeneratedKeys(false);
    return config.createConnection(url);
  }

  /**
   * With the default cache, a chunk of an import spills, and its pages are written several times.
   */
  @Override
  public Connection connectWriter() throws SQLException {
    Connection connection = connect();
    Sql.of("PRAGMA cache_size = -" + WRITER_CACHE_KIB).run(connection);
    return connection;
  }

  @Override
  public boolean writersTakeTurns() {
    return true;
  }

  @Override
  public String bytesType() {
    return "BLOB";
  }

  @Override
  public String usingIndex(String name) {
    return " INDEXED BY " + name;
  }

  @Override
  public String ifAbsent() {
    return "";
  }

  @Override
  public String tableOptions(boolean smallRows) {
    return smallRows ? " WITHOUT ROWID" : "";
  }

  @Override
  public @Nullable Refusal refusal(SQLException failure) {
    if (isDamage(failure)) {
      damage = Failures.unavailable("The SQLite file is damaged, and must be restored", failure);
      return damage;
    }
    return switch (code(failure)) {
      case SQLITE_FULL -> Failures.full(failure);
      case SQLITE_BUSY,
          SQLITE_LOCKED,
          SQLITE_NOMEM,
          SQLITE_READONLY,
          SQLITE_IOERR,
          SQLITE_CANTOPEN ->
          Failures.unavailable(failure);
      default -> null;
    };
  }

  @Override
  public boolean rollsBack(SQLException failure) {
    return code(failure) == SQLiteErrorCode.SQLITE_FULL;
  }

  @Override
  public void checkRoom() {
    long free = file.toFile().getUsableSpace();
    if (free < Math.min(RESERVED_BYTES, file.toFile().getTotalSpace() / 3)) {
      throw Failures.full(new IOException(describe() + " has " + free + " bytes left on its disk"));
    }
  }

  @Override
  public void checkSound() {
    Refusal known = damage;
    if (known != null) {
      throw known;
    }
  }

  @Override
  public void tidy(Connection writer, Occasion occasion) {
    try {
      writer.setAutoCommit(true);
      try {
        if (occasion != Occasion.ROUTINE) {
          SqliteSpace.rewriteIfSmall(writer, occasion == Occasion.ERASURE);
        }
        SqliteSpace.emptyLog(writer);
      } finally {
        writer.setAutoCommit(false);
      }
    } catch (SQLException | SqlFailure e) {
      LOG.warnf("%s keeps deleted data for now: %s", describe(), e.getMessage());
    }
  }

  @Override
  public void close() {
    try (SqliteFile closing = held) {
      held = null;
      if (closing != null && checked && damage == null) {
        closing.noteCleanStop();
      }
    } catch (IOException e) {
      LOG.warnf("%s will be checked at the next start: %s", describe(), e.toString());
    }
  }

  private void check(boolean hasLog) throws SQLException {
    LOG.infof("%s is not as a clean stop left it, so it is read once and checked", describe());
    SQLiteConfig config = new SQLiteConfig();
    // Closing a connection that may write would move the log into a file that is in doubt.
    config.setReadOnly(hasLog);
    config.setBusyTimeout(BUSY_TIMEOUT_MILLIS);
    String verdict;
    try (Connection connection = config.createConnection("jdbc:sqlite:" + file.toUri())) {
      verdict =
          Sql.of("PRAGMA quick_check(1)").first(connection, row -> row.getString(1)).orElseThrow();
    } catch (SQLException | SqlFailure e) {
      SQLException cause = requireNonNull(SqlFailure.behind(e));
      if (!isDamage(cause)) {
        throw cause;
      }
      verdict = String.valueOf(cause.getMessage());
    }
    if (!verdict.equals("ok")) {
      throw new CannotOpen(
          describe() + " is damaged (" + verdict.replace('\n', ' ') + "). Restore a backup.");
    }
  }

  private static boolean isDamage(SQLException failure) {
    return code(failure) == SQLiteErrorCode.SQLITE_CORRUPT
        || code(failure) == SQLiteErrorCode.SQLITE_NOTADB;
  }

  private static SQLiteErrorCode code(SQLException failure) {
    return SQLiteErrorCode.getErrorCode(failure.getErrorCode() & 0xFF);
  }

  private CannotOpen inUse() {
    return new CannotOpen(
        describe()
            + " is in use by another Multikey process. Stop that one, choose another file"
            + " with mkstorage.storage.url, or use PostgreSQL to run several.");
  }
}
