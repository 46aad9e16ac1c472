package io.multikey.kit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.Noise;
import io.multikey.testing.Seeds;
import io.multikey.testing.TestSection;
import io.multikey.testing.Wire;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Scanner;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Values of any size, their hashes, and what else goes with their bytes. */
public interface ValueContract extends Contract {
  /** Above this size a value is stored and read in another way. */
  int CHUNK = 256 << 10;

  /** Text that has every kind of escape, and whose characters straddle the ends of chunks. */
  static String awkwardText(int repeats) {
    return "=" + "a\"\\\n\u00e9\u20ac\ud83c\udf75\u0001, plain words between them ".repeat(repeats);
  }

  static byte[] valueIn(JsonNode item) {
    return item.has("value")
        ? item.get("value").asText().getBytes(UTF_8)
        : Base64.getDecoder().decode(item.get("valueBase64").asText());
  }

  @Test
  default void aValueOfAnySizeComesBackWithItsHashOnEveryRoute() {
    TestSection section = section();
    long total = 0;
    for (int size : List.of(0, 1, CHUNK - 1, CHUNK, CHUNK + 1, 2 * CHUNK, 7 * CHUNK + 3)) {
      byte[] value = Noise.of(size, size);
      String sha256 = Noise.sha256(value);
      section.v1().post("v1,n" + size, value).is(200);
      section.v2().put("/values/raw,n" + size, value).is(201);
      section
          .v2()
          .post("/items", Map.of("tags", "json n" + size, "valueBase64", value, "sha256", sha256))
          .is(201);
      for (String way : List.of("v1", "raw", "json")) {
        Answered read = section.value(way + ",n" + size).is(200);
        assertThat(Noise.sha256(read.bytes())).isEqualTo(sha256);
        assertThat(read.header("Repr-Digest"))
            .isEqualTo("sha-256=:" + Noise.base64("SHA-256", value) + ":");
        assertThat(Noise.sha256(section.v1().get(way + ",n" + size).bytes())).isEqualTo(sha256);
        total += size;
      }
      assertThat(section.search("n" + size).each("items", "sha256"))
          .containsExactly(sha256, sha256, sha256);
      assertThat(section.v2().send("HEAD", "/values/raw,n" + size, null).header("Content-Length"))
          .isEqualTo("" + size);
    }
    assertThat(section.v2().get("").ok().get("bytes").asLong()).isEqualTo(total);
  }

  @Test
  default void anyRangeOfALargeValueIsRight() {
    Client section = section().v2();
    byte[] value = Noise.of(1, 5 * CHUNK + 7);
    section.put("/items/k/value", value).is(201);
    Seeds.each(
        20,
        random -> {
          int from =
              random.nextInt(5) * CHUNK
                  + random.nextInt(3)
                  + (random.nextBoolean() ? 0 : CHUNK - 2);
          int to =
              Math.min(
                  value.length, from + 1 + random.nextInt(random.nextBoolean() ? 3 : 3 * CHUNK));
          Answered part =
              section.with("Range", "bytes=" + from + "-" + (to - 1)).get("/items/k/value").is(206);
          assertThat(part.header("Content-Range"))
              .isEqualTo("bytes " + from + "-" + (to - 1) + "/" + value.length);
          assertThat(Noise.sha256(part.bytes()))
              .isEqualTo(Noise.sha256(Arrays.copyOfRange(value, from, to)));
        });
    section
        .with("Range", "bytes=" + value.length + "-")
        .get("/items/k/value")
        .refused(416, "range-not-satisfiable");
  }

  @Test
  default void anItemGoesFromSmallToLargeAndBackAndKeepsItsBytesWhenRetagged() {
    TestSection section = section();
    int round = 0;
    for (int size : List.of(5, 2 * CHUNK, 3 * CHUNK, 5, 0, 2 * CHUNK)) {
      byte[] value = Noise.of(++round, size);
      section.v2().put("/items/k/value", value).ok();
      section.v2().patch("/items/k", Map.of("tags", "t" + round)).is(200);
      assertThat(Noise.sha256(section.value("t" + round).bytes())).isEqualTo(Noise.sha256(value));
    }
    Map<String, Object> small = Map.of("op", "put", "key", "k", "value", "small");
    Map<String, Object> large = Map.of("op", "put", "key", "k", "value", "x".repeat(2 * CHUNK));
    for (List<Map<String, Object>> puts :
        List.of(List.of(large, small), List.of(small, large), List.of(small, large, small))) {
      section.v2().post("/batch", Map.of("operations", puts)).is(200);
      assertThat(
              section
                  .item("k")
                  .get("value")
                  .asText()
                  .equals(puts.get(puts.size() - 1).get("value")))
          .isTrue();
    }
  }

