package io.multikey.store.jdbc;

import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jboss.logging.Logger;
import org.sqlite.SQLiteJDBCLoader;
import org.sqlite.util.LibraryLoaderUtil;

/**
 * Loads SQLite's native library from the driver's jar. The driver would compare its copy byte by
 * byte, which doubles the time of a native start, and leave it behind after a kill.
 */
final class SqliteLibrary {
  private static final Logger LOG = Logger.getLogger(SqliteLibrary.class);
  private static final String PATH = "org.sqlite.lib.path";

  private SqliteLibrary() {}

  /**
   * If this fails, the driver does it in its own way at the first connection, and says what is
   * wrong.
   */
  static synchronized void load() {
    if (System.getProperty(PATH) != null || System.getProperty("org.sqlite.lib.name") != null) {
      return;
    }
    String name = LibraryLoaderUtil.getNativeLibName();
    try (InputStream library =
        SQLiteJDBCLoader.class.getResourceAsStream(
            LibraryLoaderUtil.getNativeLibResourcePath() + "/" + name)) {
      if (library != null) {
        Path folder =
            Files.createTempDirectory(
                Path.of(
                    System.getProperty("org.sqlite.tmpdir", System.getProperty("java.io.tmpdir"))),
                "sqlite");
        try {
          Files.write(folder.resolve(name), library.readAllBytes());
          System.setProperty(PATH, folder.toString());
          SQLiteJDBCLoader.initialize();
        } finally {
          Files.deleteIfExists(folder.resolve(name));
          Files.delete(folder);
        }
      }
    } catch (Exception e) {
      LOG.debug("Leaving SQLite's library to its driver", e);
    }
  }
}
