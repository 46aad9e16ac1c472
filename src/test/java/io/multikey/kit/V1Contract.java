package io.multikey.kit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Client;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The API of multikey-storage. */
public interface V1Contract extends Contract {
  private Client three() {
    Client v1 = section().v1();
    Stream.of("A,B,C", "A,D,E", "C,D,E")
        .forEach(
            address ->
                assertThat(v1.post(address, address.replace(",", "")).value()).isEqualTo("OK"));
    return v1;
  }

  @Test
  default void anySubsetThatSinglesOutAnItemGivesIt() {
    Client v1 = three();
    Stream.of("B", "A,C", "C,B,A")
        .forEach(address -> assertThat(v1.get(address).value()).isEqualTo("ABC"));
    assertThat(v1.get("A").is(409).text()).isEmpty();
    assertThat(v1.get("Z").is(404).text()).isEmpty();
  }

  @Test
  default void headIsGetWithoutTheBody() {
    Client v1 = three();
    assertThat(v1.send("HEAD", "B", null).is(200).header("Content-Length")).isEqualTo("3");
    v1.send("HEAD", "A", null).is(409);
    v1.send("HEAD", "Z", null).is(404);
  }

  @Test
  default void postToASubsetKeepsTheItemsOtherTags() {
    Client v1 = three();
    v1.with("Content-Type", "text/x-new").post("B", "new").is(200);
    assertThat(v1.get("A,C").value()).isEqualTo("new");
    assertThat(v1.get("A,C").header("Content-Type")).isEqualTo("text/x-new");
    v1.post("A", "lost").is(409);
    assertThat(v1.get("A,D").value()).isEqualTo("ADE");
  }

  @Test
  default void deleteTakesOneMatchOrWithForceAll() {
    Client v1 = three();
    v1.delete("Z").is(404);
    v1.delete("Z?force=true").is(404);
    Stream.of("", "?force=false", "?force=0", "?force=no", "?force=off")
        .forEach(query -> v1.delete("D" + query).is(409));
    v1.delete("D?force=maybe").is(400);
    assertThat(v1.delete("D?force=on").value()).isEqualTo("OK");
    v1.get("E").is(404);
    assertThat(v1.delete("A").value()).isEqualTo("OK");
    v1.get("B").is(404);
  }

  @Test
  default void aShadowedItemIsAConflictHereAndReachableOnV2() {
    TestSection section = section();
    section.v1().post("a,b", "short").is(200);
    section.v1().post("a,b,c", "long").is(200);
    section.v1().get("a,b").is(409);
    assertThat(section.value("a,b").value()).isEqualTo("short");
  }

  @Test
  default void blanksAndTrailingCommasAreIgnoredExceptWithForce() {
    Client v1 = three();
    Stream.of("%20A%20,%20C", "B,", "B,,", "B/", "A%2CC", "B,B")
        .forEach(address -> assertThat(v1.get(address).value()).isEqualTo("ABC"));
    Stream.of("A,,C", ",B", ",", "%20").forEach(address -> v1.get(address).is(400));
    v1.delete("A,?force=true").refused(400, "syntax");
    v1.delete("B,").is(200);
  }

  @Test
  default void aSemicolonIsPartOfATag() {
    TestSection section = section().with("plain", "a");
    section.v1().delete("a;b").is(404);
    section.v1().post("a;b", "semi").is(200);
    section.v1().post(";", "alone").is(200);
    assertThat(section.v2().get("/items?q=a;b&include=value").each("items", "value"))
        .containsExactly("semi");
    assertThat(section.v1().get("%3B").value()).isEqualTo("alone");
    section.v1().delete("a;b").is(200);
    assertThat(section.v1().get("a").value()).isEqualTo("plain");
  }

  @Test
  default void aPathIsDecodedExactlyOnce() {
    Client v1 = section().v1();
    List<String> tags =
        List.of(
            "a+b",
            "c",
            "c%2B%2B",
            "c%23",
            "tcp%2Fip",
            "3d",
            "@font-face",
            "%2541",
            "%22x,y%22",
            "...");
    tags.forEach(tag -> v1.post(tag, tag).is(200));
    tags.forEach(tag -> assertThat(v1.get(tag).value()).isEqualTo(tag));
    assertThat(v1.get("a%2Bb").value()).isEqualTo("a+b");
    Stream.of("a%20b", "A", "%41", "x").forEach(tag -> v1.get(tag).is(404));
  }

