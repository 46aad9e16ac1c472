package io.multikey.faults;

import io.multikey.testing.Postgres;
import io.multikey.testing.Programs;
import io.multikey.testing.Required;
import io.multikey.testing.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A real PgBouncer in transaction mode, with fewer server connections than a replica wants. */
final class Bouncer implements AutoCloseable {
  private final int port = Scratch.port();
  private final Path settings = Scratch.folder().resolve("pgbouncer.ini");
  private final String database;
  private final Process process;

  Bouncer(int serverPort, String database) throws IOException {
    this.database = database;
    List<String> command =
        new ArrayList<>(List.of(Required.program("pgbouncer").toString(), settings.toString()));
    configure(serverPort);
    if (System.getProperty("user.name").equals("root")) {
      command.addAll(List.of("-u", "nobody"));
      Programs.run("chown", "-R", "nobody", settings.getParent().toString());
    }
    process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(settings.resolveSibling("log").toFile())
            .start();
  }

  String url() {
    return Postgres.url(port, "pooled") + "&prepareThreshold=0";
  }

  /** Leads to another server from now on, while the clients' connections stay. */
  void pointAt(int serverPort) throws IOException {
    configure(serverPort);
    Programs.run("kill", "-HUP", Long.toString(process.pid()));
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }

  private void configure(int serverPort) throws IOException {
    Files.writeString(
        settings,
        """
        [databases]
        pooled = host=127.0.0.1 port=%d dbname=%s user=postgres
        [pgbouncer]
        listen_addr = 127.0.0.1
        listen_port = %d
        unix_socket_dir =
        auth_type = any
        pool_mode = transaction
        default_pool_size = 6
        server_round_robin = 1
        ignore_startup_parameters = extra_float_digits
        """
            .formatted(serverPort, database, port));
  }
}
