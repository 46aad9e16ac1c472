package io.multikey.kit;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.testing.Client;
import io.multikey.testing.TestSection;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Retagging by query, and by dimension. */
public interface RetagContract extends Contract {
  private TestSection films() {
    return section()
        .with("a", "film", "genre=drama", "genre=war", "genres=x")
        .with("b", "film", "scifi")
        .with("c", "film", "genre=comedy")
        .with("d", "book", "genre=war");
  }

  @Test
  default void everyMatchIsRetaggedInOneRevision() {
    TestSection section = films();
    section.link("scifi", "alias-of", "genre=sf").is(201);
    long revision = section.revision();
    JsonNode edits = Client.json("{'clearDimensions':['genre'],'addTags':['genre=comedy']}");

    assertThat(
            section.v2().patch("/items?q=film&dryRun=true", edits).ok().get("changeCount").asInt())
        .isEqualTo(2);
    assertThat(section.v2().patch("/items?q=film&force=true", edits).ok().get("updated").asInt())
        .isEqualTo(2);

    assertThat(section.revision()).isEqualTo(revision + 1);
    assertThat(Stream.of("a", "b", "d").map(section::tagsOf))
        .containsExactly(
            List.of("film", "genres=x", "genre=comedy"),
            List.of("film", "genre=comedy"),
            List.of("book", "genre=war"));
    assertThat(section.item("a").get("value").asText()).isEqualTo("a");
  }

  @Test
  default void retaggingByQueryObeysTheRulesOfADeleteAndTheGuard() {
    TestSection section = films();
    section.set("guard", "distinct").is(200);
    long revision = section.revision();
    JsonNode edits = Client.json("{'clearDimensions':['genre'],'removeTags':['scifi']}");
    for (String query :
        List.of("?q=film", "?force=true", "?q=&force=true", "?q=film&type=&force=true")) {
      section.v2().patch("/items" + query, edits).refused(400, "bad-request");
    }
    for (String body : List.of("{}", "{'tags':['a']}", "{'clearDimensions':['genre=war']}")) {
      section.v2().patch("/items?q=film&force=true", Client.json(body)).refused(400, "bad-request");
    }
    section.v2().patch("/items?q=film&force=true", edits).refused(409, "guarded");
    section.v2().with("If-Match", "\"0\"").patch("/items?q=book&force=true", edits).is(412);
    assertThat(section.revision()).isEqualTo(revision);
  }

  @Test
  default void aDimensionIsClearedOnOneItemAndInABatch() {
    TestSection section = films();
    section.set("case", "lower").is(200);
    section.v2().patch("/items/a", Client.json("{'clearDimensions':['Genre']}")).is(200);
    section
        .batch("{'op':'patch','key':'d','clearDimensions':['genre'],'addTags':['genre=epic']}")
        .is(200);
    assertThat(Stream.of("a", "d").map(section::tagsOf))
        .containsExactly(List.of("film", "genres=x"), List.of("book", "genre=epic"));
    section
        .v2()
        .patch("/items/a", Client.json("{'tags':['x'],'clearDimensions':['genre']}"))
        .refused(400, "bad-request");
  }
}
