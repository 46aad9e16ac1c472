package io.multikey.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.Assertions;

/** A database server from the system's packages, on loopback and in a folder of its own. */
public abstract class DatabaseServer implements AutoCloseable {
  public static final String USER = "multikey";
  public static final String PASSWORD = "s3cret;p@$$";

  protected final Path folder = Scratch.folder();
  protected final int port = Scratch.port();
  private final AtomicInteger databases = new AtomicInteger();
  private Process process;

  protected DatabaseServer() {
    Scratch.atExit(this::close);
  }

  /** Prepares the folder if it is new, and returns the command that runs the server. */
  protected abstract List<String> command() throws IOException;

  /** The settings that lead a service to this database, without the credentials. */
  protected abstract Service service(String database);

  /**
   * Runs a statement, in a database or in none (""), and returns the first column of its rows.
   *
   * @throws UncheckedIOException if the server cannot be reached
   */
  public abstract List<String> query(String database, String sql);

  /** Starts the server, again if it has ended, and waits until it answers. */
  public void start() {
    Path log = folder.resolve("log");
    try {
      process =
          new ProcessBuilder(command())
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Together.until(
        "the database server answers",
        () -> {
          assertThat(process.isAlive()).as(() -> Assertions.contentOf(log.toFile())).isTrue();
          return !query("", "SELECT 1").isEmpty();
        });
  }

  public String newDatabase() {
    String name = "test" + databases.incrementAndGet();
    query("", "CREATE DATABASE " + name);
    return name;
  }

  public Service serviceOn(String database) {
    return serviceOn(database, PASSWORD);
  }

  public Service serviceOn(String database, String password) {
    return signedIn(service(database), password);
  }

  /** SIGKILL. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    if (process != null) {
      kill();
    }
  }

  protected static Service signedIn(Service service, String password) {
    return service.set(
        "mkstorage.storage.username=" + USER,
        "mkstorage.storage.password=" + password.replace("$", "$$"));
  }
}
