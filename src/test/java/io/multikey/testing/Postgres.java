package io.multikey.testing;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * A real PostgreSQL from Maven's jars. It syncs its commits, and keeps its data across restarts.
 */
public final class Postgres implements AutoCloseable {
  private static Postgres shared;

  private final Path folder = Scratch.folder().resolve("data");
  private final int port = Scratch.port();
  private final AtomicInteger databases = new AtomicInteger();
  private EmbeddedPostgres server;

  /** One server for all the tests that do not disturb it. */
  public static synchronized Postgres shared() {
    if (shared == null) {
      shared = new Postgres().start();
    }
    return shared;
  }

  public Postgres start() {
    try {
      server =
          EmbeddedPostgres.builder()
              .setRegisterShutdownHook(false)
              .setPort(port)
              .setDataDirectory(folder)
              .setCleanDataDirectory(false)
              .setServerConfig("fsync", "on")
              .setServerConfig("synchronous_commit", "on")
              .setPGStartupWait(Duration.ofMinutes(1))
              .start();
      Scratch.atExit(this::close);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public int port() {
    return port;
  }

  /** Makes an empty database, and returns its name. Its collation is not bytewise, as is usual. */
  public String newDatabase() {
    String name = "test" + databases.incrementAndGet();
    query(
        "postgres",
        "CREATE DATABASE "
            + name
            + " TEMPLATE template0 ENCODING 'UTF8' LOCALE 'C' LOCALE_PROVIDER icu ICU_LOCALE 'en'");
    return name;
  }

  public String newUrl() {
    return url(port, newDatabase());
  }

  public String url(String database) {
    return url(port, database);
  }

  public static String url(int port, String database) {
    return "jdbc:postgresql://127.0.0.1:" + port + "/" + database + "?user=postgres";
  }

  /** Runs a statement, and returns the first column of its rows. */
  public List<String> query(String database, String sql) {
    try (Connection connection = DriverManager.getConnection(url(database));
        java.sql.Statement statement = connection.createStatement()) {
      List<String> column = new ArrayList<>();
      if (statement.execute(sql)) {
        for (ResultSet rows = statement.getResultSet(); rows.next(); ) {
          column.add(rows.getString(1));
        }
      }
      return column;
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Copies the files of the stopped server, and starts it again. */
  public Path backUp() {
    Path backup = Scratch.folder().resolve("backup");
    close();
    Programs.run("cp", "-a", folder.toString(), backup.toString());
    start();
    return backup;
  }

  public void restore(Path backup) {
    close();
    Scratch.delete(folder);
    Programs.run("cp", "-a", backup.toString(), folder.toString());
    start();
  }

  /** Kills every process of the server, so that the next start must recover from the log. */
  public void crash() {
    try {
      long pid = Long.parseLong(Files.readAllLines(folder.resolve("postmaster.pid")).get(0));
      ProcessHandle postmaster = ProcessHandle.of(pid).orElseThrow();
      Programs.run("kill", "-STOP", Long.toString(pid));
      List<ProcessHandle> all =
          Stream.concat(postmaster.descendants(), Stream.of(postmaster)).toList();
      all.forEach(ProcessHandle::destroyForcibly);
      Together.until(
          "PostgreSQL has gone",
          () ->
              all.stream().noneMatch(each -> each.isAlive() && each.info().command().isPresent()));
      Files.delete(folder.resolve("postmaster.pid"));
      Files.deleteIfExists(Path.of("/tmp/.s.PGSQL." + port + ".lock"));
      close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    try {
      server.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
