package io.multikey.kit;

import static io.multikey.testing.Client.each;
import static io.multikey.testing.Client.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Settings, guards and pins. */
public interface GuardContract extends Contract {
  @Test
  default void inLowerCaseEveryRouteFoldsItsTags() {
    TestSection section = section();
    section.set("case", "lower").is(200);
    section
        .with("lime", "Lime", "lime", "TITLE")
        .with("city", "\u041c\u043e\u0441\u043a\u0432\u0430");
    assertThat(section.tagsOf("lime")).containsExactly("lime", "title");
    assertThat(section.v1().get(Client.encode("\u043c\u043e\u0441\u043a\u0432\u0430")).value())
        .isEqualTo("city");
    assertThat(section.search("LI* TITLE").keys()).containsExactly("lime");
    assertThat(section.with("greek", "\u039f\u03a3\u0391").search("\u039f\u03a3*").keys())
        .containsExactly("greek");
    assertThat(section.counts("with=LIME&prefix=TI")).containsExactly("title:1");
  }

  @Test
  default void aSettingThatStoredDataBreaksIsRefusedWithTheItems() {
    TestSection section = section().with("fine", "ok").with("bad", "Not ok").with("twin", "ok");
    for (Answered answer :
        List.of(
            section.set("case", "lower"),
            section.set("maxTagLength", 3),
            section.set("tagSyntax", "strict"))) {
      assertThat(each(answer.refused(409, "setting-conflict").get("items"), "key"))
          .containsExactly("bad");
    }
    assertThat(
            each(
                section.set("guard", "distinct").refused(409, "setting-conflict").get("items"),
                "key"))
        .containsExactly("fine", "twin");
    section.v2().delete("/items/bad").is(204);
    section.v2().patch("", json("{'maxTagLength':3,'tagSyntax':'strict'}")).is(200);
    assertThat(section.v1().post("long", "v").detail(400, "invalid-tag")).contains("maxTagLength");
    assertThat(section.put("k", "a=b").detail(400, "invalid-tag")).contains("a=b");
  }

  @Test
  default void aGuardNamesTheOtherItemOnEveryRoute() {
    TestSection section = section().with("ab", "a", "b").with("ac", "a", "c");
    section.set("guard", "reachable").is(200);
    Stream.of(
            section.put("inside", "b"),
            section.put("around", "a", "b", "x"),
            section.v2().put("/values/b", "v"),
            section.v1().with("Accept", "application/problem+json").post("a,b,x", "v"),
            section.v2().patch("/items/ac", json("{'addTags':['b']}")))
        .forEach(
            answer ->
                assertThat(answer.refused(409, "guarded").at("/other/key").asText())
                    .isEqualTo("ab"));
    section.v2().delete("/tags/c").refused(409, "guarded");
    section.v2().post("/tags/c/rename", json("{'to':'b'}")).refused(409, "guarded");
    section
        .batch("{'op':'put','key':'abx','tags':'a b x'}", "{'op':'patch','key':'ab','addTags':'y'}")
        .is(200);
  }

  @Test
  default void racingClientsNeverBreakAGuard() {
    for (String guard : List.of("distinct", "reachable")) {
      TestSection section = section();
      section.set("guard", guard).is(200);
      List<Integer> statuses =
          Together.run(
              32,
              n ->
                  section
                      .put(
                          "k" + n,
                          IntStream.rangeClosed(0, guard.equals("distinct") ? 0 : n)
                              .mapToObj(i -> "t" + i)
                              .toArray(String[]::new))
                      .status());
      assertThat(statuses).containsOnly(201, 409).containsOnlyOnce(201);
      assertThat(section.search("").total()).isEqualTo(1);
    }
  }

  @Test
  default void racingClientsNeverBreakAPin() {
    for (int round = 0; round < 3; round++) {
      TestSection section = section().with("first", "release", "v1");
      List<Answered> answers =
          Together.run(
              32,
              n ->
                  n == 0
                      ? section.v2().put("/pins/release", null)
                      : section.put("k" + n, "release", "n" + n));
      long landed = answers.stream().skip(1).filter(answer -> answer.status() == 201).count();
      assertThat(answers.get(0).status()).isEqualTo(landed == 0 ? 201 : 409);
    }
    TestSection pinned = section().with("first", "release", "v1");
    pinned.v2().put("/pins/release", null).is(201);
    Together.run(
        32,
        n ->
            (n % 2 == 0 ? pinned.put("k" + n, "release") : pinned.v2().delete("/items/first"))
                .refused(409, "pinned"));
    assertThat(pinned.v1().get("release").value()).isEqualTo("first");
  }

  @Test
  default void aPinHoldsAgainstEveryKindOfWrite() {
    TestSection section = section().with("db", "db", "prod").with("other", "cache");
    assertThat(section.v2().put("/pins/db", null).is(201).json().get("v1").asBoolean()).isTrue();
    section.v2().put("/pins/db", null).is(200);
    Stream.of(
            section.put("rival", "db", "dev"),
            section.v2().delete("/items/db"),
            section.v2().patch("/items/db", json("{'tags':'prod'}")),
            section.v2().delete("/items?q=prod&force=true"),
            section.v2().delete("/tags/db"),
            section.v2().post("/tags/cache/rename", json("{'to':'db'}")),
            section.link("cache", "implies", "db"))
        .forEach(
            answer ->
                assertThat(answer.refused(409, "pinned").at("/pins/0/key").asText())
                    .isEqualTo("db"));
    section.v1().delete("db").is(409);
    section.v1().post("db", "new value").is(200);
    section.v2().delete("/pins/db").is(204);
    section.v2().delete("/pins/db").is(404);
    section.put("rival", "db", "dev").is(201);
  }

  @Test
  default void aPinThatV1CannotResolveHoldsOnV2Only() {
    TestSection section = section().with("exact", "a").with("wide", "a", "b");
    assertThat(section.v2().put("/pins/a", null).ok().get("v1").asBoolean()).isFalse();
    section.put("wider", "a", "c").is(201);
    section.put("twin", "a").refused(409, "pinned");
    section.v2().put("/pins/zzz", null).refused(404, "not-found");
  }

  @Test
  default void aBatchMovesAPin() {
    TestSection section = section().with("v1", "app", "stable");
    section.v2().put("/pins/stable,app", null).is(201);
    section
        .batch(
            "{'op':'patch','key':'v1','removeTags':'stable'}",
            "{'op':'put','key':'v2','tags':'app stable'}",
            "{'op':'pin','address':'app,stable'}")
        .is(200);
    assertThat(section.v2().get("/pins").each("pins", "key")).containsExactly("v2");
  }

  @Test
  default void aDryRunReportsShadowsAndPinsAndChangesNothing() {
    TestSection section = section().with("small", "a");
    section.v2().put("/pins/a", null).is(201);
    JsonNode forecast = section.v2().put("/values/a,b?dryRun=true", "v").ok();
    assertThat(forecast.get("allowed").asBoolean()).isFalse();
    assertThat(forecast.get("status").asInt()).isEqualTo(409);
    assertThat(each(forecast.get("changes"), "op")).containsExactly("put");
    assertThat(each(forecast.get("shadows"), "key")).containsExactly("small");
    assertThat(each(forecast.get("brokenPins"), "key")).containsExactly("small");
    assertThat(section.revision()).isEqualTo(2);
  }
}
