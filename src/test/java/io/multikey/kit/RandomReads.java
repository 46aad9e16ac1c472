package io.multikey.kit;

import static io.multikey.kit.NaiveSection.keys;
import static io.multikey.testing.Client.address;
import static io.multikey.testing.Client.each;
import static io.multikey.testing.Client.encode;
import static io.multikey.testing.Client.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.kit.NaiveSection.Placed;
import io.multikey.kit.NaiveSection.Thing;
import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.TestSection;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Asks a section random questions, and holds its answers against the model's. */
record RandomReads(TestSection section, Dice dice, NaiveSection model) {
  void run() {
    lookUp(dice.pick(List.of("v1", "unique", "unique", "exact", "best", "specific")));
    search();
    dice.<Runnable>pick(
            List.of(
                this::rank,
                this::countTags,
                this::countTags,
                this::related,
                this::addresses,
                this::conflicts))
        .run();
  }

  private void lookUp(String match) {
    List<String> address = match.equals("specific") ? dice.tags(1, 10) : dice.address(model);
    List<Thing> expected = model.resolve(address, match);
    Answered answer =
        match.equals("v1")
            ? section.v1().with("Accept", "application/problem+json").get(address(address))
            : section.value(address(address) + "?match=" + match);
    if (expected.size() == 1) {
      assertThat(answer.value()).as("%s of %s", match, address).isEqualTo(expected.get(0).value());
    } else if (expected.isEmpty()) {
      checkMiss(address, answer.refused(404, "not-found"));
    } else {
      JsonNode problem = answer.refused(409, "ambiguous");
      assertThat(problem.get("total").asInt()).isEqualTo(expected.size());
      assertThat(each(problem.get("candidates"), "key"))
          .isSubsetOf(keys(expected))
          .hasSize(Math.min(10, expected.size()));
      texts(problem.get("splitBy"))
          .forEach(
              tag ->
                  assertThat(
                          expected.stream().map(thing -> model.carried(thing.tags()).contains(tag)))
                      .contains(true, false));
      for (JsonNode candidate : problem.get("candidates")) {
        assertThat(section.service().get(candidate.get("url").asText()).value())
            .isEqualTo(model.things.get(candidate.get("key").asText()).value());
      }
    }
  }

  private void checkMiss(List<String> address, JsonNode problem) {
    assertThat(texts(problem.get("unknownTags")))
        .isEqualTo(address.stream().filter(tag -> model.carrying(List.of(tag)).isEmpty()).toList());
    long most =
        model.things.values().stream()
            .mapToLong(
                thing -> address.stream().filter(model.carried(thing.tags())::contains).count())
            .max()
            .orElse(0);
    assertThat(problem.get("suggestions").isEmpty()).isEqualTo(most == 0);
    for (JsonNode suggestion : problem.get("suggestions")) {
      List<String> kept = texts(suggestion.get("address"));
      assertThat(kept).isSubsetOf(address).hasSize((int) most);
      assertThat(suggestion.get("total").asInt())
          .isPositive()
          .isEqualTo(model.carrying(kept).size());
    }
  }

  private void search() {
    Dice.Asked query = dice.query(3);
    boolean newest = dice.random.nextBoolean();
    boolean typed = dice.random.nextInt(4) == 0;
    List<String> expected =
        new ArrayList<>(
            keys(
                model.where(
                    thing -> matches(query, thing) && (!typed || "x".equals(thing.type())))));
    if (newest) {
      Collections.reverse(expected);
    }
    String path =
        "/items?limit=6&q="
            + encode(query.text())
            + (newest ? "&sort=newest" : "")
            + (typed ? "&type=x" : "");
    List<JsonNode> found = section.v2().all(path, "items");
    assertThat(each(found, "key")).as(query.text()).isEqualTo(expected);
    found.forEach(
        item ->
            assertThat(texts(item.get("tags")))
                .isEqualTo(model.things.get(item.get("key").asText()).tags()));
  }

