package io.multikey.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Postgres;
import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Two replicas on one PostgreSQL, under faults. -Dfaults.rounds=N repeats each fault N times. */
class ReplicasIT {
  static final int ROUNDS = Integer.getInteger("faults.rounds", 1);

  private static Postgres postgres;
  private static Relay relay;
  private static Service first;
  private static Service second;

  private Workload workload;

  /** Both start at once on an empty database, so they race to migrate it. */
  @BeforeAll
  static void start() throws IOException {
    postgres = new Postgres().start();
    relay = new Relay(postgres.port());
    String url = Postgres.url(relay.port(), postgres.newDatabase());
    first = Service.on(url, "mkstorage.changes.retention=2s").launch();
    second = Service.on(url, "mkstorage.changes.retention=2s").launch();
    first.awaitReady();
    second.awaitReady();
  }

  @AfterAll
  static void noFaultWasUnforeseen() throws IOException {
    try (Postgres database = postgres;
        Relay network = relay;
        Service a = first;
        Service b = second) {
      assertThat((a.log() + b.log()).lines())
          .as("the logs, with PostgreSQL on %d behind %d", database.port(), network.port())
          .noneMatch(line -> line.contains(" ERROR "));
    }
  }

  @AfterEach
  void stopClients() {
    Optional.ofNullable(workload).ifPresent(Workload::stop);
  }

  private void underLoad(String name, Runnable fault) {
    workload = new Workload(first, second);
    workload.progress(100);
    assertThat(Stream.of(first, second))
        .allMatch(replica -> replica.metric("storage_cache_index_bytes") > 0);
    for (int round = 0; round < ROUNDS; round++) {
      fault.run();
      workload.progress(100);
    }
    workload.finish(name);
  }

  private void assertDownButAlive(Service replica) {
    TestSection section = new TestSection(replica.client(), workload.through(0).name());
    assertThat(section.v1().get("g0").is(503).header("Retry-After")).isNotNull();
    replica.client().get("/q/health/ready").is(503);
    replica.client().get("/actuator/health").is(503);
    replica.client().get("/q/health/live").is(200);
  }

  @Test
  void replicasWithWarmCachesAreLinearizable() {
    underLoad("no fault", () -> workload.progress(400));
  }

  @Test
  void whatOneReplicaErasesOrReleasesNoOtherServes() {
    TestSection viaFirst = TestSection.fresh(first.client());
    TestSection viaSecond = new TestSection(second.client(), viaFirst.name());
    Together.until(
        "both answer",
        () -> viaFirst.put("k", "a").status() < 300 && viaSecond.put("other", "b").status() < 300);
    viaFirst.v2().put("/snapshots/s", null).is(201);
    for (int i = 0; i < 20; i++) {
      viaFirst.v2().put("/items/k/value", "v" + i).is(200);
      assertThat(viaSecond.value("a?at=s").value()).isEqualTo("k");
    }
    viaFirst.v2().delete("/items/k/history?force=true").is(200);
    viaSecond.value("a?at=s").refused(410, "gone");
    assertThat(viaSecond.value("b?at=s").value()).isEqualTo("other");

    viaFirst.v2().delete("/snapshots/s").is(204);
    viaSecond.value("b?at=s").refused(410, "gone");
    viaFirst.v2().put("/snapshots/s", null).is(201);
    assertThat(viaSecond.value("a?at=s").value()).isEqualTo("v19");
  }

  @Test
  void itemsExpireOnceAmongReplicas() {
    TestSection section = TestSection.fresh(first.client());
    Together.until("the replica writes", () -> section.put("stays").status() < 300);
    Instant now = Instant.now();
    section
        .batch(
            IntStream.range(0, 200)
                .mapToObj(
                    i ->
                        "{'op':'put','key':'k%d','expiresAt':'%s'}"
                            .formatted(i, now.plusMillis(8L * i)))
                .toArray(String[]::new))
        .is(200);
    long written = section.v2().get("/items/stays").ok().get("revision").asLong() + 1;
    Together.until("all have expired", () -> section.search("").total() == 1);
    assertThat(section.v2().get("/changes?limit=1000&since=" + written).each("changes", "key"))
        .hasSize(200)
        .doesNotHaveDuplicates();
  }

