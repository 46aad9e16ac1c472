package io.multikey.kit;

import static io.multikey.testing.Client.encode;
import static io.multikey.testing.Client.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.testing.Client;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Search, paging and tag statistics. */
public interface SearchContract extends Contract {
  @Test
  default void orCountsAnItemOnceAndNotMayStandAlone() {
    assertThat(section().with("ab", "a", "b").with("a", "a").search("a OR b").keys())
        .containsExactly("ab", "a");
    TestSection section = section().with("a", "a").with("b", "b");
    assertThat(section.search("NOT a").keys()).containsExactly("b");
    assertThat(section.search("NOT unseen").keys()).containsExactly("a", "b");
  }

  @Test
  default void everyStorableTagCanBeAddressedAndSearched() {
    TestSection section = section();
    List<String> tags =
        List.of(
            "a:b",
            "two words",
            "f(x)",
            "OR",
            "-x",
            "a*",
            "5\"",
            "\"q\"",
            "a,b",
            "a",
            "A",
            "NULL",
            "%",
            "_",
            "\\",
            "{x}",
            "'; DROP TABLE item; --",
            "\uD83C\uDF75",
            "\uFFFD");
    tags.forEach(tag -> section.with(tag, tag));
    for (String tag : tags) {
      assertThat(section.value(Client.address(List.of(tag))).value()).isEqualTo(tag);
      assertThat(section.search(Client.quoted(tag)).keys()).containsExactly(tag);
    }
    assertThat(section.search("%* OR _*").keys()).containsExactly("%", "_");
    assertThat(section.counts("sort=name&limit=4"))
        .endsWith("\uFFFD:1", "\uD83C\uDF75:1")
        .hasSameSizeAs(tags);
  }

  @Test
  default void dimensionsCompareAsNumbersOrAsText() {
    TestSection section =
        section()
            .with("9", "n=9")
            .with("10", "n=10.0")
            .with("neg", "n=-.5")
            .with("word", "n=nine")
            .with("other", "nn=99");
    assertThat(section.search("n>9").keys()).containsExactly("10");
    assertThat(section.search("n <= 10").keys()).containsExactly("9", "10", "neg");
    assertThat(section.search("n>=9a").keys()).containsExactly("word");
    assertThat(section.search("n=*").total()).isEqualTo(4);
    assertThat(client().raw("GET /v2/sections/" + section.name() + "/items?q=n<0"))
        .contains("\"total\":1");
  }

  @Test
  default void aSyntaxErrorHasItsPosition() {
    Map.of("a (b", 3, "a OR", 5, "a,", 3, "a \"b", 3, "a )", 3)
        .forEach(
            (query, position) ->
                assertThat(section().search(query).refused(400, "syntax").get("position").asInt())
                    .isEqualTo(position));
  }

  @Test
  default void filtersNarrowASearch() {
    TestSection section = section();
    String first =
        section
            .v2()
            .put(
                "/items/film",
                json(
                    "{'tags':'a','name':'\u00dcber 100%','type':'video','contentType':'Video/MP4;"
                        + " x=1'}"))
            .ok()
            .get("updatedAt")
            .asText();
    Together.pause(5);
    section.with("plain", "a");
    Map.of(
            "type=video",
            "film",
            "name=" + encode("\u00fcBER 1"),
            "film",
            "name=%25",
            "film",
            "contentType=video/mp4",
            "film",
            "updatedAfter=" + first,
            "plain",
            "updatedBefore=" + Instant.parse(first).plusMillis(1),
            "film")
        .forEach(
            (filter, key) ->
                assertThat(section.v2().get("/items?q=a&" + filter).keys())
                    .as(filter)
                    .containsExactly(key));
    assertThat(section.v2().get("/items?updatedBefore=" + first).total()).isZero();
    assertThat(section.v2().get("/types").ok().get("types"))
        .isEqualTo(json("[{'name':'video','count':1}]"));
  }

