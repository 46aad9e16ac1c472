package io.multikey.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import io.multikey.testing.Client;
import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The current build opens what each release stored on each engine. */
@ParameterizedClass
@MethodSource("fixtures")
class ReleasedDataIT {
  private static final String LAYERED = "/values/env=prod,region=eu?match=specific";

  private static Storage storage;
  private static Service service;
  private static List<JsonNode> answers;
  private static List<String> differences;

  @Parameter(0)
  Release release;

  @Parameter(1)
  String engine;

  static Stream<Arguments> fixtures() {
    return Release.all().stream()
        .flatMap(each -> Storage.ENGINES.stream().map(engine -> Arguments.of(each, engine)));
  }

  /** Asks everything here, before any test writes. */
  @BeforeParameterizedClassInvocation
  static void open(Release release, String engine) throws IOException {
    storage = Storage.on(engine);
    storage.load(release);
    // The fixture's feed gets older every day.
    service = storage.service().set("mkstorage.changes.retention=36500d").start();
    answers = release.records(engine + "/answers.jsonl");
    differences =
        answers.stream()
            .flatMap(
                then -> {
                  String path = then.get("path").asText();
                  return Answers.differences(path, then, Answers.read(service.client(), path))
                      .stream();
                })
            .toList();
  }

  @AfterParameterizedClassInvocation
  static void close() {
    if (service != null) {
      service.close();
      storage.close();
    }
  }

  private static TestSection section(String name) {
    return new TestSection(service.client(), name);
  }

  private static JsonNode answer(String path) {
    return answers.stream()
        .filter(each -> each.get("path").asText().equals("/v2/sections/" + path))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void everyAnswerIsWhatTheReleaseGave() {
    assertThat(answers).hasSizeGreaterThan(50);
    assertThat(differences).isEmpty();
  }

  @Test
  void itTakesWritesAndItsRulesStillHold() {
    TestSection shop = section("shop");
    JsonNode before = answer("shop").get("body");
    shop.with("fresh", "oak", "sapling");
    shop.v2().patch("/items/binary", Client.json("{'addTags':['kept']}")).is(200);
    shop.v2().delete("/items/json").is(204);
    assertThat(shop.value("plant,sapling").value()).isEqualTo("fresh");
    assertThat(shop.item("binary").get("valueBase64").asText()).isEqualTo("AP+AgcMoDQoA");
    assertThat(shop.v2().get("").ok().get("items")).isEqualTo(before.get("items"));
    assertThat(shop.v2().get("/changes?since=" + before.get("revision")).each("changes", "op"))
        .containsExactly("put", "put", "delete");
    shop.v2().delete("/items/tea").refused(409, "pinned");
    section("lower").put("twin", "MIXED", "case").refused(409, "guarded");
    assertThat(section("dropped").put("again", "a").ok().get("revision").asLong())
        .isEqualTo(answer("dropped/changes").at("/body/revision").asLong() + 1);
  }

  @Test
  void everyExportRestores() {
    assertThat(release.file("exports").toFile().list())
        .isNotEmpty()
        .allSatisfy(
            file -> {
              String export = release.text("exports/" + file);
              Client copy = TestSection.fresh(service.client()).v2();
              copy.post("/import", export).is(200);
              assertThat(
                      file.endsWith(".csv")
                          ? Answers.differences(
                              file,
                              Answers.csv(export),
                              Answers.csv(copy.get("/export?format=csv").value()))
                          : Answers.differences(
                              file, contents(export), contents(copy.get("/export").value())))
                  .isEmpty();
            });
  }

  /** Without the first line, which names the section. */
  private static JsonNode contents(String export) {
    ArrayNode lines = Answers.jsonLines(export);
    lines.remove(0);
    return lines;
  }

  /** Both layers came in one revision. */
  @Test
  void anOldEtagGivesNoWrong304AndOverwritesNoOtherItem() {
    TestSection config = section("config");
    String etag = answer("config" + LAYERED).get("etag").asText();
    config.v2().delete("/values/env=prod,region=eu").is(204);
    assertThat(config.v2().with("If-None-Match", etag).get(LAYERED).value()).isEqualTo("pool=32");
    config.v1().with("If-Match", etag).post("env=prod", "overwritten").is(412);
    assertThat(config.value("env=prod").value()).isEqualTo("pool=32");
  }

  @Test
  void noChangeInTheOldFeedShowsAnothersValue() {
    List<String> values =
        section("feed")
            .v2()
            .get("/changes?include=value")
            .ok()
            .get("changes")
            .valueStream()
            .filter(change -> change.at("/item/key").asText().equals("twice"))
            .map(change -> change.at("/item/value").asText())
            .toList();
    assertThat(values).hasSize(2).endsWith("new").first().isIn("", "old");
  }
}
