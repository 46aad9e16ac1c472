package io.multikey.kit;

import static io.multikey.kit.HistoryContract.keeping;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.testing.Client;
import io.multikey.testing.Noise;
import io.multikey.testing.TestSection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Rollback, erasure and expiry. */
public interface RollbackContract extends Contract {

  /** All of an export but the times of the last writes. */
  private static List<String> stateOf(TestSection section) {
    return section.contents().stream()
        .map(line -> line.replaceFirst("\"updatedAt\":\"[^\"]*\"", ""))
        .toList();
  }

  private static String rollBack(TestSection section, String parameters) {
    JsonNode counts = section.v2().post("/rollback?" + parameters, null).ok();
    return counts.get("created") + " " + counts.get("updated") + " " + counts.get("deleted");
  }

  @Test
  default void aRollbackOfARollbackGivesTheFirstStateAgain() {
    TestSection section =
        keeping(section()).with("gone", "x").with("changed", "y").with("again", "z");
    Client v2 = section.v2();
    v2.put("/values/large", Noise.of(1, 300_000)).is(201);
    JsonNode link = section.link("x", "implies", "w").ok();
    v2.put("/pins/w", null).is(201);
    long first = section.revision();
    List<String> firstState = stateOf(section);

    v2.delete("/pins/w").is(204);
    v2.delete("/links/" + link.get("id")).is(204);
    v2.delete("/items?force=true&q=x+OR+z+OR+large").is(200);
    v2.put("/items/changed/value", "other").is(200);
    section.with("again", "z2").with("new", "n").set("guard", "distinct").is(200);
    v2.put("/pins/n", null).is(201);
    long second = section.revision();
    List<String> secondState = stateOf(section);

    v2.post("/rollback?at=" + first, null).refused(400, "bad-request");
    v2.post("/rollback?q=&at=" + first, null).refused(400, "bad-request");
    v2.with("If-Match", "\"1-0-s\"").post("/rollback?force=true&at=" + first, null).is(412);
    assertThat(rollBack(section, "force=true&at=" + first)).isEqualTo("2 2 1");
    assertThat(stateOf(section)).isEqualTo(firstState);
    assertThat(rollBack(section, "force=true&at=" + first)).isEqualTo("0 0 0");
    assertThat(section.revision()).isEqualTo(second + 1);
    assertThat(rollBack(section, "force=true&at=" + second)).isEqualTo("1 2 2");
    assertThat(stateOf(section)).isEqualTo(secondState);

    assertThat(rollBack(section, "key=gone&at=" + first)).isEqualTo("1 0 0");
    assertThat(rollBack(section, "q=z2+OR+large&at=" + first)).isEqualTo("1 1 0");
    assertThat(v2.get("/diff?from=" + first).each("differences", "key"))
        .containsExactly("changed", "new");
    section.set("history", Map.of("keep", "P2D")).is(200);
    rollBack(section, "force=true&at=" + first);
    assertThat(v2.get("").ok().at("/settings/history/keep").asText()).isEqualTo("P2D");
  }

  @Test
  default void aRollbackThatBreaksARuleIsRefusedWholeAndItsDryRunSaysSo() {
    for (String code : List.of("pinned", "guarded", "write-once")) {
      TestSection section = keeping(section()).with("k", "a", "all").with("harmless", "h", "all");
      section.v2().delete("/items/harmless").is(204);
      section.v2().put("/items/k", Map.of("tags", "b all", "value", "other")).is(200);
      switch (code) {
        case "pinned" -> section.v2().put("/pins/b", null).is(201);
        case "guarded" ->
            section.with("twin", "a", "more", "all").set("guard", "reachable").is(200);
        default -> section.set("values", "write-once").is(200);
      }
      List<String> before = section.contents();
      String path = "/rollback?at=3&q=b+OR+h";
      JsonNode dry = section.v2().post(path + "&dryRun=true", null).ok();
      assertThat(dry.get("allowed").asBoolean()).isFalse();
      assertThat(dry.at("/refusal/code").asText()).isEqualTo(code);
      section.v2().post(path, null).refused(409, code);
      assertThat(section.contents()).isEqualTo(before);
    }
  }

