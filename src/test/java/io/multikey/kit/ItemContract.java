package io.multikey.kit;

import static io.multikey.testing.Client.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Items by key, conditions, batches and sections. */
public interface ItemContract extends Contract {
  @Test
  default void anItemComesBackAsItWasPut() {
    TestSection section = section();
    String key = "https://example.org/a b?x=1;y#\u00fc";
    JsonNode sent =
        json(
            "{'tags':['z','a'],'name':'Name','description':'two\\n"
                + "lines','type':'video','contentType':'x/y','valueBase64':'AP8='}");
    section.v2().put("/items/" + Client.encode(key), sent).is(201);
    JsonNode item = section.item(key);
    sent.properties()
        .forEach(field -> assertThat(item.get(field.getKey())).isEqualTo(field.getValue()));
    assertThat(client().get(item.get("url").asText() + "/value").bytes()).containsExactly(0, -1);

    section
        .v2()
        .put("/items/" + Client.encode(key), json("{'tags':'free text','value':{'n':1}}"))
        .is(200);
    JsonNode replaced = section.item(key);
    assertThat(replaced.has("name")).isFalse();
    assertThat(replaced.get("value").asText()).isEqualTo("{\"n\":1}");
    assertThat(replaced.get("createdAt")).isEqualTo(item.get("createdAt"));
  }

  @Test
  default void postMakesAKey() {
    TestSection section = section();
    Answered created = section.v2().post("/items", json("{'tags':['a'],'value':'v'}")).is(201);
    section.v2().post("/items", json("{'tags':['a'],'value':'v'}")).is(201);
    assertThat(client().get(created.header("Location")).ok().get("key"))
        .isEqualTo(created.json().get("key"));
    assertThat(section.search("a").total()).isEqualTo(2);
  }

  @Test
  default void retaggingKeepsTheValueAndANewValueKeepsTheTags() {
    TestSection section = section().with("k", "a", "b");
    section.v2().patch("/items/k", json("{'addTags':'c b','removeTags':['a'],'name':'N'}")).is(200);
    assertThat(section.value("c").value()).isEqualTo("k");
    section.v2().put("/items/k/value", "new").is(200);
    assertThat(section.tagsOf("k")).containsExactly("b", "c");
    assertThat(section.item("k").get("name").asText()).isEqualTo("N");
    assertThat(section.v2().patch("/items/k", json("{'name':null}")).ok().has("name")).isFalse();
    section.v2().patch("/items/k", json("{'tags':[],'addTags':['x']}")).is(400);
    section.v2().patch("/items/none", json("{}")).refused(404, "not-found");
  }

  @Test
  default void anEtagNeverRepeats() {
    TestSection section = section();
    Set<String> etags = new HashSet<>();
    for (int round = 0; round < 3; round++) {
      etags.add(section.put("k", "a").header("ETag"));
      section.v2().delete("/items/k").is(204);
      etags.add(section.put("k", "a").header("ETag"));
      section.v2().delete("?force=true").is(204);
    }
    assertThat(etags).hasSize(6);
    assertThat(section.revision()).isEqualTo(12);
  }

  @Test
  default void everyWriteHonoursConditions() {
    TestSection section = section().with("k", "a");
    section.v2().put("/pins/a", null).is(201);
    String link = section.link("x", "likes", "y").ok().get("id").asText();
    long revision = section.revision();
    for (Client client :
        List.of(
            section.v2().with("If-Match", "\"stale\""), section.v2().with("If-None-Match", "*"))) {
      Stream.of(
              client.put("/items/k", "{}"),
              client.patch("/items/k", "{}"),
              client.delete("/items/k"),
              client.put("/items/k/value", "v"),
              client.put("/values/a", "v"),
              client.delete("/values/a"),
              client.put("/pins/a", null),
              client.delete("/pins/a"),
              client.post("/batch", "{\"operations\":[]}"),
              client.delete("/items?q=a&force=true"),
              client.patch("", "{}"),
              client.delete("?force=true"),
              client.delete("/tags/a"),
              client.post("/tags/a/rename", json("{'to':'b'}")),
              client.post("/links", json("{'tag':'a','relation':'r','related':'b'}")),
              client.delete("/links/" + link),
              client.post("/import", "key\nnew"))
          .forEach(answer -> answer.refused(412, "precondition-failed"));
    }
    assertThat(section.revision()).isEqualTo(revision);
    section.v2().with("If-None-Match", "*").put("/items/new", "{}").is(201);
    section.v2().with("If-Match", "*").put("/items/absent", "{}").is(412);
    section
        .v2()
        .with("If-Match", section.v2().get("").header("ETag"))
        .patch("", json("{'guard':'distinct'}"))
        .is(200);
  }

