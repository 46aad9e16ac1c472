package io.multikey.kit;

import static io.multikey.testing.Client.encode;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.Seeds;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Ordered dimensions. */
public interface OrderContract extends Contract {
  /** Each item's key and value are its value of the dimension. */
  private TestSection withValues(String dimension, String... values) {
    TestSection section = section();
    Stream.of(values).forEach(value -> section.with(value, "app", dimension + "=" + value));
    return section;
  }

  @Test
  default void versionsAndDatesCompareAsSuch() {
    TestSection section = withValues("version", "1.2", "1.9", "1.10", "2.0.0", "10.0.0", "nightly");
    assertThat(section.search("version>1.9").keys()).containsExactly("1.10", "2.0.0", "10.0.0");
    assertThat(section.search("version>abc").detail(400, "bad-request")).contains("version order");
    assertThat(
            section
                .v2()
                .delete("/items?force=true&q=" + encode("version<2.0.0"))
                .ok()
                .get("deleted")
                .asInt())
        .isEqualTo(3);
    assertThat(section.search("").keys()).containsExactly("2.0.0", "10.0.0", "nightly");
    assertThat(withValues("ip", "10.0.0.9", "10.0.0.10").search("ip>10.0.0.9").keys())
        .containsExactly("10.0.0.10");

    TestSection dated = withValues("date", "2021-12-31", "2022-12-06", "2022", "2023-01", "soon");
    assertThat(dated.search("date>=2022").keys()).containsExactly("2022-12-06", "2022", "2023-01");
    assertThat(dated.search("date<=2022").keys())
        .containsExactly("2021-12-31", "2022-12-06", "2022");
  }

  @Test
  default void aDeclaredOrderHoldsWritesAndComparisons() {
    TestSection section = withValues("release", "1.9", "1.10", "next");
    Object versions = Map.of("release", Map.of("order", "version"));
    assertThat(
            section
                .set("dimensions", versions)
                .refused(409, "setting-conflict")
                .at("/items/0/key")
                .asText())
        .isEqualTo("next");
    section.v2().delete("/items/next").is(204);
    assertThat(section.search("release>1.5").keys()).containsExactly("1.9");
    long before = section.revision();
    section.set("dimensions", versions).is(200);
    assertThat(section.search("release>1.9").keys()).containsExactly("1.10");
    assertThat(section.put("k", "release=next").detail(400, "invalid-tag"))
        .contains("must be a version");
    assertThat(
            section
                .set("dimensions", Map.of("release", Map.of("order", "size")))
                .detail(400, "bad-request"))
        .contains("number");
    section.set("precedence", List.of("a", "a")).refused(400, "bad-request");
    assertThat(
            section
                .v2()
                .get("/changes?since=" + before)
                .ok()
                .at("/changes/0/settings/dimensions/release/order")
                .asText())
        .isEqualTo("version");
    TestSection copy = section();
    copy.v2().post("/import", section.v2().get("/export").bytes()).is(200);
    assertThat(copy.value("app?match=latest&by=release").value()).isEqualTo("1.10");
  }

  @Test
  default void theLatestIsTheHighestReleaseAndSaysWhyThereIsNone() {
    TestSection section =
        withValues("version", "1.9", "1.10", "2.0.0-rc.1", "1.2").with("bare", "app");
    assertThat(section.value("app?match=latest").value()).isEqualTo("1.10");
    assertThat(section.value("app?match=latest&prerelease=true").value()).isEqualTo("2.0.0-rc.1");
    assertThat(section.value("app?match=latest&q=" + encode("version<1.10")).value())
        .isEqualTo("1.9");
    assertThat(section.value("app?match=newest").value()).isEqualTo("bare");
    assertThat(section.value("version=2.0.0-rc.1?match=latest").detail(404, "not-found"))
        .contains("prerelease=true");
    section.value("app?by=version").refused(400, "bad-request");
    assertThat(withValues("build", "9", "10").value("app?match=latest&by=build").value())
        .isEqualTo("10");

    withValues("build", "9", "10", "nightly")
        .value("app?match=latest&by=build")
        .refused(409, "ambiguous");

    section.with("twin", "app", "version=1.10.0");
    String firstTie = section.value("app?match=latest").header("ETag");
    JsonNode tie = section.value("app?match=latest").refused(409, "ambiguous");
    assertThat(
            Client.each(tie.get("candidates"), "url").stream()
                .map(url -> client().get(url).value()))
        .containsExactly("1.10", "twin");
    section.with("higher", "app", "version=2").with("rival", "app", "version=2.0");
    assertThat(section.value("app?match=latest").is(409).header("ETag"))
        .isNotNull()
        .isNotEqualTo(firstTie);
    section.with("aliased", "app", "three").link("three", "alias-of", "version=3").is(201);
    assertThat(section.value("app?match=latest").value()).isEqualTo("aliased");
    section.with("odd", "app", "version=nightly");
    assertThat(section.value("app?match=latest").detail(409, "ambiguous"))
        .contains("q=-version=nightly");
    assertThat(section.value("app?match=latest&q=-version=nightly").value()).isEqualTo("aliased");
  }

