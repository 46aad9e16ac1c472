package io.multikey.kit;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.Noise;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Versions, reads of the past, snapshots and pruning. */
public interface HistoryContract extends Contract {
  /** With a history on every engine. */
  static TestSection keeping(TestSection section) {
    section.set("history", Map.of("keep", "P1D")).is(200);
    return section;
  }

  static long figure(TestSection section, String name) {
    return section.v2().get("").ok().get(name).asLong();
  }

  @Test
  default void anItemsHistoryTellsWhatEachRevisionDidAndWhy() {
    TestSection section = keeping(section());
    Client v2 = section.v2();
    v2.put("/items/k/value?message=first", "one").is(201);
    v2.patch("/items/k", Map.of("tags", "a")).is(200);
    section
        .batch("{'op':'put','key':'k','value':'two'}", "{'op':'put','key':'k','value':'three'}")
        .is(200);
    v2.delete("/items/k?message=no+more").is(204);

    List<JsonNode> versions = v2.all("/items/k/history?limit=2&include=value", "versions");
    assertThat(
            versions.stream()
                .map(
                    each ->
                        each.get("revision")
                            + " "
                            + each.get("op").asText()
                            + " "
                            + each.at("/item/value").asText()
                            + " "
                            + each.path("message").asText()))
        .containsExactly(
            "5 delete  no more", "4 put three ", "4 put two ", "3 put one ", "2 put one first");
    Answered feed = v2.get("/changes?since=1");
    assertThat(feed.each("changes", "message")).containsExactly("first", "", "", "", "no more");
    assertThat(Client.each(versions, "at"))
        .containsExactlyInAnyOrderElementsOf(feed.each("changes", "at"));
    assertThat(v2.get("/items/k/value?at=2").value()).isEqualTo("one");
    assertThat(v2.get("/items/k/value?at=4").value()).isEqualTo("three");
    v2.get("/items/k/value?at=5").refused(404, "not-found");
    v2.get("/items/never/history").refused(404, "not-found");
  }

  @Test
  default void anAddressResolvesUnderTheRulesAndSettingsOfItsTime() {
    TestSection section = keeping(section()).with("oak", "oak");
    section.set("case", "lower").is(200);
    JsonNode link = section.link("oak", "implies", "tree").ok();
    Together.pause(5);
    section.v2().delete("/links/" + link.get("id")).is(204);
    section.set("case", "sensitive").is(200);
    section.with("elm", "TREE");
    Instant then = Instant.parse(section.v2().get("/changes?since=3").each("changes", "at").get(0));

    for (String at :
        List.of("4", then.toString(), then.atOffset(ZoneOffset.ofHours(2)).toString())) {
      for (int twice = 0; twice < 2; twice++) {
        assertThat(section.value("TREE?at=" + at).value()).isEqualTo("oak");
      }
    }
    assertThat(section.v1().get("TREE?other=1&at=4").value()).isEqualTo("oak");
    assertThat(section.value("TREE").value()).isEqualTo("elm");
    JsonNode miss = section.value("tree,none?at=4").refused(404, "not-found");
    assertThat(client().get(miss.at("/suggestions/0/url").asText()).value()).isEqualTo("oak");
    section.value("oak?at=2001-01-01T00:00:00Z").refused(404, "not-found");
    String etag = section.value("oak?at=2").header("ETag");
    section.v2().with("If-None-Match", etag).get("/values/oak?at=2&wait=1").is(304);
  }

  @Test
  default void aBadPointDurationOrNameSaysWhatIsAccepted() {
    TestSection section = keeping(section()).with("k", "a");
    for (String at :
        List.of("", "-1", "1.5", "2026-01-31", "2026-01-31T12:00:00", "a%20b", "9".repeat(19))) {
      for (String route : List.of("/values/a?at=", "/items?at=", "/export?at=", "/diff?from=")) {
        assertThat(section.v2().get(route + at).detail(400, "bad-request"))
            .contains("a revision", "offset", "snapshot");
      }
    }
    for (String at : List.of("3", "2999-01-01T00:00:00Z")) {
      assertThat(section.value("a?at=" + at).detail(400, "bad-request")).contains("future");
    }
    for (String keep : List.of("7d", "P1M", "-P1D", "PT-1S", "", "P99999999999999999999D")) {
      assertThat(section.set("history", Map.of("keep", keep)).detail(400, "bad-request"))
          .contains("P7D");
    }
    assertThat(section.set("history", Map.of("maxBytes", -1)).detail(400, "bad-request"))
        .contains("maxBytes");
    assertThat(section.set("history", "P1D").detail(400, "bad-request")).contains("object");
    assertThat(section.v2().put("/snapshots/1.0", null).detail(400, "bad-request"))
        .contains("[A-Za-z]");
    assertThat(
            section
                .v2()
                .delete("/items/k?message=" + "x".repeat(1025))
                .detail(400, "limit-exceeded"))
        .contains("message");
    section.v1().delete("a?at=1").refused(400, "bad-request");
    assertThat(
            section
                .v2()
                .put("/items/k", Map.of("expiresAt", "2999-01-01"))
                .detail(400, "bad-request"))
        .contains("offset");
    section.v2().get("/diff").refused(400, "bad-request");
    assertThat(section.set("history", Map.of("maxBytes", 5000)).ok().at("/settings/history"))
        .isEqualTo(Client.json("{'keep':'P1D','maxBytes':5000}"));
  }