  @Test
  default void afterAnErasureNoRouteReturnsTheValueOrItsTexts() {
    TestSection section = keeping(section()).with("other", "other");
    Client v2 = section.v2();
    v2.put(
            "/items/k",
            Map.of("tags", "db", "value", "hunter2", "name", "hunter2", "description", "hunter2"))
        .is(201);
    String hash = section.item("k").get("sha256").asText();
    v2.put("/snapshots/s", null).is(201);
    v2.put("/items/k", Map.of("tags", "db", "value", "hunter2".repeat(50_000))).is(200);
    v2.put("/items/k", Map.of("tags", "db", "value", "fresh", "name", "Fresh")).is(200);
    for (int twice = 0; twice < 2; twice++) {
      assertThat(section.value("db?at=s").value()).isEqualTo("hunter2");
    }
    v2.delete("/items/k/history").refused(400, "bad-request");
    assertThat(v2.delete("/items/k/history?dryRun=true").ok().at("/result/erased").asInt())
        .isEqualTo(2);
    assertThat(section.value("db?at=s").value()).isEqualTo("hunter2");

    assertThat(v2.delete("/items/k/history?force=true").ok().get("erased").asInt()).isEqualTo(2);
    for (String read :
        List.of(
            "/values/db?at=s",
            "/values/db?at=4",
            "/items/k?at=3",
            "/items/k/value?at=s",
            "/items?include=value&at=4",
            "/items?name=hunter&at=s",
            "/export?at=s",
            "/export?format=csv&at=s")) {
      v2.get(read).refused(410, "gone");
    }
    v2.post("/rollback?key=k&at=s", null).refused(410, "gone");
    for (String read :
        List.of(
            "/changes?include=value",
            "/items/k/history?include=value",
            "/diff?from=s&include=value",
            "/items?q=db&at=s")) {
      assertThat(v2.get(read).value())
          .contains("\"erased\":true", "\"db\"")
          .doesNotContain("hunter2", hash);
    }
    assertThat(v2.get("/export?q=other&at=s").value()).contains("other");
    assertThat(v2.get("/changes?since=4").value()).contains("Fresh");
    assertThat(section.value("db").value()).isEqualTo("fresh");
    assertThat(HistoryContract.figure(section, "historyBytes")).isLessThan(10_000);
    v2.delete("/items/never/history?force=true").refused(404, "not-found");
  }

  @Test
  default void anItemExpiresInARevisionLikeAnyOther() {
    TestSection section = keeping(section());
    Client v2 = section.v2();
    for (String kept : List.of("replaced", "cleared")) {
      assertThat(v2.put("/items/" + kept + "/value?ttl=1000", "v").ok().has("expiresAt")).isTrue();
    }
    assertThat(v2.patch("/items/cleared", Map.of("tags", "c")).ok().has("expiresAt")).isTrue();
    assertThat(v2.put("/pins/c", null).detail(409, "pinned")).contains("cannot expire");
    assertThat(v2.put("/items/replaced/value", "w").ok().has("expiresAt")).isFalse();
    assertThat(v2.patch("/items/cleared", Client.json("{'expiresAt':null}")).ok().has("expiresAt"))
        .isFalse();
    v2.put("/pins/c", null).is(201);
    v2.put("/values/c?ttl=5", "v").refused(409, "pinned");
    Stream.of("0", "", "1.5", "-1")
        .forEach(ttl -> v2.put("/values/x?ttl=" + ttl, "v").refused(400, "bad-request"));

    section.v1().post("session?ttl=1", "v").is(200);
    long written = section.revision();
    JsonNode change = v2.get("/changes?wait=30&since=" + written).ok().at("/changes/0");
    assertThat(change.get("op").asText()).isEqualTo("delete");
    JsonNode item = v2.get("/items/" + change.get("key").asText() + "?at=" + written).ok();
    assertThat(change.get("at").asText()).isGreaterThanOrEqualTo(item.get("expiresAt").asText());
    assertThat(v2.get("/items").keys()).containsExactly("replaced", "cleared");
    assertThat(rollBack(section, "force=true&at=" + written)).isEqualTo("1 0 0");
    assertThat(section.item(change.get("key").asText()).has("expiresAt")).isFalse();
  }

  @Test
  default void expiryAndTheHistorySettingTravelInExportsButNoOtherColumnDeletesARow() {
    TestSection section = keeping(section());
    section.v2().put("/items/k", Map.of("value", "v", "expiresAt", "2999-01-01T00:00:00Z")).is(201);
    for (String format : List.of("jsonl", "csv")) {
      TestSection copy = keeping(section());
      copy.v2().post("/import", section.v2().get("/export?format=" + format).bytes()).is(200);
      assertThat(copy.contents())
          .isEqualTo(section.contents())
          .anyMatch(line -> line.contains("2999"))
          .anyMatch(line -> line.contains("P1D"));
    }
    JsonNode report =
        section.v2().post("/import", "key,tags,expires_at\ncoupon,shop,2020-01-01\n").ok();
    assertThat(Client.texts(report.get("ignoredColumns"))).containsExactly("expires_at");
    assertThat(section.item("coupon").has("expiresAt")).isFalse();
  }
}