  @Test
  default void aWatchOnTheLatestWakesForAReleaseAndOutlivesItsItem() {
    TestSection section = section().with("other", "other");
    String path = "/values/app?match=latest&wait=60";
    Answered missing = section.value("app?match=latest").is(404);
    CompletableFuture<Answered> first =
        section.v2().with("If-None-Match", missing.header("ETag")).getLater(path);
    section.with("preview", "app", "version=1.0-rc1");
    Together.pause(150);
    section.with("one", "app", "version=1.0");
    assertThat(first.join().value()).isEqualTo("one");
    CompletableFuture<Answered> second =
        section.v2().with("If-None-Match", first.join().header("ETag")).getLater(path);
    section.with("older", "app", "version=0.9");
    Together.pause(150);
    section.with("two", "app", "version=2.0");
    assertThat(second.join().value()).isEqualTo("two");
  }

  /**
   * The versions are 1.0 to 1.29, so their order is that of the numbers here. There are enough for
   * the index to keep summaries.
   */
  @Test
  default void sortingPagingAndTheLatestAgreeWithPlainNumbers() {
    Seeds.each(
        1,
        random -> {
          TestSection section = section();
          Map<Integer, List<Integer>> minors = new TreeMap<>();
          Set<Integer> stable = new HashSet<>();
          for (int round = 0; round < 3; round++) {
            List<String> puts = new ArrayList<>();
            for (int i = 0; i < (round == 0 ? 150 : 40); i++) {
              int item = round == 0 ? i : random.nextInt(150);
              minors.put(item, random.ints(random.nextInt(3), 0, 30 - 8 * round).boxed().toList());
              boolean isStable = random.nextInt(round == 1 ? 2 : 30) == 0;
              stable.remove(item);
              stable.addAll(isStable ? Set.of(item) : Set.of());
              puts.add(
                  "{'op':'put','key':'%d','value':'%d','tags':'app %s %s'}"
                      .formatted(
                          item,
                          item,
                          isStable ? "stable" : "",
                          minors.get(item).stream()
                              .map(minor -> "version=1." + minor + (item % 2 == 0 ? "" : ".0"))
                              .collect(Collectors.joining(" "))));
            }
            section.batch(puts.toArray(String[]::new)).is(200);
            for (int sign : List.of(-1, 1)) {
              assertThat(
                      Client.each(
                          section
                              .v2()
                              .all(
                                  "/items?limit=37&sort=" + (sign < 0 ? "highest" : "lowest"),
                                  "items"),
                          "key"))
                  .isEqualTo(
                      minors.keySet().stream()
                          .sorted(
                              Comparator.comparing(
                                  item ->
                                      minors.get(item).stream()
                                          .map(minor -> sign * minor)
                                          .min(Integer::compare)
                                          .orElse(99)))
                          .map(String::valueOf)
                          .toList());
            }
            for (String query : List.of("", "stable")) {
              List<Integer> among =
                  minors.keySet().stream()
                      .filter(item -> query.isEmpty() || stable.contains(item))
                      .toList();
              int top =
                  among.stream()
                      .flatMap(item -> minors.get(item).stream())
                      .max(Integer::compare)
                      .orElse(-1);
              List<String> expected =
                  among.stream()
                      .filter(item -> minors.get(item).contains(top))
                      .map(String::valueOf)
                      .toList();
              // With an alternative, the tag is not one that a summary could be kept for.
              Answered answer =
                  section.value("app?match=latest" + (query.isEmpty() ? "" : "&q=stable+OR+none"));
              assertThat(
                      answer.status() == 200
                          ? List.of(answer.text())
                          : Client.each(answer.json().path("candidates"), "key"))
                  .isEqualTo(expected.stream().limit(10).toList());
            }
          }
        });
  }
}