  @Test
  void aKilledReplicaLosesNoWrite() {
    underLoad(
        "replica killed",
        () -> {
          first.kill();
          workload.progress(20);
          first.start();
        });
  }

  @Test
  void aCrashOfPostgresLosesNoWriteAndTheReplicasRecover() {
    underLoad(
        "PostgreSQL killed",
        () -> {
          postgres.crash();
          assertDownButAlive(first);
          workload.through(0).put("refused").refused(503, "unavailable");
          postgres.start();
        });
  }

  @Test
  void aConnectionCutDuringACommitIsReportedAsUnknown() {
    TestSection section = TestSection.fresh(first.client());
    Together.until("the replica writes", () -> section.put("before").status() < 300);
    CompletableFuture<Void> cut = CompletableFuture.runAsync(() -> relay.cutDuringCommits(1));
    AtomicInteger key = new AtomicInteger();
    Together.until(
        "a commit is cut",
        () -> section.put("k" + key.incrementAndGet()).text().contains("outcome-unknown"));
    cut.join();
    assertThat(section.item("k" + key).get("value").asText()).isEqualTo("k" + key);
    underLoad(
        "connections cut",
        () -> {
          relay.cutDuringCommits(10);
          workload.progress(20);
          relay.cutAll();
        });
  }

  @Test
  void aSilentNetworkGives503AndNeverAStaleRead() {
    underLoad(
        "network silent",
        () -> {
          relay.silence(true);
          assertDownButAlive(second);
          relay.silence(false);
        });
  }

  @Test
  void aReplicaThatSleptThroughThePruningOfTheLogRebuildsItsCache() {
    underLoad(
        "log pruned under a paused replica",
        () -> {
          second.signal("STOP");
          TestSection awake = new TestSection(first.client(), workload.through(0).name());
          Together.until("the other replica writes", () -> awake.put("marker").status() < 300);
          long missed = awake.v2().get("").ok().get("revision").asLong();
          Together.until(
              "the log is pruned",
              () -> awake.v2().get("/changes?limit=1&since=" + (missed - 1)).status() == 410);
          second.signal("CONT");
        });
    assertThat(second.log()).contains("Dropping the index of " + workload.through(0).name());
  }

  @Test
  void aReplicaThatSleptThroughARestoreServesNothingOfTheLostHistory() {
    TestSection viaFirst = TestSection.fresh(first.client());
    TestSection viaSecond = new TestSection(second.client(), viaFirst.name());
    Together.until("the replica writes", () -> viaFirst.put("kept", "kept").status() < 300);
    Path backup = postgres.backUp();
    Together.until(
        "the replica writes again", () -> viaSecond.put("lost", "place").status() == 201);
    viaSecond.v2().put("/snapshots/s", null).is(201);
    assertThat(viaSecond.value("place?at=s").value()).isEqualTo("lost");
    String lostEtag = viaSecond.value("place").header("ETag");

    second.signal("STOP");
    postgres.restore(backup);
    // The same revision and the same item id as the lost write had.
    Together.until(
        "the replica writes after the restore", () -> viaFirst.put("new", "place").status() == 201);
    second.signal("CONT");

    Together.until("the paused replica answers", () -> viaSecond.value("place").status() != 503);
    assertThat(viaSecond.value("place").value()).isEqualTo("new");
    assertThat(viaSecond.value("place").header("ETag"))
        .isNotEqualTo(lostEtag)
        .startsWith(lostEtag.substring(0, 3));
    viaSecond.value("place?at=s").refused(410, "gone");
    assertThat(viaSecond.search("").keys()).containsExactly("kept", "new");
    underLoad("after a restore", () -> {});
  }
}
