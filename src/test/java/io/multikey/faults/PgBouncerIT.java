package io.multikey.faults;

import io.multikey.kit.ExportContract;
import io.multikey.kit.Follower;
import io.multikey.kit.ItemContract;
import io.multikey.kit.V1Contract;
import io.multikey.testing.Client;
import io.multikey.testing.Postgres;
import io.multikey.testing.Required;
import io.multikey.testing.Scratch;
import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Two replicas behind PgBouncer in transaction mode, with fewer server connections than they want.
 */
class PgBouncerIT implements V1Contract, ItemContract, ExportContract {
  private static Process bouncer;
  private static Service first;
  private static Service second;

  @BeforeAll
  static void start() throws IOException {
    Path program = Required.program("pgbouncer");
    Postgres postgres = Postgres.shared();
    int port = Scratch.port();
    Path folder = Scratch.folder();
    Path settings =
        Files.writeString(
            folder.resolve("pgbouncer.ini"),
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
                .formatted(postgres.port(), postgres.newDatabase(), port));
    List<String> command = new ArrayList<>(List.of(program.toString(), settings.toString()));
    command.addAll(
        System.getProperty("user.name").equals("root") ? List.of("-u", "nobody") : List.of());
    bouncer =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    String url = Postgres.url(port, "pooled") + "&prepareThreshold=0";
    first = Service.on(url).launch();
    second = Service.on(url, "mkstorage.cache.size=0").launch();
    first.awaitReady();
    second.awaitReady();
  }

  @AfterAll
  static void stop() {
    Stream.of(first, second).filter(Objects::nonNull).forEach(Service::close);
    Optional.ofNullable(bouncer).ifPresent(Process::destroyForcibly);
  }

  @Override
  public Client client() {
    return second.client();
  }

  @Test
  void theReplicasAreLinearizable() {
    Workload workload = new Workload(first, second);
    workload.progress(300);
    workload.finish("behind PgBouncer");
  }

  @Test
  void theFeedHasNoGapsAcrossReplicas() {
    TestSection section = section();
    List<TestSection> replicas = List.of(section, new TestSection(first.client(), section.name()));
    Follower.assertKeepsUp(replicas);
  }
}