  @Test
  default void racingIncrementsLoseNoUpdate() {
    TestSection section = section();
    section.v2().put("/values/counter", "0").is(201);
    Together.run(
        32,
        client -> {
          for (int done = 0; done < 2; ) {
            Answered seen = section.value("counter");
            String next = Integer.toString(Integer.parseInt(seen.value()) + 1);
            int status =
                section
                    .v2()
                    .with("If-Match", seen.header("ETag"))
                    .put("/values/counter", next)
                    .status();
            assertThat(status).isIn(200, 412);
            done += status == 200 ? 1 : 0;
          }
          return client;
        });
    assertThat(section.value("counter").value()).isEqualTo("64");
  }

  @Test
  default void aBatchIsOneRevisionAndSeesItsOwnSteps() {
    TestSection section = section().with("old", "o");
    Answered done =
        section.batch(
            "{'op':'put','key':'k','tags':['a'],'value':'1','ifRevision':0}",
            "{'op':'patch','address':['a'],'addTags':['b']}",
            "{'op':'put','address':'b,a','value':'2'}",
            "{'op':'put','key':'brief','tags':['gone']}",
            "{'op':'delete','key':'brief'}",
            "{'op':'delete','key':'old','ifRevision':1}",
            "{'op':'put','key':'old','tags':['again']}");
    assertThat(done.each("results", "status"))
        .containsExactly("201", "200", "200", "201", "204", "204", "201");
    assertThat(done.json().get("revision").asInt()).isEqualTo(2);
    assertThat(section.value("a,b").value()).isEqualTo("2");
    assertThat(section.counts("sort=name")).containsExactly("a:1", "again:1", "b:1");
  }

  @Test
  default void aBatchThatFailsLeavesNothing() {
    TestSection section = section().with("k", "a");
    JsonNode problem =
        section
            .batch(
                "{'op':'put','key':'new','tags':['n']}",
                "{'op':'delete','address':'a'}",
                "{'op':'delete','key':'new','ifRevision':9}")
            .refused(412, "precondition-failed");
    assertThat(problem.get("operation").asInt()).isEqualTo(2);
    assertThat(section.counts("")).containsExactly("a:1");
    assertThat(section.revision()).isEqualTo(1);
  }

  @Test
  default void readersNeverSeeHalfABatch() {
    TestSection section = section();
    IntConsumer write =
        n ->
            section
                .batch(
                    "{'op':'put','key':'a','value':'" + n + "'}",
                    "{'op':'put','key':'b','value':'" + n + "'}")
                .is(200);
    write.accept(0);
    Together.run(
        6,
        client -> {
          for (int n = 0; n < 60; n++) {
            if (client < 3) {
              write.accept(client * 100 + n);
            } else {
              assertThat(
                      Set.copyOf(section.v2().get("/items?include=value").each("items", "value")))
                  .hasSize(1);
            }
          }
          return client;
        });
  }

  @Test
  default void aSectionIsListedReadAndDropped() {
    TestSection section = section();
    section.v2().get("").refused(404, "not-found");
    section.v2().put("/items/k?dryRun=true", "{}").is(200);
    assertThat(section.search("a").total()).isZero();
    section.v2().get("").is(404);
    section.with("abc", "a", "b").set("case", "lower").is(200);
    assertThat(client().all("/v2/sections?limit=7", "sections"))
        .contains(
            json("{'name':'" + section.name() + "','items':1,'tags':2,'bytes':3,'revision':2}"));
    section.v2().delete("").refused(400, "bad-request");
    section.v2().delete("/?force=true").refused(400, "bad-request");
    section.v2().delete("?force=true").is(204);
    assertThat(Client.each(client().all("/v2/sections?limit=1000", "sections"), "name"))
        .doesNotContain(section.name());
    assertThat(section.with("new", "A").counts("")).containsExactly("A:1");
  }
}
