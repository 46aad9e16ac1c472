package io.multikey.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Answered;
import io.multikey.testing.PostgresCluster;
import io.multikey.testing.Service;
import io.multikey.testing.Shell;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Restores under two replicas, one with a cache and one without. -Drestore.items=N scales it. */
class PostgresRestoreIT {
  private static final int ITEMS = Integer.getInteger("restore.items", 5000);
  private static final String RESTORE = "pg_restore --dbname=\"$DATABASE\" \"$BACKUP\" ";

  private static PostgresCluster postgres;
  private static Shell shell;
  private static Service cached;
  private static Service uncached;
  private static int backedUp;

  @BeforeAll
  static void backUpUnderWrites() {
    postgres = new PostgresCluster().create();
    shell = postgres.shell().with("DATABASE", postgres.address()).with("BACKUP", "backup");
    cached = Service.on(postgres.url()).launch();
    uncached = Service.on(postgres.url(), "mkstorage.cache.size=0").start();
    String rows =
        IntStream.range(0, ITEMS)
            .mapToObj(
                n ->
                    "{\"key\":\"k%1$d\",\"tags\":[\"stock\",\"n%1$d\"],\"value\":\"v%1$d\"}\n"
                        .formatted(n))
            .collect(Collectors.joining());
    stock(cached.awaitReady()).v2().post("/import?format=jsonl", rows).is(200);
    backedUp = Ledger.during(cached.client(), () -> shell.follow("Back up PostgreSQL"));
    shell.run("pg_dump --clean --file=plain.sql \"$DATABASE\"");
  }

  @AfterAll
  static void nothingWasUnforeseen() {
    try (PostgresCluster server = postgres;
        Service first = cached;
        Service second = uncached) {
      if (server != null) {
        assertThat(first.log() + second.log()).doesNotContain(" ERROR ");
      }
    }
  }

  static Stream<String> restores() {
    return Stream.of(
        Shell.procedure("Restore PostgreSQL"),
        RESTORE + "--clean",
        RESTORE + "--clean --jobs=3",
        "psql -v ON_ERROR_STOP=1 --file=plain.sql \"$DATABASE\"");
  }

  @ParameterizedTest
  @MethodSource("restores")
  void aRestoreUnderReadsAndWritesGives503AndThenEveryItem(String restore) {
    stock(cached).with("lost", "later");
    AtomicBoolean restored = new AtomicBoolean();
    List<Integer> refusals =
        Together.run(
            5,
            client -> {
              if (client > 0) {
                return work(stock(client % 2 == 0 ? cached : uncached), client > 2, restored);
              }
              try {
                shell.run(restore);
                return 0;
              } finally {
                restored.set(true);
              }
            });
    assertThat(refusals).anyMatch(count -> count > 0);
    assertRestored();
  }

  /** Or else a transaction, which locks that table first, could deadlock with it. */
  @Test
  void aRestoreBeginsWithTheBlobs() {
    assertThat(shell.run("grep -m1 -E '^(DROP|ALTER) ' plain.sql")).contains("value_blob");
  }

  @Test
  void betweenTheStepsOfARestoreNothingIsServedWrittenOrMigrated() {
    stock(cached).with("lost", "later").value("later").is(200);
    shell.run(RESTORE + "--clean --section=pre-data");
    assertDown();
    assertThat(Service.on(postgres.url()).refusal()).contains("If it is being restored");
    assertThat(postgres.query("SELECT count(*) FROM flyway_schema_history")).isEqualTo("0");
    shell.run(RESTORE + "--section=data");
    assertDown();
    shell.run("pg_restore --list \"$BACKUP\" | grep -v item_by_key > most");
    shell.run(RESTORE + "--section=post-data --use-list=most");
    assertDown();
    shell.run(RESTORE + "--index=item_by_key");
    assertRestored();
  }

  /** Returns how often the answer was 503. Any other must be right. */
  private static int work(TestSection section, boolean writes, AtomicBoolean done) {
    int refusals = 0;
    for (int n = 0; !done.get(); n++) {
      Answered answer = writes ? section.put("w" + n, "meanwhile") : section.search("stock");
      if (answer.status() == 503) {
        answer.refused(503, "unavailable");
        refusals++;
      } else if (writes) {
        answer.ok();
      } else {
        assertThat(answer.total()).isEqualTo(ITEMS);
      }
    }
    return refusals;
  }

  private static void assertDown() {
    for (Service replica : List.of(cached, uncached)) {
      stock(replica).value("n1").refused(503, "unavailable");
      assertThat(stock(replica).put("early").detail(503, "unavailable")).contains("restored");
      replica.client().get("/v2/sections").is(503);
      stock(replica).v2().get("/changes?since=0").is(503);
      stock(replica).v2().get("/export").is(503);
      replica.client().get("/q/health/ready").is(503);
    }
  }

  private static void assertRestored() {
    for (Service replica : List.of(cached, uncached)) {
      TestSection section = stock(replica.awaitReady());
      assertThat(section.search("stock").total()).isEqualTo(ITEMS);
      assertThat(section.value("n" + (ITEMS - 1)).value()).isEqualTo("v" + (ITEMS - 1));
      section.value("later").is(404);
      assertThat(section.with("after", "afterwards").value("afterwards").value())
          .isEqualTo("after");
      Ledger.assertWhole(replica.client(), backedUp);
    }
  }

  private static TestSection stock(Service replica) {
    return new TestSection(replica.client(), "stock");
  }
}
