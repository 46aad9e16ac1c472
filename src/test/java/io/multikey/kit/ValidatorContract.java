package io.multikey.kit;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.TestSection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** ETags and dates. {@link Validators} checks them in random histories too. */
public interface ValidatorContract extends Contract {
  @Test
  default void itemsOfOneRevisionShareNoEtag() {
    TestSection section = section();
    section
        .v2()
        .post("/import", "key,tags,value\nprod,env=prod,first\neu,env=prod region=eu,other\n")
        .is(200);
    String address = "/values/env=prod,region=eu?match=specific";
    String etag = section.v2().get(address).is(200).header("ETag");
    Client knowing = section.v2().with("If-None-Match", etag);
    CompletableFuture<Answered> waiting = knowing.getLater(address + "&wait=100");
    knowing.get(address).is(304);

    section.v2().delete("/items/eu").is(204);

    assertThat(knowing.get(address).value()).isEqualTo("first");
    assertThat(waiting.join().value()).isEqualTo("first");
    assertThat(section.v2().with("If-Range", etag).with("Range", "bytes=2-").get(address).value())
        .isEqualTo("first");
    section.v1().with("If-Match", etag).post("env=prod", "overwritten").is(412);
    section.v2().with("If-Match", etag).put("/pins/env=prod", null).is(412);
    section.v2().with("If-Match", etag).patch("", "{}").is(412);
  }

  @Test
  default void eachRepresentationHasItsOwnEtagAndAnyServesAWrite() {
    TestSection section = section().with("k", "a");
    List<String> paths = List.of("/items/k/value", "/items/k", "/items/k?include=value", "");
    for (String source : paths) {
      String etag = section.v2().get(source).header("ETag");
      paths.forEach(
          path ->
              section
                  .v2()
                  .with("If-None-Match", etag)
                  .get(path)
                  .is(path.equals(source) ? 304 : 200));
    }
    assertThat(section.item("k").get("etag").asText())
        .isEqualTo(section.value("a").header("ETag"))
        .isEqualTo(section.v1().get("a").header("ETag"));

    for (String source : paths.subList(0, 3)) {
      String etag = section.v2().get(source).header("ETag");
      section.v2().with("If-None-Match", etag).put("/values/a", "new").is(412);
      section.v2().with("If-Match", etag).put("/values/a", "new").is(200);
      section.v2().with("If-Match", etag).put("/values/a", "newer").is(412);
    }
    for (String path : paths.subList(0, 2)) {
      assertThat(section.v2().put(path, "{}").header("ETag"))
          .isEqualTo(section.v2().get(path).header("ETag"));
    }
    section.v2().with("If-Match", "\"stale\"").get("").refused(412, "precondition-failed");
  }

  @Test
  default void twoPutsOfOneBatchShareNeitherEtagNorValue() {
    TestSection section = section();
    List<String> etags =
        section
            .batch("{'op':'put','key':'k','value':'old'}", "{'op':'put','key':'k','value':'new'}")
            .each("results", "etag");

    assertThat(section.v2().get("/changes?include=value").ok().findValues("item"))
        .extracting(item -> item.path("value").asText("absent"))
        .containsExactly("absent", "new");
    assertThat(section.v2().get("/changes?include=value&limit=1").ok().findValues("value"))
        .isEmpty();
    section.v2().with("If-Match", etags.get(0)).delete("/items/k").is(412);
    section.v2().with("If-Match", etags.get(1)).delete("/items/k").is(204);
  }

  @Test
  default void aDateIsSentOnlyByKeyAndNotWhileItIsFresh() {
    TestSection section = section();
    section
        .v2()
        .post(
            "/import",
            "key,tags,value,updatedAt\npast,a,1,2020-02-03T04:05:06Z\nfuture,b,2,9000-01-01\n")
        .is(200);

    assertThat(section.v2().get("/items/past/value").header("Last-Modified"))
        .isEqualTo("Mon, 03 Feb 2020 04:05:06 GMT");
    assertThat(section.v2().get("/items/future/value").is(200).header("Last-Modified")).isNull();
    for (String match : List.of("unique", "exact", "best", "specific")) {
      assertThat(section.value("a?match=" + match).is(200).header("Last-Modified")).isNull();
    }
    assertThat(
            section.with("past", "a").v2().get("/items/past/value").is(200).header("Last-Modified"))
        .isNull();
  }
}