  @Test
  default void aBodyThatDoesNotHaveItsDigestStoresNothing() {
    TestSection section = section();
    for (byte[] value : List.of(Noise.of(1, 10), Noise.of(1, 3 * CHUNK))) {
      Map<String, Function<byte[], String>> headers =
          Map.of(
              "Content-Digest",
                  bytes -> "unixsum=:AAA=:, sha-512=:" + Noise.base64("SHA-512", bytes) + ":",
              "Repr-Digest", bytes -> "sha-256=:" + Noise.base64("SHA-256", bytes) + ":",
              "Content-MD5", bytes -> Noise.base64("MD5", bytes));
      headers.forEach(
          (name, digest) -> {
            long before = section.revision();
            Client wrong = section.v2().with(name, digest.apply(new byte[1]));
            assertThat(wrong.put("/values/a", value).detail(400, "digest-mismatch")).contains(name);
            wrong.put("/items/k", "{}").refused(400, "digest-mismatch");
            wrong.post("/import", "key\nk").refused(400, "digest-mismatch");
            assertThat(section.revision()).isEqualTo(before);
            section.v2().with(name, digest.apply(value)).put("/values/a", value).ok();
            section.v1().with(name, digest.apply(new byte[1])).post("b", value).is(200);
          });
    }
    section
        .v2()
        .with("Content-Digest", "sha-256=abc")
        .put("/values/c", "x")
        .refused(400, "bad-request");
    section
        .v2()
        .with("Content-Digest", "unixsum=:AAA=:")
        .put("/values/c", "x")
        .refused(400, "bad-request");
    section
        .v2()
        .put("/items/k", Map.of("value", "x", "sha256", "00"))
        .refused(400, "digest-mismatch");
  }

  @Test
  default void anEncodingStaysWithTheBytesThatItCameWith() {
    TestSection section = section();
    JsonNode item = section.v2().with("Content-Encoding", "gzip").put("/values/a", "packed").ok();
    assertThat(item.get("contentEncoding").asText()).isEqualTo("gzip");
    section.v2().patch("/items/" + item.get("key").asText(), Map.of("name", "n")).is(200);
    assertThat(section.value("a").header("Content-Encoding")).isEqualTo("gzip");
    assertThat(section.v1().get("a").header("Content-Encoding")).isNull();
    for (String format : List.of("jsonl", "csv")) {
      TestSection copy = section();
      assertThat(
              copy.v2()
                  .post("/import", section.v2().get("/export?format=" + format).bytes())
                  .ok()
                  .get("ignoredColumns"))
          .isEmpty();
      assertThat(copy.value("a").header("Content-Encoding")).isEqualTo("gzip");
    }
    section.v1().with("Content-Encoding", "br").post("a", "plain").is(200);
    assertThat(section.value("a").header("Content-Encoding")).isNull();
  }

  @Test
  default void aDownloadIsNamedAfterItsItemAndLeadsNowhereElse() {
    Client section = section().v2();
    String path = "/items/" + Client.encode("builds/app 1.tar.gz") + "/value";
    section.put(path, "x").is(201);
    assertThat(section.get(path).header("Content-Disposition")).isNull();
    assertThat(section.get(path + "?download=true").header("Content-Disposition"))
        .isEqualTo("attachment; filename=\"app 1.tar.gz\"");
    section.put("/values/a?name=" + Client.encode("../\"\u00e4\"\n.txt"), "x").is(201);
    section.put("/values/a?name=", "y").is(200);
    assertThat(section.get("/values/a?download=true").header("Content-Disposition"))
        .isEqualTo("attachment; filename=\".._____.txt\"; filename*=UTF-8''.._%22%C3%A4%22_.txt");
  }

  @Test
  default void aWriteOnceSectionTakesNoOtherBytesOnAnyRoute() {
    TestSection section = section();
    byte[] large = Noise.of(1, 2 * CHUNK);
    section.set("values", "write-once").is(200);
    section.with("small", "s").v2().put("/items/large/value", large).is(201);
    long revision = section.revision();
    Client v2 = section.v2();
    for (Answered refused :
        List.of(
            section.v1().with("Accept", "application/problem+json").post("s", "other"),
            v2.put("/values/s", "smalL"),
            v2.put("/values/s?dryRun=true", large),
            v2.put("/items/large/value", Noise.of(2, large.length)),
            v2.put("/items/large", Map.of("tags", "t")),
            section.batch("{'op':'put','key':'small','value':'other'}"))) {
      refused.refused(409, "write-once");
    }
    assertThat(v2.post("/import", "key,value\nsmall,other").is(207).text()).contains("write-once");
    assertThat(section.revision()).isEqualTo(revision);
    v2.put("/items/large/value", large).is(200);
    section.with("small", "s", "more").v2().post("/import", "key,tags\nlarge,t").is(200);
    v2.delete("/items/small").is(204);
    v2.put("/items/small/value", "other").is(201);
    TestSection copy = section();
    copy.v2().post("/import", v2.get("/export").bytes()).is(200);
    copy.v2().put("/items/small/value", "third").refused(409, "write-once");
  }