  @Test
  default void aBrokenPathIsRefusedWithItsCause() {
    TestSection section = section().with("k", "caf\u00e9");
    for (String address : List.of("x%C3", "x%G1", "x%", "%00", "%2E%2E", ".", "a,..")) {
      assertThat(client().raw("GET /v1/" + section.name() + "/" + address))
          .startsWith("HTTP/1.1 400")
          .contains("\"detail\"");
    }
    assertThat(client().raw("DELETE /v2/sections/" + section.name() + "/items/..?force=true"))
        .startsWith("HTTP/1.1 400");
    assertThat(client().raw("GET /v1/" + section.name() + "/caf\u00e9")).startsWith("HTTP/1.1 200");
  }

  @Test
  default void composedAndDecomposedLettersAreOneTagOnEveryRoute() {
    TestSection section = section();
    section.v1().post("caf%C3%A9", "hot").is(200);
    assertThat(section.v1().get("cafe%CC%81").value()).isEqualTo("hot");
    assertThat(section.search("cafe\u0301").total()).isEqualTo(1);
    assertThat(section.counts("prefix=cafe%CC%81")).containsExactly("caf\u00e9:1");
    section.v1().delete("cafe%CC%81").is(200);
    section.v1().get("caf%C3%A9").is(404);
  }

  @Test
  default void theBodyIsNeverParsed() {
    Client v1 = section().v1();
    byte[] body = "a=%zz&b+c%".repeat(2000).getBytes(UTF_8);
    for (String type :
        List.of(
            "application/x-www-form-urlencoded",
            "multipart/form-data; boundary=x",
            "banana",
            "text/plain;charset=no-such",
            "application/json")) {
      v1.with("Content-Type", type).post("body", body).is(200);
      assertThat(v1.get("body").bytes()).isEqualTo(body);
      assertThat(v1.get("body").header("Content-Type")).isEqualTo(type);
    }
  }

  @Test
  default void aValueIsAnyBytesOrNone() {
    Client v1 = section().v1();
    byte[] noise = new byte[3_000_000];
    new Random(1).nextBytes(noise);
    v1.post("noise", noise).is(200);
    v1.post("empty", null).is(200);
    assertThat(v1.get("noise").bytes()).isEqualTo(noise);
    assertThat(v1.get("noise").header("Content-Type")).isEqualTo("application/octet-stream");
    assertThat(v1.get("empty").value()).isEmpty();
  }

  @Test
  default void sectionsDoNotMeetEvenIfTheirNamesDifferOnlyInCase() {
    TestSection lower = section();
    TestSection upper = new TestSection(client(), lower.name().toUpperCase(Locale.ROOT));
    lower.v1().post("a,b", "lower").is(200);
    upper.v1().post("a,b", "upper").is(200);
    upper.v1().delete("a").is(200);
    assertThat(lower.v1().get("a").value()).isEqualTo("lower");
  }

  @Test
  default void aDeletedItemLeavesNoneOfItsTagsBehind() {
    Client v1 = section().v1();
    v1.post("a,b", "old").is(200);
    v1.delete("a").is(200);
    v1.get("b").is(404);
    v1.post("b,c", "new").is(200);
    assertThat(v1.get("b").value()).isEqualTo("new");
  }

  @Test
  default void parallelFirstWritesAllLand() {
    TestSection section = section();
    Together.run(20, n -> section.v1().post("fresh,n" + n, "v").is(200));
    assertThat(section.search("fresh").total()).isEqualTo(20);
    assertThat(section.revision()).isEqualTo(20);
  }

  @Test
  default void parallelFirstWritesToOneAddressMakeOneItem() {
    TestSection section = section();
    Together.run(20, n -> section.v1().post("same,address", "v" + n).is(200));
    assertThat(section.search("").total()).isEqualTo(1);
  }

  @Test
  default void writesHonourConditionsAndDryRuns() {
    Client v1 = three();
    String etag = v1.get("B").header("ETag");
    v1.with("If-None-Match", "*").post("B", "no").is(412);
    v1.with("If-Match", "\"stale\"").delete("B").is(412);
    assertThat(v1.delete("A?force=true&dryRun=true").ok().get("changeCount").asInt()).isEqualTo(2);
    v1.post("B?dryrun=true", "no").refused(400, "bad-request");
    v1.with("If-Match", etag).post("B", "yes").is(200);
    v1.with("If-Match", etag).post("B", "no").is(412);
    assertThat(v1.get("B").value()).isEqualTo("yes");
  }
}
