package io.multikey.kit;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.Seeds;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Merged documents, precedence and coverage. */
public interface LayerContract extends Contract {
  /** Stores a layer under these tags, which are also its key. */
  private static Answered layer(TestSection section, String tags, String document) {
    return section
        .v2()
        .put("/items/" + (tags.isEmpty() ? "base" : tags), Map.of("tags", tags, "value", document));
  }

  private static Answered merged(TestSection section, String contextAndQuery) {
    return section.v2().get("/merged/" + contextAndQuery);
  }

  @Test
  default void layersOfEveryFormatMergeAndExplainThemselves() {
    TestSection section = HistoryContract.keeping(section());
    merged(section, "env=prod").refused(404, "not-found");
    layer(section, "", "db:\n  pool: 4\n  host: localhost\ndebug: true\n").ok();
    layer(section, "env=prod", "db.pool=32").ok();
    layer(section, "env=prod,region=eu", "{\"debug\": null, \"zone\": 1.10}").ok();
    layer(section, "env=dev", "not a document").ok();
    String context = "region=eu,env=prod,host=a";
    for (int twice = 0; twice < 2; twice++) {
      assertThat(merged(section, context).value())
          .isEqualTo("{\"db\":{\"host\":\"localhost\",\"pool\":\"32\"},\"zone\":1.10}");
    }
    assertThat(merged(section, context + "?format=env").value())
        .isEqualTo("DB_HOST='localhost'\nDB_POOL='32'\nZONE='1.10'\n");
    assertThat(merged(section, context + "?format=properties").value())
        .startsWith("db.host=localhost\n");
    assertThat(merged(section, context + "?format=yaml").value())
        .startsWith("db:\n  host: localhost\n");
    assertThat(merged(section, context + "?at=2").ok().at("/db/pool").asInt()).isEqualTo(4);
    JsonNode explained = merged(section, context + "?explain=true").ok();
    assertThat(Client.each(explained.get("layers"), "key"))
        .containsExactly("base", "env=prod", "env=prod,region=eu");
    assertThat(explained.get("origins").get("/db/pool"))
        .isEqualTo(Client.json("{'key':'env=prod','overrides':['base']}"));

    JsonNode problem = merged(section, "env=dev").refused(409, "not-mergeable");
    assertThat(client().get(problem.at("/candidates/0/url").asText()).value())
        .isEqualTo("not a document");
    section.link("host=a", "implies", "env=prod").is(201);
    assertThat(merged(section, "host=a").ok().at("/db/pool").asText()).isEqualTo("32");

    layer(section, "", "db.pool=1").ok();
    section.v2().delete("/items/base/history?force=true").is(200);
    merged(section, context + "?at=2").refused(410, "gone");
  }

  @Test
  default void aDocumentOfAProfileAppliesUnderItInTheSectionsCase() {
    TestSection section = section();
    layer(section, "", "a: 1\n---\nspring.config.activate.on-profile: Prod\na: 2").ok();
    assertThat(merged(section, "profile=Prod").ok().get("a").asInt()).isEqualTo(2);
    assertThat(merged(section, "profile=prod").ok().get("a").asInt()).isOne();
    section.set("case", "lower").is(200);
    assertThat(merged(section, "profile=prod").ok().get("a").asInt()).isEqualTo(2);
  }

  @Test
  default void aTrueConflictIsNeverSettledByAccident() {
    TestSection section = section();
    layer(section, "env=prod", "pool: 32\nport: 80").ok();
    layer(section, "region=eu", "port=80\nzone=a").ok();
    String context = "env=prod,region=eu,host=a";
    merged(section, context).is(200);
    layer(section, "region=eu", "pool: 8").ok();
    layer(section, "env=prod,host=a", "pool: 16").ok();
    JsonNode problem = merged(section, context).refused(409, "ambiguous");
    assertThat(problem.get("path").asText()).isEqualTo("/pool");
    assertThat(Client.each(problem.get("candidates"), "key"))
        .containsExactly("env=prod", "region=eu");
    layer(section, context, "pool: 64").ok();
    assertThat(merged(section, context).ok().get("pool").asInt()).isEqualTo(64);

    section.value("env=prod,region=eu?match=specific").refused(409, "ambiguous");
    section.set("precedence", List.of("env", "region")).is(200);
    assertThat(merged(section, "env=prod,region=eu").ok().get("pool").asInt()).isEqualTo(8);
    assertThat(section.value("env=prod,region=eu?match=specific").value()).isEqualTo("pool: 8");
    layer(section, "region=us", "pool: 9").ok();
    assertThat(merged(section, "region=eu,region=us").ok().get("pool").asInt()).isEqualTo(9);
    assertThat(merged(section, "region=us,region=eu").ok().get("pool").asInt()).isEqualTo(8);
  }

