package io.multikey.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.Noise;
import io.multikey.testing.Service;
import io.multikey.testing.Slow;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import io.multikey.testing.Wire;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Inputs that are within the limits, and together more than a heap of 256 MB. */
@Slow
class MemoryIT {
  private static Service service;

  private final TestSection section = TestSection.fresh(service.client());

  /** The wide section is filled in a larger heap, as an operator who then shrinks it would have. */
  @BeforeAll
  static void start() {
    service = new Service().option("-Xmx1g").start();
    new TestSection(service.client(), "wide").v2().post("/import", wideRows(60_000)).is(200);
    service.kill();
    service.option("-Xmx256m").start();
  }

  @AfterAll
  static void theHeapNeverRanOut() {
    try (Service started = service) {
      started.client().get("/q/health/live").is(200);
      assertThat(started.log()).doesNotContain("OutOfMemoryError", " ERROR ");
    }
  }

  /** Each item has 20 tags of its own. */
  private static String wideRows(int items) {
    return IntStream.range(0, items)
        .mapToObj(
            i ->
                "k"
                    + i
                    + ","
                    + IntStream.range(0, 20)
                        .mapToObj(n -> "t" + i + "-" + n)
                        .collect(Collectors.joining(" ")))
        .collect(Collectors.joining("\n", "key,tags\n", ""));
  }

  private static void assertNamesTheMemory(Answered answer) {
    assertThat(answer.detail(503, "overloaded")).contains("memory", "mkstorage.memory.budget");
    assertThat(answer.header("Retry-After")).isNotNull();
  }

  @Test
  void aSectionWhoseIndexDoesNotFitIsRefusedAndCanBeExportedAndDropped() {
    TestSection wide = new TestSection(service.client(), "wide");
    CompletableFuture<Answered> waiting = section.v2().getLater("/changes?wait=60");
    assertNamesTheMemory(wide.v1().get("t1-1"));
    assertNamesTheMemory(wide.put("more"));
    section.with("other");
    assertThat(waiting.join().each("changes", "key")).containsExactly("other");
    assertThat(wide.contents()).hasSize(60_001);
    wide.v2().delete("?force=true").is(204);
    assertThat(wide.with("anew", "a").search("").keys()).containsExactly("anew");
  }

  @Test
  void anImportThatOutgrowsTheMemoryStopsAndLeavesAUsableSection() {
    Answered stopped = section.v2().post("/import", wideRows(60_000));
    assertNamesTheMemory(stopped);
    assertThat(section.search("").total())
        .isPositive()
        .isEqualTo(stopped.json().at("/progress/imported").asLong());
    section.v2().delete("/items/k1").is(204);
    section.v2().delete("?force=true").is(204);
  }

  @Test
  void theLeastUsedIndexLeavesWhenRoomIsNeeded() {
    String rows = wideRows(10_000);
    List<TestSection> five =
        Stream.generate(() -> TestSection.fresh(service.client())).limit(5).toList();
    five.forEach(each -> each.v2().post("/import", rows).is(200));
    five.forEach(each -> assertThat(each.search("t9999-19").keys()).containsExactly("k9999"));
    assertThat(service.metric("storage_cache_index_bytes"))
        .isLessThan(service.metric("storage_memory_budget_bytes"));
  }

  @Test
  void itemsWithLongDescriptionsAreHandledAPageAtATime() throws IOException {
    String description = "d".repeat(60_000);
    Client v2 = section.v2();
    for (int from = 0; from < 3000; from += 1000) {
      v2.post(
              "/import",
              IntStream.range(from, from + 1000)
                  .mapToObj(i -> "k" + i + ",old," + description)
                  .collect(Collectors.joining("\n", "key,tags,description\n", "")))
          .is(200);
    }
    try (BufferedReader export =
        new BufferedReader(new InputStreamReader(v2.open("/export"), UTF_8))) {
      assertThat(export.lines().filter(line -> line.contains(description)).count()).isEqualTo(3000);
    }
    assertThat(v2.get("/items?limit=1000").keys()).hasSizeBetween(1, 999);
    assertThat(v2.get("/changes?limit=1000&include=value").total()).isBetween(1L, 999L);
    List<Answered> together =
        Together.run(
            9,
            n ->
                n == 0
                    ? v2.post("/tags/old/rename", Map.of("to", "new"))
                    : section.put("small" + n));
    assertThat(together).allMatch(answer -> answer.status() / 100 == 2);
    assertThat(v2.delete("/items?q=new&force=true").ok().get("deleted").asInt()).isEqualTo(3000);
  }

