package io.multikey;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.kit.DurableConformanceKit;
import io.multikey.model.Limits;
import io.multikey.testing.Client;
import io.multikey.testing.DatabaseServer;
import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

/** The kit for an engine that has a database server to itself. */
abstract class ServerEngineKit<S extends DatabaseServer> extends DurableConformanceKit {
  protected final S server;

  /** For the tests that stop or reconfigure a server, which the kit's service would notice. */
  protected final S disturbed;

  private String kitDatabase;

  ServerEngineKit(Supplier<S> servers) {
    server = servers.get();
    disturbed = servers.get();
  }

  /** The statement that makes an empty table like another. */
  protected abstract String copyTable(String from, String to);

  @Override
  protected Service newService() {
    server.start();
    disturbed.start();
    kitDatabase = server.newDatabase();
    return server.serviceOn(kitDatabase);
  }

  /** The service goes first, or it would log that its server has gone. */
  @AfterAll
  void stopServers() {
    if (service() != null) {
      service().close();
    }
    server.close();
    disturbed.close();
  }

  @Test
  void aSecondProcessIsRefusedAndTheFirstGoesOn() {
    assertThat(server.serviceOn(kitDatabase).refusal())
        .contains("is in use by another Multikey process");
    section().with("still", "served");
  }

  @Test
  void dataOfANewerFormatIsRefused() {
    String database = server.newDatabase();
    server.query(database, copyTable(kitDatabase + ".multikey_format", "multikey_format"));
    server.query(database, "INSERT INTO multikey_format VALUES (99)");
    assertThat(server.serviceOn(database).refusal()).contains("has format version 99");
  }

  @Test
  void aWrongPasswordStopsTheStartAndIsNotLogged() {
    assertThat(server.serviceOn(kitDatabase, "not-the-password").refusal())
        .contains(kitDatabase + " at ", "cannot be opened")
        .doesNotContain("not-the-password");
  }

  @Test
  void theLargestValueAndTheLongestDescriptionsAreKeptWhole() {
    TestSection section = section();
    byte[] noise = new byte[48 << 20];
    new Random(1).nextBytes(noise);
    String value = Base64.getEncoder().encodeToString(noise);
    section.v1().post("largest", value).is(200);
    String description = "'\\€".repeat(Limits.DESCRIPTION_LENGTH / 3);
    List<Map<String, String>> puts =
        IntStream.range(0, 40)
            .mapToObj(i -> Map.of("op", "put", "key", "k" + i, "description", description))
            .toList();
    section.v2().post("/batch", Map.of("operations", puts)).is(200);

    // An export and the feed read the database, whatever is cached.
    List<String> lines = section.contents();
    assertThat(lines.get(1).endsWith('"' + value + "\"}")).as("the value is whole").isTrue();
    assertThat(Client.parse(lines.get(41)).get("description").asText()).isEqualTo(description);
    assertThat(section.v2().get("/changes?since=1").each("changes", "id"))
        .isEqualTo(IntStream.range(0, 40).mapToObj(i -> "2." + i).toList());
    section.v2().delete("?force=true").is(204);
  }

  @Test
  void theServiceOutlastsACrashOfItsServerAndKeepsItsClaim() {
    String database = disturbed.newDatabase();
    try (Service service = disturbed.serviceOn(database).start()) {
      TestSection section = TestSection.fresh(service.client()).with("before", "a");

      disturbed.kill();
      Together.until("the outage is logged", () -> service.log().contains("does not confirm"));
      service.client().get("/q/health/ready").is(503);
      section.put("during", "b").refused(503, "unavailable");
      disturbed.start();
      Together.until("the claim is renewed", () -> service.log().contains("is back"));

      section.with("after", "c");
      assertThat(section.search("").keys()).containsExactlyInAnyOrder("before", "after");
      assertThat(disturbed.serviceOn(database).refusal()).contains("is in use");
      assertThat(service.log()).doesNotContain(" ERROR ", DatabaseServer.PASSWORD);
    }
  }

  @Test
  void aProcessThatLostItsClaimStopsAndOverwritesNothing() {
    String database = disturbed.newDatabase();
    try (Service first = disturbed.serviceOn(database).start();
        Service second = disturbed.serviceOn(database)) {
      TestSection old = TestSection.fresh(first.client());
      old.v1().post("k", "first").is(200);
      first.signal("STOP");
      disturbed.kill();
      disturbed.start();
      TestSection current = new TestSection(second.start().client(), old.name());
      current.v1().post("k", "second").is(200);

      CompletableFuture<Integer> stale =
          CompletableFuture.supplyAsync(() -> old.v1().post("k", "stale").status());
      first.signal("CONT");

      assertThat(stale.exceptionally(hungUp -> 503).join()).isEqualTo(503);
      assertThat(first.awaitExit()).isOne();
      assertThat(first.log()).contains("was taken over by another process");
      assertThat(current.v2().get("/export").value()).contains("second").doesNotContain("stale");
      assertThat(current.revision()).isEqualTo(2);
    }
  }
}