  @Test
  default void aWatchWakesOnlyWhenTheDocumentChanges() {
    TestSection section = section();
    CompletableFuture<Answered> first =
        section
            .v2()
            .with("If-None-Match", merged(section, "a").is(404).header("ETag"))
            .getLater("/merged/a?wait=60");
    layer(section, "b", "x: 1").ok();
    Together.pause(150);
    layer(section, "a", "x: 1\ny: 2").ok();
    Client knowing = section.v2().with("If-None-Match", first.join().is(200).header("ETag"));
    CompletableFuture<Answered> second = knowing.getLater("/merged/a?wait=60");
    layer(section, "", "x: 5").ok();
    layer(section, "a", "{\"y\": 2, \"x\": 1}").ok();
    knowing.get("/merged/a").is(304);
    Together.pause(150);
    layer(section, "a", "y: 2").ok();
    assertThat(second.join().ok().get("x").asInt()).isEqualTo(5);
  }

  @Test
  default void aSectionOfDocumentsTakesNothingElseOnAnyRoute() {
    TestSection section = section().with("prose", "a");
    assertThat(
            section
                .set("documents", true)
                .refused(409, "setting-conflict")
                .at("/items/0/key")
                .asText())
        .isEqualTo("prose");
    section.v2().delete("/items/prose").is(204);
    section.set("documents", true).is(200);
    JsonNode problem = layer(section, "a", "x: 1\ny: [\n").refused(400, "syntax");
    assertThat(List.of(problem.get("line").asInt(), problem.get("column").asInt()))
        .containsExactly(3, 1);
    section.v1().post("a", "{").refused(400, "syntax");
    section.v2().put("/values/a", new byte[300_000]).refused(400, "syntax");
    assertThat(
            section
                .v2()
                .post("/import", "key,value\ngood,x=1\nbad,words\n")
                .is(207)
                .json()
                .get("failed")
                .asInt())
        .isOne();
    section.v2().patch("/items/good", Map.of("tags", "retagged")).is(200);
  }

  @Test
  default void theOrderOfWritesPlaysNoPartAndEveryCellIsItsLookup() {
    List<String> tags = List.of("os=a", "os=b", "arch=x", "arch=y", "arch=z", "stable");
    Seeds.each(
        2,
        random -> {
          List<String> puts = new ArrayList<>();
          for (int i = 0; i < 12; i++) {
            String own =
                tags.stream()
                    .filter(tag -> random.nextInt(4) == 0)
                    .collect(Collectors.joining(" "));
            puts.add(
                "{'op':'put','key':'k%d','tags':'%s %s','value':'v%d: %d'}"
                    .formatted(
                        i,
                        own,
                        i < tags.size() ? tags.get(i) : i % 2 == 0 ? "version=1." + i % 4 : "os=a",
                        random.nextInt(2),
                        random.nextInt(2)));
          }
          List<TestSection> twins = List.of(section(), section());
          List<String> precedence = random.nextBoolean() ? List.of() : List.of("arch");
          for (TestSection section : twins) {
            Collections.shuffle(puts, random);
            section.set("precedence", precedence).is(200);
            section.batch(puts.toArray(String[]::new)).is(200);
          }
          for (String match :
              List.of("unique", "exact", "best", "specific", "latest", "newest", "merged")) {
            JsonNode grid =
                twins.get(0).v2().get("/coverage?over=os,arch&with=stable&match=" + match).ok();
            assertThat(grid.get("cells")).hasSize(6);
            assertThat(grid.get("missing").asLong())
                .isEqualTo(
                    Client.each(grid.get("cells"), "outcome").stream()
                        .filter("missing"::equals)
                        .count());
            for (JsonNode cell : grid.get("cells")) {
              String address = String.join(",", Client.texts(cell.get("address")));
              Answered lookup =
                  match.equals("merged")
                      ? merged(twins.get(0), address)
                      : twins.get(0).value(address + "?match=" + match);
              lookup.is(
                  Map.of("found", 200, "missing", 404, "ambiguous", 409)
                      .get(cell.get("outcome").asText()));
              if (match.equals("merged")) {
                assertThat(merged(twins.get(1), address).header("ETag"))
                    .isEqualTo(lookup.header("ETag"));
              } else if (lookup.status() == 200) {
                assertThat(lookup.header("Content-Location"))
                    .endsWith("/" + cell.get("key").asText());
              }
            }
          }
        });
  }

  @Test
  default void aCoverageListsTheCellsThatAreAskedForWithinItsLimit() {
    TestSection section = section().with("a", "os=a", "arch=x").with("b", "os=b", "arch=y");
    JsonNode grid = section.v2().get("/coverage?over=os,arch&outcome=missing").ok();
    assertThat(grid.get("total").asInt()).isEqualTo(4);
    assertThat(grid.get("cells").findValues("address").toString())
        .isEqualTo("[[\"os=a\",\"arch=y\"], [\"os=b\",\"arch=x\"]]");
    assertThat(section.v2().get("/coverage?over=os,arhc").ok().get("unusedDimensions").toString())
        .contains("arhc");
    section.v2().get("/coverage").refused(400, "bad-request");
    section
        .batch(
            IntStream.range(0, 101)
                .mapToObj(i -> "{'op':'put','key':'n%d','tags':'m=%d n=%d'}".formatted(i, i, i))
                .toArray(String[]::new))
        .is(200);
    section.v2().get("/coverage?over=m,n").refused(400, "limit-exceeded");
  }
}
