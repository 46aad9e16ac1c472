package io.multikey.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Postgres;
import io.multikey.testing.Seeds;
import io.multikey.testing.Service;
import io.multikey.testing.Slow;
import io.multikey.testing.Together;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/**
 * Every kind of operation under faults in a random order. By default it is short;
 * docs/guarantees.md has the long form.
 */
@Slow
class LongRunIT {
  private static final int OPERATIONS = Integer.getInteger("run.operations", 1500);
  private static final int FAULTS = Integer.getInteger("run.faults", 6);
  private static final long SEED = Long.getLong("seed", 1);

  /** SQLite has this many times fewer of both, since its only fault is the slowest. */
  private static final int SHORTER = 5;

  private final Random random = new Random(SEED);

  @Test
  void threeReplicasOnPostgresLoseNothingAndServeNothingStaleOrMixed() throws IOException {
    try (Postgres postgres = new Postgres().start();
        Relay relay = new Relay(postgres.port())) {
      String url = Postgres.url(relay.port(), postgres.newDatabase());
      // The last answers by SQL alone.
      List<Service> replicas =
          List.of(Service.on(url), Service.on(url), Service.on(url, "mkstorage.cache.size=0"));
      run(
          "PostgreSQL",
          replicas,
          1,
          List.of(
              () -> {
                Service victim = Seeds.pick(random, replicas);
                victim.kill();
                victim.start();
              },
              () -> {
                postgres.crash();
                postgres.start();
              },
              () -> {
                Service victim = Seeds.pick(random, replicas);
                victim.signal("STOP");
                Together.pause(random.nextInt(3000));
                victim.signal("CONT");
              },
              () -> {
                relay.silence(true);
                Together.pause(random.nextInt(4000));
                relay.silence(false);
              },
              () -> relay.cutDuringCommits(3),
              relay::cutAll));
    }
  }

  @Test
  void killsOnSqliteLoseNothing() {
    Service service = new Service();
    run(
        "SQLite",
        List.of(service),
        SHORTER,
        List.of(
            () -> {
              service.kill();
              service.start();
            }));
  }

  /** Each kind of fault has its turn before any comes again. */
  private void run(String engine, List<Service> services, int shorter, List<Runnable> kinds) {
    int faults = Math.max(1, FAULTS / shorter);
    int operations = Math.max(1000, OPERATIONS / shorter);
    services.forEach(service -> service.option("-Xmx256m").launch());
    services.forEach(Service::awaitReady);
    Workload workload = Workload.mixed(SEED, services);
    try {
      List<Runnable> order = new ArrayList<>(kinds);
      for (int fault = 0; fault < faults; fault++) {
        if (fault % order.size() == 0) {
          Collections.shuffle(order, random);
        }
        workload.reach((int) ((fault + 1L) * operations / (faults + 1)));
        order.get(fault % order.size()).run();
        workload.progress(20);
      }
      workload.reach(operations);
      workload.finish(engine + " with " + faults + " faults and seed " + SEED);
      services.forEach(
          service -> assertThat(service.log().lines()).noneMatch(line -> line.contains(" ERROR ")));
    } finally {
      workload.stop();
      services.forEach(Service::close);
    }
  }
}
