package io.multikey.faults;

import io.multikey.kit.ExportContract;
import io.multikey.kit.Follower;
import io.multikey.kit.ItemContract;
import io.multikey.kit.V1Contract;
import io.multikey.testing.Client;
import io.multikey.testing.Postgres;
import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import java.io.IOException;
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
  private static Bouncer bouncer;
  private static Service first;
  private static Service second;

  @BeforeAll
  static void start() throws IOException {
    Postgres postgres = Postgres.shared();
    bouncer = new Bouncer(postgres.port(), postgres.newDatabase());
    String url = bouncer.url();
    first = Service.on(url).launch();
    second = Service.on(url, "mkstorage.cache.size=0").launch();
    first.awaitReady();
    second.awaitReady();
  }

  @AfterAll
  static void stop() {
    Stream.of(first, second).filter(Objects::nonNull).forEach(Service::close);
    Optional.ofNullable(bouncer).ifPresent(Bouncer::close);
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