  @Test
  default void aSnapshotOutlivesTheHistoryAndItsNameNeverMoves() {
    TestSection section = section();
    Client v2 = section.v2();
    section.set("history", Map.of("keep", "PT0S")).is(200);
    byte[] large = Noise.of(1, 300_000);
    v2.put("/values/large", large).is(201);
    section.with("small", "a");
    assertThat(v2.put("/snapshots/v1?dryRun=true", null).ok().get("status").asInt()).isEqualTo(201);
    assertThat(v2.put("/snapshots/v1?message=why", null).is(201).json().get("revision").asInt())
        .isEqualTo(3);
    v2.put("/snapshots/v1", null).is(200);
    v2.with("If-None-Match", "*").put("/snapshots/v1", null).is(412);
    List<String> contents = section.contents();

    // Retagged first, so that a later state holds each value when pruning comes by.
    v2.patch("/items?force=true&q=a+OR+large", Map.of("addTags", "b")).is(200);
    v2.put("/values/large,b", Noise.of(2, 300_000)).is(200);
    v2.put("/values/large,b", Noise.of(3, 300_000)).is(200);
    v2.delete("/items/small").is(204);
    Together.until("all else is pruned", () -> figure(section, "historyBytes") < 400_000);

    assertThat(
            v2.put("/snapshots/v1", null).refused(409, "snapshot-conflict").get("revision").asInt())
        .isEqualTo(3);
    v2.with("If-None-Match", "*").put("/snapshots/again?at=v1", null).is(201);
    assertThat(Client.each(v2.all("/snapshots?limit=1", "snapshots"), "message"))
        .containsExactly("", "why");
    v2.delete("/snapshots/v1").is(204);
    assertThat(v2.get("/export?at=again").value().lines()).containsSequence(contents);
    assertThat(section.value("a?at=3").value()).isEqualTo("small");
    section.value("a?at=4").refused(410, "gone");
    assertThat(v2.get("/diff?from=again").total()).isEqualTo(2);

    v2.delete("/snapshots/again").is(204);
    section.value("a?at=3").refused(410, "gone");
    v2.delete("/snapshots/again").refused(404, "not-found");
    Together.until("nothing is kept", () -> figure(section, "historyBytes") == 0);
  }

  @Test
  default void statesShareTheirValueAndTheOldestRevisionsGoFirst() {
    TestSection section = keeping(section());
    Client v2 = section.v2();
    v2.put("/items/k/value", Noise.of(1, 100_000)).is(201);
    for (int i = 0; i < 5; i++) {
      v2.patch("/items/k", Map.of("tags", "t" + i)).is(200);
    }
    v2.put("/items/k/value", Noise.of(1, 100_000)).is(200);
    assertThat(figure(section, "historyBytes")).isLessThan(10_000);
    v2.put("/items/k/value", Noise.of(2, 100_000)).is(200);
    v2.put("/items/k/value", Noise.of(3, 100_000)).is(200);
    assertThat(figure(section, "historyBytes")).isBetween(200_000L, 210_000L);
    assertThat(section.value("t1?at=4").bytes()).isEqualTo(Noise.of(1, 100_000));

    section.set("history", Map.of("maxBytes", 150_000)).is(200);
    Together.until("it fits", () -> figure(section, "historyBytes") <= 150_000);
    assertThat(figure(section, "oldestRevision")).isEqualTo(9);
    section.value("t1?at=4").refused(410, "gone");
    assertThat(v2.get("/items/k/value?at=9").bytes()).isEqualTo(Noise.of(2, 100_000));

    section.set("history", Map.of("keep", "PT0.3S")).is(200);
    Together.until("it has aged", () -> figure(section, "historyBytes") == 0);
    assertThat(figure(section, "oldestRevision")).isEqualTo(section.revision());
    assertThat(v2.get("/items/k/history").total()).isOne();
  }

  @Test
  default void aDropTakesHistoryAndSnapshotsAlong() {
    TestSection section = keeping(section()).with("k", "a");
    section.v2().put("/snapshots/s", null).is(201);
    assertThat(section.value("a?at=s").value()).isEqualTo("k");
    section.v2().delete("?force=true").is(204);
    section.with("other", "a");
    section.value("a?at=s").refused(410, "gone");
    section.value("a?at=2").refused(410, "gone");
    section.v2().get("/items/k/history").refused(404, "not-found");
    assertThat(section.v2().get("/snapshots").total()).isZero();
  }
}