  private void rank() {
    List<String> address = dice.tags(1, 5);
    assertThat(
            section.v2().all("/matches/" + address(address) + "?limit=4", "items").stream()
                .map(
                    item ->
                        item.get("key").asText()
                            + " "
                            + item.get("matched")
                            + " "
                            + item.get("distance")))
        .as("the ranking for %s", address)
        .isEqualTo(
            model.ranking(address).stream()
                .map(
                    placed ->
                        placed.thing().key() + " " + placed.matched() + " " + placed.distance())
                .toList());
  }

  private void countTags() {
    Dice.Asked query =
        dice.random.nextBoolean() ? dice.query(1) : new Dice.Asked("", carried -> true);
    List<String> with = dice.tags(0, 1);
    Map<String, Integer> counts = new TreeMap<>();
    for (String tag : Dice.TAGS) {
      if (model.canonical(tag).equals(tag) && !model.synonyms(with).contains(tag)) {
        counts.put(
            tag,
            model
                .where(
                    thing ->
                        matches(query, thing)
                            && model.carried(thing.tags()).containsAll(with)
                            && model.carried(thing.tags()).contains(tag))
                .size());
      }
    }
    List<String> expected =
        counts.entrySet().stream()
            .filter(count -> count.getValue() > 0)
            .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
            .map(count -> count.getKey() + ":" + count.getValue())
            .toList();
    assertThat(section.counts("limit=5&q=" + encode(query.text()) + "&with=" + address(with)))
        .isEqualTo(expected);
    for (JsonNode tag :
        section
            .v2()
            .get("/tags?limit=2&prefix=" + dice.pick(List.of("", "a", "n=")))
            .ok()
            .get("tags")) {
      assertThat(section.search(Client.quoted(tag.get("name").asText())).total())
          .isEqualTo(tag.get("count").asLong());
    }
  }

  private void related() {
    for (Thing thing : someThing()) {
      List<Placed> expected =
          model.places(thing.tags()).stream()
              .filter(placed -> placed.thing() != thing)
              .sorted(Comparator.comparing(placed -> -placed.matched()))
              .toList();
      List<JsonNode> found =
          section.v2().all("/items/" + thing.key() + "/related?limit=5", "items");
      assertThat(each(found, "key")).isEqualTo(keys(expected.stream().map(Placed::thing).toList()));
      assertThat(each(found, "shared"))
          .isEqualTo(expected.stream().map(placed -> "" + placed.matched()).toList());
    }
  }

  private void addresses() {
    for (Thing thing : someThing()) {
      JsonNode found = section.v2().get("/items/" + thing.key() + "/addresses").ok();
      assertThat(found.get("complete").asBoolean()).isTrue();
      assertThat(found.get("addresses").valueStream().map(JsonNode::size)).isSorted();
      assertThat(found.get("addresses").valueStream().map(tags -> Set.copyOf(texts(tags))))
          .containsExactlyInAnyOrderElementsOf(model.addresses(thing));
    }
  }

  private void conflicts() {
    List<JsonNode> found = section.v2().all("/conflicts?limit=5", "items");
    assertThat(each(found, "key"))
        .isEqualTo(keys(model.where(thing -> model.addresses(thing).isEmpty())));
    for (JsonNode conflict : found) {
      List<Thing> shadowers = model.shadowers(model.things.get(conflict.get("key").asText()));
      assertThat(each(conflict.get("shadowedBy"), "key"))
          .isEqualTo(keys(shadowers.stream().limit(10).toList()));
    }
  }

  private List<Thing> someThing() {
    return model.things.isEmpty()
        ? List.of()
        : List.of(dice.pick(List.copyOf(model.things.values())));
  }

  private boolean matches(Dice.Asked query, Thing thing) {
    return query.test().test(model.carried(thing.tags()));
  }
}
