package io.multikey.store.jdbc;

import static java.util.Objects.requireNonNull;

import io.multikey.store.CannotOpen;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/** One SQLite file, in WAL mode with every commit synced. */
public final class SqliteDialect implements Dialect {
  public static final String SCHEME = "jdbc:sqlite:";

  private static final int BUSY_TIMEOUT_MILLIS = 10_000;
  private static final int WAL_SIZE_KEPT = 64 << 20;

  private final String url;
  private final Path file;
  private @Nullable FileChannel lockFile;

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

  /**
   * The lock is on a file of its own: closing any descriptor of the database itself would drop the
   * POSIX locks that SQLite holds on it. The system releases it if the process is killed.
   */
  @Override
  public void claim() {
    try {
      Path folder = requireNonNull(file.getParent());
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      Path real = Files.exists(file) ? file.toRealPath() : file;
      lockFile =
          FileChannel.open(
              Path.of(real + ".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (lockFile.tryLock() == null) {
        throw inUse();
      }
    } catch (OverlappingFileLockException e) {
      throw inUse();
    } catch (IOException e) {
      throw new CannotOpen(
          describe() + " cannot be written (" + e.getClass().getSimpleName() + ")", e);
    }
  }

  @Override
  public void holdClaim(Connection writer) {
    // A lock on a file lasts as long as the process.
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
    config.setGetGeneratedKeys(false);
    return config.createConnection(url);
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
  public String tableOptions(boolean smallRows) {
    return smallRows ? " WITHOUT ROWID" : "";
  }

  @Override
  public boolean isOutage(SQLException failure) {
    return switch (SQLiteErrorCode.getErrorCode(failure.getErrorCode() & 0xFF)) {
      case SQLITE_BUSY,
          SQLITE_LOCKED,
          SQLITE_NOMEM,
          SQLITE_READONLY,
          SQLITE_IOERR,
          SQLITE_FULL,
          SQLITE_CANTOPEN ->
          true;
      default -> false;
    };
  }

  @Override
  public void close() {
    try {
      if (lockFile != null) {
        lockFile.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private CannotOpen inUse() {
    return new CannotOpen(
        describe()
            + " is in use by another Multikey process. Stop that one, choose another file"
            + " with mkstorage.storage.url, or use PostgreSQL to run several.");
  }
}