  @Test
  default void itemsWithOneTimestampArePagedOnceEach() {
    TestSection section = section();
    List<String> keys = IntStream.range(0, 25).mapToObj(i -> "k" + i).toList();
    section
        .batch(keys.stream().map(key -> "{'op':'put','key':'" + key + "'}").toArray(String[]::new))
        .is(200);
    assertThat(Client.each(section.v2().all("/items?limit=10", "items"), "key")).isEqualTo(keys);

    String next = section.v2().get("/items?limit=10&sort=newest").ok().get("next").asText();
    section.v2().delete("/items/k15").is(204);
    section.v2().delete("/items/k20").is(204);
    section.with("new");
    assertThat(section.v2().get("/items?limit=2&sort=newest&cursor=" + next).keys())
        .containsExactly("k14", "k13");
    section.v2().get("/items?cursor=" + next).refused(400, "bad-request");
  }

  @Test
  default void aPageOfLargeValuesEndsEarlyAndGoesOn() {
    TestSection section = section();
    IntStream.range(0, 3).forEach(i -> section.v1().post("n" + i, "x".repeat(3 << 20)).is(200));
    assertThat(section.v2().get("/items?include=value").keys()).hasSize(2);
    assertThat(section.v2().all("/items?include=value", "items")).hasSize(3);
  }

  @Test
  default void deleteByQueryMustBeExplicit() {
    TestSection section = section().with("1", "a").with("2", "a", "b").with("3", "b");
    Stream.of(
            "q=a",
            "force=true",
            "q=&force=true",
            "q=%20&force=true",
            "q=a&type=&force=true",
            "q=a,&force=true",
            "q=a&limit=1&force=true",
            "q=a&cursor=x&force=true")
        .forEach(query -> section.v2().delete("/items?" + query).is(400));
    assertThat(section.v2().delete("/items?q=a&force=true").ok()).isEqualTo(json("{'deleted':2}"));
    assertThat(section.counts("")).containsExactly("b:1");
  }

  @Test
  default void writesToMoreItemsThanFitInMemoryAtOnceAreStillAtomic() {
    TestSection section = section();
    section
        .v2()
        .post(
            "/import",
            "key,tags\n"
                + IntStream.range(0, 12_000)
                    .mapToObj(i -> i + ",old n" + i % 7 + "\n")
                    .collect(Collectors.joining()))
        .is(200);
    section.with("last", "old", "pinned").v2().put("/pins/pinned", null).is(201);
    section.v2().delete("/items?q=old&force=true").refused(409, "pinned");
    long revision = section.revision();
    assertThat(
            section.v2().post("/tags/old/rename", json("{'to':'new'}")).ok().get("items").asInt())
        .isEqualTo(12_001);
    assertThat(section.v2().delete("/items?q=new+-pinned&force=true").ok().get("deleted").asInt())
        .isEqualTo(12_000);
    assertThat(section.revision()).isEqualTo(revision + 2);
    assertThat(section.counts("")).containsExactly("new:1", "pinned:1");
    assertThat(
            section
                .v2()
                .get("/changes?since=" + (revision + 1) + ".11999&limit=2")
                .each("changes", "last"))
        .containsExactly("true", "false");
  }

  @Test
  default void aTagLeavesWithItsLastItem() {
    TestSection section = section().with("1", "solo", "both").with("2", "both");
    section.v2().delete("/items/1").is(204);
    assertThat(section.counts("")).containsExactly("both:1");
    assertThat(section.counts("prefix=so")).isEmpty();
    section.v2().get("/tags/solo").is(404);
    assertThat(section.v2().get("").ok().get("tags").asInt()).isEqualTo(1);
  }

