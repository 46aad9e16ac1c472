package io.multikey.store.jdbc;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import io.multikey.store.CannotOpen;
import io.multikey.store.sql.Sql;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * This process's hold on an SQLite file, and what the last process noted about the file.
 *
 * <p>SQLite applies a write-ahead log to whichever file has its name. So each start marks the
 * file's header and notes the mark in the lock file, and a log is accepted only beside the marked
 * file. No backup has the mark: one from an earlier run has another user version, {@code VACUUM
 * INTO} writes a file that is not in WAL mode, and {@code .backup} counts schema versions anew.
 *
 * <p>The lock is on a file of its own: closing any descriptor of the database itself would drop the
 * POSIX locks that SQLite holds on it. The system releases it if the process is killed.
 */
final class SqliteFile implements AutoCloseable {
  private static final int HEADER_BYTES = 100;
  private static final int MODE_OFFSET = 18;
  private static final int SCHEMA_VERSION_OFFSET = 40;
  private static final int USER_VERSION_OFFSET = 60;
  private static final int WAL_MODE = 2;
  private static final int MARKED_SCHEMA_VERSION = 1 << 20;
  private static final int NOTE_BYTES = 200;
  private static final String RUNNING = "running ";

  private final Path file;
  private final Path log;
  private final FileChannel lock;

  private SqliteFile(Path file, FileChannel lock) {
    this.file = file;
    this.log = Path.of(file + "-wal");
    this.lock = lock;
  }

  /** Returns null if another process has the file. */
  static @Nullable SqliteFile take(Path file) throws IOException {
    Path folder = requireNonNull(file.getParent());
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    Path real = Files.exists(file) ? file.toRealPath() : file;
    FileChannel lock =
        FileChannel.open(
            Path.of(real + ".lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE);
    if (tryLock(lock)) {
      return new SqliteFile(real, lock);
    }
    lock.close();
    return null;
  }

  /** Whether there is data that a clean stop did not leave just so. */
  boolean isUnchecked() throws IOException {
    return hasBytes(file) && (hasBytes(log) || !note().equals(stopped()));
  }

  boolean hasLog() throws IOException {
    return hasBytes(log);
  }

  /** Must come before the first connection, since it opens the file itself. */
  void refuseForeignLog() throws IOException {
    if (hasBytes(file) && hasBytes(log) && !ownsLog()) {
      throw new CannotOpen(
          ("The SQLite file " + file + " is not the one that " + log + " was written for.")
              + " If a backup was copied over it, delete that log to go on with the backup."
              + (" If the two were put here together, delete " + file + ".lock."));
    }
  }

  /** Marks the file, through a connection that commits each statement. */
  void mark(Connection connection) throws IOException {
    note("");
    int mark = ThreadLocalRandom.current().nextInt(1, Integer.MAX_VALUE);
    if (SqliteSpace.pragma(connection, "schema_version") < MARKED_SCHEMA_VERSION) {
      Sql.of("PRAGMA schema_version = " + MARKED_SCHEMA_VERSION).run(connection);
    }
    Sql.of("PRAGMA user_version = " + mark).run(connection);
    // Another program's reader can keep the mark in the log, where the next start would miss it.
    if (SqliteSpace.emptyLog(connection)) {
      note(RUNNING + mark);
    }
  }

  /** Spares the next start its check. All connections must be closed. */
  void noteCleanStop() throws IOException {
    if (hasBytes(file) && !hasBytes(log)) {
      note(stopped());
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  private boolean ownsLog() throws IOException {
    ByteBuffer header;
    try (InputStream in = Files.newInputStream(file)) {
      header = ByteBuffer.wrap(Arrays.copyOf(in.readNBytes(HEADER_BYTES), HEADER_BYTES));
    }
    String note = note();
    boolean marked =
        header.getInt(SCHEMA_VERSION_OFFSET) >= MARKED_SCHEMA_VERSION
            && note.equals(RUNNING + header.getInt(USER_VERSION_OFFSET));
    return header.get(MODE_OFFSET) == WAL_MODE && (marked || !note.startsWith(RUNNING));
  }

  private String stopped() throws IOException {
    return "stopped " + Files.size(file) + " " + Files.getLastModifiedTime(file);
  }

  private String note() throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(NOTE_BYTES);
    lock.read(bytes, 0);
    return new String(bytes.array(), 0, bytes.position(), US_ASCII).strip();
  }

  /** Always of one length, so that it replaces the last in one write and needs no new space. */
  private void note(String text) throws IOException {
    String padded = text + " ".repeat(NOTE_BYTES - text.length());
    lock.write(ByteBuffer.wrap(padded.getBytes(US_ASCII)), 0);
    lock.force(true);
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  private static boolean hasBytes(Path path) throws IOException {
    return Files.exists(path) && Files.size(path) > 0;
  }
}
