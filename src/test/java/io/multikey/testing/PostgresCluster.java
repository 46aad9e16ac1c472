package io.multikey.testing;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A PostgreSQL server from the system's packages, which unlike {@link Postgres} comes with the
 * tools for backups and standbys.
 */
public final class PostgresCluster implements AutoCloseable {
  private static final boolean ROOT = System.getProperty("user.name").equals("root");

  private final Path programs = programs();
  private final Path folder = Scratch.folder();
  private final int port = Scratch.port();

  /** It has no data yet: see {@link #create}, or copy another's to {@link #data}. */
  public PostgresCluster() {
    if (ROOT) {
      Programs.run("chown", "postgres", folder.toString());
    }
    Scratch.atExit(this::close);
  }

  public PostgresCluster create() {
    run(
        "initdb --no-sync --auth=trust --username=postgres --encoding=UTF8 --locale=C data"
            + " && printf \"listen_addresses = '127.0.0.1'\\nunix_socket_directories = ''\\n\""
            + " >> data/postgresql.conf");
    return start();
  }

  public PostgresCluster start() {
    run("pg_ctl start --pgdata=data --log=log --options='-p " + port + "'");
    return this;
  }

  public void stop() {
    run("pg_ctl stop --pgdata=data --mode=fast");
  }

  public int port() {
    return port;
  }

  public Path data() {
    return folder.resolve("data");
  }

  /** The connection string for PostgreSQL's own tools. */
  public String address() {
    return "postgresql://postgres@127.0.0.1:" + port + "/postgres";
  }

  public String url() {
    return Postgres.url(port, "postgres");
  }

  /** A shell in the server's folder, as its user and with its tools. */
  public Shell shell() {
    List<String> launcher = new ArrayList<>();
    if (ROOT) {
      launcher.addAll(List.of("setpriv", "--reuid=postgres", "--regid=postgres", "--init-groups"));
    }
    return new Shell(folder, launcher)
        .with("PATH", programs + File.pathSeparator + System.getenv("PATH"))
        .with("HOME", folder);
  }

  public String query(String sql) {
    return shell().with("SQL", sql).run("psql -XAt " + address() + " -c \"$SQL\"").strip();
  }

  @Override
  public void close() {
    if (Files.exists(data().resolve("postmaster.pid"))) {
      run("pg_ctl stop --pgdata=data --mode=immediate");
    }
  }

  private void run(String script) {
    shell().run(script);
  }

  /** Debian keeps the server's programs off the PATH. */
  private static Path programs() {
    File[] versions = new File("/usr/lib/postgresql").listFiles();
    return Optional.ofNullable(versions).stream()
        .flatMap(Stream::of)
        .map(version -> version.toPath().resolve("bin/initdb"))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseGet(() -> Required.program("initdb"))
        .getParent();
  }
}