  @Test
  default void cloudWeightsSpanAllTagsAndNotOnePage() {
    TestSection section = section();
    assertThat(section.counts("")).isEmpty();
    assertThat(section.with("0", "a", "b", "c", "d").v2().get("/tags").each("tags", "weight"))
        .containsOnly("1");
    IntStream.range(1, 9)
        .forEach(
            i ->
                section.with(
                    "" + i,
                    i < 3
                        ? new String[] {"a", "b", "c"}
                        : i < 5 ? new String[] {"a", "b"} : new String[] {"a"}));
    assertThat(section.counts("minCount=2")).containsExactly("a:9", "b:5", "c:3");
    assertThat(section.v2().get("/tags?distribution=linear").each("tags", "weight"))
        .containsExactly("4", "2", "1", "1");
    assertThat(section.v2().get("/tags").each("tags", "weight"))
        .containsExactly("4", "3", "2", "1");
    assertThat(section.v2().get("/tags?limit=2&steps=8&distribution=linear").each("tags", "weight"))
        .containsExactly("8", "4");
  }

  @Test
  default void renamingOntoAnExistingTagMerges() {
    TestSection section =
        section().with("1", "pic", "x").with("2", "photo", "y").with("3", "pic", "z", "photo");
    section.v2().post("/tags/pic/rename", json("{'to':'photo'}")).is(200);
    assertThat(section.counts("prefix=p")).containsExactly("photo:3");
    assertThat(section.tagsOf("3")).containsExactly("photo", "z");
    section.v2().delete("/tags/photo").is(200);
    assertThat(section.search("").total()).isEqualTo(3);
    section.v2().post("/tags/photo/rename", json("{'to':'x'}")).is(404);
  }

  @Test
  default void relatedItemsMayBeInAnotherSection() {
    TestSection section =
        section().with("k", "a", "b", "c").with("one", "c").with("two", "b", "a").with("none", "z");
    assertThat(section.v2().get("/items/k/related").each("items", "shared"))
        .containsExactly("2", "1");
    assertThat(section.v2().get("/items/k/related?q=-b").keys()).containsExactly("one");
    assertThat(section.v2().get("/items/k/related?in=" + section().with("k", "a").name()).keys())
        .containsExactly("k");
  }

  @Test
  default void freeTextIsReadWhereverTagsAreTyped() {
    JsonNode read = client().get("/v2/tag-input?text=" + encode("apple, ice cream")).ok();
    assertThat(read.get("tags")).isEqualTo(json("['apple','ice cream']"));
    assertThat(client().get("/v2/tag-input?split=any&text=a;b,c+d").ok().get("text").asText())
        .isEqualTo("a b c d");
    assertThat(section().v2().put("/items/k", Map.of("tags", read.get("text"))).ok().get("tags"))
        .isEqualTo(read.get("tags"));
  }

  @Test
  default void aPrefixFindsBothFormsOfSigmaInALowerCaseSection() {
    TestSection section = section();
    section.set("case", "lower").is(200);
    section.with("1", "ΟΔΟΣ").with("2", "ΟΔΟΣΤΡΩΜΑ").with("3", "ΟΔΟΣ ΑΣΤΥ");

    assertThat(section.counts("sort=name&prefix=" + encode("ΟΔΟΣ")))
        .containsExactly("οδος:1", "οδος αστυ:1", "οδοστρωμα:1");
    assertThat(section.counts("prefix=" + encode("ΟΔΟΣ ΑΣ"))).containsExactly("οδος αστυ:1");
    assertThat(section.search("ΟΔΟΣ*").keys()).containsExactly("1", "2", "3");
    assertThat(section.search("\"ΟΔΟΣ ΑΣ\"*").keys()).containsExactly("3");
  }

  @Test
  default void quotesAfterAnEqualsSignHoldAValueInFreeTextAndAreKeptInAnAddress() {
    TestSection section = section();
    section.v2().put("/items/k", Map.of("tags", "app title=\"Annual report\"")).is(201);
    assertThat(section.tagsOf("k")).containsExactly("app", "title=Annual report");
    section.value(encode("\"title=Annual report\"")).is(200);
    assertThat(section.value(encode("title=\"Annual report\"")).detail(404, "not-found"))
        .contains("quote the whole tag");

    assertThat(
            Client.texts(
                section.v2().put("/values/" + encode("build=\"a, b\""), "v").ok().get("tags")))
        .containsExactly("build=\"a", "b\"");
  }
}
