package io.multikey.kit;

import static io.multikey.testing.Client.each;
import static io.multikey.testing.Client.json;
import static io.multikey.testing.Client.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.testing.Answered;
import io.multikey.testing.TestSection;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The kinds of match, and what a failed lookup says. */
public interface AddressContract extends Contract {
  @Test
  default void bestGivesTheItemWithMostTagsInTheNearestOrder() {
    TestSection section =
        section().with("page1", "foo", "bar", "baz").with("page2", "foo", "qux", "quux");
    assertThat(section.value("qux,foo,wah?match=best").value()).isEqualTo("page2");
    Answered ranking = section.v2().get("/matches/qux,foo,wah");
    assertThat(ranking.each("items", "matched")).containsExactly("2", "1");
    assertThat(ranking.each("items", "distance")).containsExactly("2", "1");
    section.value("wah?match=best").refused(404, "not-found");
  }

  @Test
  default void aRankingLeavesOutOtherValuesOfADimension() {
    TestSection section =
        section()
            .with("amd", "app", "v2", "arch=amd64")
            .with("any", "app")
            .with("both", "arch=amd64", "arch=arm64");
    assertThat(section.v2().get("/matches/app,v2,arch=arm64").keys())
        .containsExactly("any", "both");
  }

  @Test
  default void specificGivesTheMostSpecificLayer() {
    TestSection section =
        section().with("default").with("prod", "env=prod").with("eu", "env=prod", "region=eu");
    assertThat(section.value("env=prod,region=eu,host=a?match=specific").value()).isEqualTo("eu");
    assertThat(section.value("env=prod,region=us?match=specific").value()).isEqualTo("prod");
    assertThat(section.value("env=dev?match=specific").value()).isEqualTo("default");
    section.with("host", "host=a");
    JsonNode clash =
        section.value("env=prod,region=eu,host=a?match=specific").refused(409, "ambiguous");
    assertThat(each(clash.get("candidates"), "key")).containsExactly("eu", "host");
  }

  @Test
  default void specificHoldsAmongManyFits() {
    TestSection section = section();
    List<String> all = IntStream.range(0, 40).mapToObj(i -> "t" + i).toList();
    all.forEach(tag -> section.with(tag, tag));
    section.value(String.join(",", all) + "?match=specific").refused(409, "ambiguous");
    section.with("all", all.toArray(String[]::new));
    assertThat(section.value(String.join(",", all) + ",more?match=specific").value())
        .isEqualTo("all");
  }

  @Test
  default void putAndDeleteTouchOnlyTheItemWithExactlyTheseTags() {
    TestSection section = section().with("wide", "a", "b");
    section.value("a?match=exact").is(404);
    section.v2().delete("/values/a").refused(404, "not-found");
    String location = section.v2().put("/values/a", "one").is(201).header("Location");
    section.v2().put("/values/a", "two").is(200);
    assertThat(client().get(location + "/value").value()).isEqualTo("two");
    section.v2().delete("/values/a").is(204);
    assertThat(section.value("a").value()).isEqualTo("wide");
  }

  @Test
  default void twinsAreAConflictForEveryExactRoute() {
    TestSection section = section().with("x/1", "a").with("x/2", "a");
    for (Answered answer :
        List.of(
            section.value("a"),
            section.value("a?match=exact"),
            section.v2().put("/values/a", "v"),
            section.v2().delete("/values/a"))) {
      assertThat(each(answer.refused(409, "ambiguous").get("candidates"), "url"))
          .allMatch(url -> url.matches(".*/items/x%2F[12]/value"));
    }
    section.batch("{'op':'delete','address':'a'}").refused(409, "ambiguous");
  }

  @Test
  default void aConflictSaysHowToTellTheMatchesApart() {
    TestSection section = section();
    IntStream.range(0, 12)
        .forEach(i -> section.with("k" + i, "build", i % 2 == 0 ? "linux" : "mac os, x", "n" + i));
    JsonNode problem = section.value("build").refused(409, "ambiguous");
    assertThat(problem.get("total").asInt()).isEqualTo(12);
    assertThat(texts(problem.get("splitBy")))
        .startsWith("linux", "mac os, x")
        .doesNotContain("build");
    assertThat(problem.get("candidates")).hasSize(10);
    assertThat(problem.at("/candidates/3/url").asText()).endsWith("/values/build,n3");
  }

  @Test
  default void aMissSaysWhatIsUnknownAndWhatWouldMatch() {
    TestSection section =
        section().with("1", "linux", "amd64", "prod").with("2", "windows", "arm64");
    JsonNode typo = section.value("linxu,amd64").refused(404, "not-found");
    assertThat(typo.get("unknownTags")).isEqualTo(json("['linxu']"));
    assertThat(typo.get("didYouMean")).isEqualTo(json("{'linxu':['linux']}"));
    JsonNode mixed = section.value("linux,arm64,prod").refused(404, "not-found");
    assertThat(mixed.get("unknownTags")).isEmpty();
    assertThat(mixed.at("/suggestions/0/total").asInt()).isEqualTo(1);
    assertThat(mixed.at("/suggestions/0/url").asText()).endsWith("/values/linux,prod");
  }

  @Test
  default void aValueComesWithValidatorsAndInRanges() {
    TestSection section = section().with("0123456789", "digits");
    Answered whole = section.value("digits").is(200);

    assertThat(whole.header("Content-Location")).endsWith("/items/0123456789");
    section
        .v2()
        .with("If-None-Match", "\"x\", W/" + whole.header("ETag"))
        .get("/values/digits")
        .is(304);
    Map.of("2-4", "234", "7-", "789", "-2", "89", "8-99", "89")
        .forEach(
            (range, part) ->
                assertThat(
                        section
                            .v2()
                            .with("Range", "bytes=" + range)
                            .get("/values/digits")
                            .is(206)
                            .text())
                    .isEqualTo(part));
    assertThat(
            section
                .v2()
                .with("Range", "bytes=10-")
                .get("/values/digits")
                .is(416)
                .header("Content-Range"))
        .isEqualTo("bytes */10");
    section
        .v2()
        .with("Range", "bytes=0-1")
        .with("If-Range", "\"old\"")
        .get("/values/digits")
        .is(200);
  }

  @Test
  default void addressesAreMinimalAndTheWorkIsCapped() {
    TestSection section =
        section().with("abc", "a", "b", "c").with("ade", "a", "d", "e").with("cde", "c", "d", "e");
    assertThat(section.v2().get("/items/abc/addresses").ok())
        .isEqualTo(json("{'addresses':[['b'],['a','c']],'complete':true}"));

    // Each rival lacks one pair, so an address takes one tag of each pair: 2^12 of them.
    List<String> all = IntStream.range(0, 24).mapToObj(i -> "p" + i).toList();
    section.with("hard", all.toArray(String[]::new));
    IntStream.range(0, 12)
        .forEach(
            pair ->
                section.with(
                    "rival" + pair,
                    all.stream()
                        .filter(tag -> all.indexOf(tag) / 2 != pair)
                        .toArray(String[]::new)));
    JsonNode capped = section.v2().get("/items/hard/addresses").ok();
    assertThat(capped.get("complete").asBoolean()).isFalse();
    assertThat(capped.get("addresses")).isNotEmpty().allMatch(address -> address.size() == 12);
  }
}
