package io.multikey;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.ClickHouse;
import io.multikey.testing.Relay;
import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Test;

class ClickHouseIT extends ServerEngineKit<ClickHouse> {
  ClickHouseIT() {
    super(ClickHouse::new);
  }

  @Override
  protected String copyTable(String from, String to) {
    return "CREATE TABLE " + to + " AS " + from;
  }

  @Test
  void withoutAUrlNoHostIsGuessed() {
    assertThat(new Service("mkstorage.storage.engine=clickhouse").refusal())
        .contains("mkstorage.storage.url=http://HOST:8123/DATABASE");
  }

  @Test
  void aUserWithRightsOnItsOwnDatabaseOnlyWritesAndReclaims() {
    try (Service service = server.confinedService().set("mkstorage.changes.retention=1s").start()) {
      TestSection section = TestSection.fresh(service.client());
      section.v1().post("k", "old value").is(200);
      section.v1().post("k", "new value").is(200);
      Together.until(
          "the old value has gone", () -> values("confined").equals(List.of("new value")));
      assertThat(service.log()).doesNotContain("does not delete");
    }
  }

  @Test
  void oldVersionsAreReclaimedButNotFromUnderAnExport() throws IOException {
    String database = server.newDatabase();
    try (Service service =
        server
            .serviceOn(database)
            .set("mkstorage.changes.retention=1s", "mkstorage.history.keep=0")
            .start()) {
      TestSection exported = TestSection.fresh(service.client());
      // More than the sockets hold, so that the export has to wait before it reads the rest.
      exported.v1().post("padding", "x".repeat(24 << 20)).is(200);
      exported.v1().post("replaced", "old value").is(200);
      exported.v1().post("deleted", "deleted value").is(200);
      try (InputStream export = exported.v2().open("/export")) {
        exported.v1().post("padding", "").is(200);
        exported.v1().post("replaced", "new value").is(200);
        exported.v1().delete("deleted").is(200);
        TestSection dropped = TestSection.fresh(service.client());
        dropped.v1().post("k", "dropped value").is(200);
        dropped.v2().delete("?force=true").is(204);
        Together.until("a sweep has run", () -> !values(database).contains("dropped value"));

        String rest = new String(export.readAllBytes(), UTF_8).replace("x", "");
        assertThat(rest).contains("old value", "deleted value").doesNotContain("new value");
      }

      Together.until(
          "the old values have gone", () -> values(database).equals(List.of("new value")));
      Together.until("the log has gone", () -> count(database, "kind = 3") == 0);
      exported.v2().get("/changes?since=1").refused(410, "gone");
      exported.v1().post("replaced", "newest value").is(200);
      Together.until("the tombstones have gone", () -> count(database, "piece = -1") == 0);
      assertThat(exported.contents()).hasSize(3).last().asString().contains("newest value");
    }
  }

  @Test
  void aCommitWithoutAnAnswerIsSettledOnceAndForAll() throws IOException {
    String database = server.newDatabase();
    try (Relay relay = new Relay(server);
        Service service = server.serviceThrough(relay, database).start()) {
      TestSection section = TestSection.fresh(service.client()).with("first");
      relay.breakNextCommit(Runnable::run);
      section.put("landed").is(201);

      Queue<Runnable> held = new ConcurrentLinkedQueue<>();
      relay.breakNextCommit(held::add);
      section.batch("{'op':'delete','key':'first'}").refused(503, "unavailable");
      held.remove().run();

      relay.breakNextCommit(
          delivery -> {
            delivery.run();
            relay.setDown(true);
          });
      section.put("unknown").refused(503, "outcome-unknown");
      relay.setDown(false);
      section.with("last");

      service.signal("TERM");
      service.awaitExit();
      service.start();
      assertThat(section.search("").keys())
          .containsExactlyInAnyOrder("first", "landed", "unknown", "last");
      assertThat(section.v2().get("/changes").each("changes", "op")).hasSize(4).containsOnly("put");
      assertThat(service.log()).doesNotContain("was not released");
    }
  }

  @Test
  void commitsThatFailAgainAndAgainLeaveNothingThatGrows() throws IOException {
    String database = server.newDatabase();
    try (Relay relay = new Relay(server);
        Service service = server.serviceThrough(relay, database).start()) {
      TestSection section = TestSection.fresh(service.client()).with("first");
      relay.failWhatHas("poison");
      Queue<Runnable> held = new ConcurrentLinkedQueue<>();
      Set<List<String>> tipSizes = new HashSet<>();
      for (int round = 0; round < 3; round++) {
        section.put("poison").refused(503, "unavailable");
        relay.breakNextCommit(held::add);
        section.put("lost" + round).refused(503, "unavailable");
        tipSizes.add(
            server.query(
                database,
                "SELECT argMax(length(data), version) FROM multikey_rows WHERE kind = 0"));
      }
      held.forEach(Runnable::run);
      assertThat(tipSizes).hasSize(1);
      assertThat(section.with("last").contents()).hasSize(3);
    }
  }

  @Test
  void aSweepThatFailsIsReported() throws IOException {
    try (Relay relay = new Relay(server);
        Service service =
            server
                .serviceThrough(relay, server.newDatabase())
                .set("mkstorage.changes.retention=1s")
                .start()) {
      relay.failWhatHas("ALTER TABLE");
      TestSection.fresh(service.client()).with("a").v2().delete("?force=true").is(204);
      Together.until(
          "the failure is logged",
          () -> service.log().contains("deleted values stay on disk: status 500, Code: 241"));
    }
  }

  @Test
  void aProcessStopsIfTheServerHasLostItsWrites() {
    String database = server.newDatabase();
    try (Service service = server.serviceOn(database).start()) {
      // Again and again, since a beat that is under way may land in the emptied table.
      Together.until(
          "the loss is noticed",
          () -> {
            server.query(database, "TRUNCATE TABLE multikey_claim");
            return service.log().contains("put back to an earlier state");
          });
      assertThat(service.awaitExit()).isOne();
    }
  }

  /** The values in the table that are not empty, each cut short. */
  private List<String> values(String database) {
    return server.query(
        database,
        "SELECT DISTINCT substring(data, 1, 20) FROM multikey_rows WHERE kind = 4 AND data != ''");
  }

  private int count(String database, String condition) {
    return Integer.parseInt(
        server.query(database, "SELECT count() FROM multikey_rows WHERE " + condition).get(0));
  }
}