  @Test
  void manyReadsOfALargeValueAreStreamed() {
    section.v2().put("/items/k/value", Noise.of(1, 64 << 20)).is(201);
    List<Long> lengths =
        Together.run(
            10,
            n -> {
              try (InputStream in =
                  section
                      .v2()
                      .open(
                          n < 4
                              ? "/export"
                              : n < 7 ? "/items/k?include=value" : "/items?include=value")) {
                return in.transferTo(OutputStream.nullOutputStream());
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
    assertThat(lengths).allMatch(length -> length > (64L << 20) / 3 * 4);
  }

  @Test
  void jsonThatCanNeverFitIsNotToldToTryAgain() {
    assertThat(
            section
                .v2()
                .put("/items/k", Map.of("value", "x".repeat(30 << 20)))
                .detail(413, "too-large"))
        .contains("mkstorage.memory.budget", "in-memory-value-size");
  }

  @Test
  void aValueAboveTheLimitForJsonIsOnlyPointedTo() {
    section.v2().put("/items/k/value", new byte[(64 << 20) + 1]).is(201);
    assertThat(section.v2().get("/items/k?include=value").detail(413, "too-large"))
        .contains("in-memory-value-size", "/value");
    for (JsonNode item :
        List.of(
            section.v2().get("/items?include=value").ok().at("/items/0"),
            section.v2().get("/changes?include=value").ok().at("/changes/0/item"))) {
      assertThat(item.has("value") || item.has("valueBase64")).isFalse();
      assertThat(item.get("valueUrl").asText()).endsWith("/items/k/value");
    }
    service.client().get("/ui/sections/" + section.name() + "/items/k").is(200);
  }

  @Test
  void uploadsThatHaveGoneSilentKeepNoOtherBodyOut() {
    byte[] part = new byte[40 << 20];
    List<Wire> silent =
        Stream.of("/values/a", "/items/a", "/import", "/values/b", "/items/b")
            .map(
                path ->
                    new Wire(section.v2(), path.equals("/import") ? "POST" : "PUT", path, 60 << 20)
                        .send(part, 0, part.length))
            .toList();
    section.v2().put("/items/json", Map.of("value", "x".repeat(10 << 20))).is(201);
    section.v2().put("/values/raw", part).is(201);
    silent.forEach(Wire::close);
  }

  @Test
  void downloadsThatNobodyReadsLeaveRoomForOtherWork() {
    section.v2().put("/values/a", new byte[16 << 20]).is(201);
    List<Wire> stalled = new ArrayList<>();
    try {
      do {
        stalled.add(new Wire(section.v2(), "GET", "/values/a", -1));
      } while (stalled.get(stalled.size() - 1).head().startsWith("HTTP/1.1 200"));
      assertNamesTheMemory(section.value("a"));
      section.v2().put("/values/b", new byte[5 << 20]).is(201);
      TestSection.fresh(service.client()).v2().post("/import", wideRows(1000)).is(200);
    } finally {
      stalled.forEach(Wire::close);
    }
    Together.until("downloads work again", () -> section.value("a").status() == 200);
  }

  @Test
  void aTagOfCombiningMarksIsRefusedForItsLength() {
    section.put("k", "a" + "\u0301\u0316".repeat(50_000)).refused(400, "limit-exceeded");
  }
}