  @Test
  default void largeValuesInJsonAreThoseThatWereStored() {
    TestSection section = section();
    List<byte[]> values =
        List.of(
            awkwardText(20_000).getBytes(UTF_8),
            Noise.of(1, 3 * CHUNK + 1),
            "small".getBytes(UTF_8),
            Arrays.copyOf("\u20ac".repeat(CHUNK).getBytes(UTF_8), 3 * CHUNK - 1),
            new byte[2 * CHUNK]);
    IntStream.range(0, values.size())
        .forEach(i -> section.v2().put("/items/k" + i + "/value", values.get(i)).is(201));
    List<String> expected = values.stream().map(Noise::sha256).toList();
    Function<Stream<JsonNode>, List<String>> hashes =
        items -> items.map(item -> Noise.sha256(valueIn(item))).toList();

    List<JsonNode> listed = section.v2().all("/items?include=value", "items");
    assertThat(hashes.apply(listed.stream())).isEqualTo(expected);
    assertThat(listed)
        .map(item -> item.has("value"))
        .containsExactly(true, false, true, false, false);
    assertThat(hashes.apply(IntStream.range(0, values.size()).mapToObj(i -> section.item("k" + i))))
        .isEqualTo(expected);
    assertThat(
            hashes.apply(
                section
                    .v2()
                    .get("/changes?include=value")
                    .ok()
                    .get("changes")
                    .valueStream()
                    .map(change -> change.get("item"))))
        .isEqualTo(expected);
    try (Scanner events =
        new Scanner(
                section.v2().with("Accept", "text/event-stream").open("/changes?include=value"),
                UTF_8)
            .useDelimiter("\n\n")) {
      assertThat(
              hashes.apply(
                  Stream.generate(events::next)
                      .limit(values.size())
                      .map(event -> Client.parse(event.substring(event.indexOf('{'))).get("item"))))
          .isEqualTo(expected);
    }
  }

  @Test
  default void anExportCarriesLargeValuesAndADamagedOneChangesNothing() {
    TestSection section = section();
    List<byte[]> values =
        List.of(
            awkwardText(70_000).getBytes(UTF_8),
            Noise.of(1, 9 * CHUNK + 2),
            awkwardText(3000).getBytes(UTF_8),
            Noise.of(2, CHUNK),
            Noise.of(3, CHUNK + 1));
    IntStream.range(0, values.size())
        .forEach(i -> section.v2().put("/values/all,n" + i, values.get(i)).is(201));
    for (String query : List.of("", "?q=all", "?format=csv")) {
      byte[] export = section.v2().get("/export" + query).is(200).bytes();
      TestSection copy = section();
      copy.v2().post("/import?dryRun=true", export).is(200);
      copy.v2().post("/import", export).is(200);
      for (int i = 0; i < values.size(); i++) {
        assertThat(Noise.sha256(copy.value("n" + i).bytes()))
            .as("%d of %s", i, query)
            .isEqualTo(Noise.sha256(values.get(i)));
      }
      if (!query.isEmpty()) {
        assertThat(copy.v2().post("/import", export).ok().get("updated").asInt()).isZero();
      }
    }
    String export = section.v2().get("/export").value();
    Client other = section().v2();
    other
        .post("/import", export.substring(0, export.length() - 2 * CHUNK))
        .refused(400, "unreadable-file");
    other
        .post("/import", export.replaceFirst("plain words", "other words"))
        .refused(400, "unreadable-file");
    other.get("").is(404);
  }

  @Test
  default void aDownloadEndsWithTheBytesThatItBeganWith() {
    Client section = section().v2();
    byte[] first = Noise.of(1, 48 * CHUNK);
    section.put("/values/a", first).is(201);
    try (Wire download = new Wire(section, "GET", "/values/a", -1)) {
      assertThat(download.head()).startsWith("HTTP/1.1 200");
      section.put("/values/a", Noise.of(2, 2 * CHUNK)).is(200);
      section.delete("/values/a").is(204);
      assertThat(Noise.sha256(download.read(first.length + 1))).isEqualTo(Noise.sha256(first));
    }
  }

  @Test
  default void anUploadHoldsUpNoWriteAndShowsOnlyOnceItIsWhole() {
    TestSection section = section();
    byte[] value = Noise.of(1, 8 * CHUNK);
    try (Wire upload =
        new Wire(section.v2(), "PUT", "/values/slow", value.length)
            .send(value, 0, value.length - 1)) {
      assertThat(section.with("beside").revision()).isOne();
      section.value("slow").is(404);
      assertThat(upload.send(value, value.length - 1, value.length).head())
          .startsWith("HTTP/1.1 201");
    }
    assertThat(section.revision()).isEqualTo(2);
    assertThat(Noise.sha256(section.value("slow").bytes())).isEqualTo(Noise.sha256(value));
  }
}
