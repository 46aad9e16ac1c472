package io.multikey.kit;

import static io.multikey.testing.Client.address;
import static io.multikey.testing.Client.encode;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.kit.NaiveSection.Rule;
import io.multikey.kit.NaiveSection.Thing;
import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.TestSection;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Makes one random write to a section and to its model, first as a dry run, and compares them. */
final class RandomWrites {
  /** Stands for the key that the service makes up. */
  private static final String GENERATED = "generated";

  /** A request, and the status that the model expects before guards and pins have their say. */
  private record Write(Client client, String method, String path, Object body, int status) {}

  private final TestSection section;
  private final Dice dice;
  private final NaiveSection before;
  private final NaiveSection after;
  private final String value;

  RandomWrites(TestSection section, Dice dice, NaiveSection model) {
    this.section = section;
    this.dice = dice;
    this.before = model;
    this.after = model.copy();
    this.value = "v" + dice.random.nextLong();
  }

  /** Returns the model as it is afterwards. */
  NaiveSection run() {
    Write write = choose();
    boolean forbidden = write.status() < 300 && (after.breaksAPin() || after.breaksTheGuard());
    int expected = forbidden ? 409 : write.status();
    long revision = section.revision();

    Answered dry =
        write
            .client()
            .send(
                write.method(),
                write.path() + (write.path().contains("?") ? "&" : "?") + "dryRun=true",
                write.body());
    assertThat(dry.status() == 200 ? dry.json().get("status").asInt() : dry.status())
        .as("the dry run of %s: %s", write, dry.text())
        .isEqualTo(expected);
    write.client().send(write.method(), write.path(), write.body()).is(expected);

    JsonNode changes = section.v2().get("/changes?since=" + revision).ok().get("changes");
    if (expected >= 300) {
      assertThat(changes).isEmpty();
      return before;
    }
    assertThat(essence(changes))
        .as("the changes of %s", write)
        .isEqualTo(essence(dry.json().get("changes")));
    Thing unnamed = after.things.remove(GENERATED);
    if (unnamed != null) {
      String key = changes.at("/0/key").asText();
      after.things.put(key, new Thing(key, unnamed.tags(), unnamed.value(), null));
      List<Thing> shadowed =
          before.where(other -> before.carried(unnamed.tags()).containsAll(other.tags()));
      assertThat(Client.each(dry.json().get("shadows"), "key"))
          .isEqualTo(NaiveSection.keys(shadowed));
    }
    return after;
  }

  private static List<String> essence(JsonNode changes) {
    return changes
        .valueStream()
        .map(
            change ->
                change.get("op")
                    + " "
                    + change.at("/item/tags")
                    + change.path("link")
                    + change.path("pin"))
        .toList();
  }

  private Write choose() {
    return switch (dice.random.nextInt(20)) {
      case 0, 1, 2, 3, 4 -> batch();
      case 5, 6 -> storeOnV1();
      case 7 -> deleteOnV1();
      case 8, 9 -> byAddress();
      case 10 -> deleteByQuery();
      case 11, 12 -> link();
      case 13 -> unlink();
      case 14 -> rename();
      case 15 -> removeTag();
      case 16 -> guard();
      default -> pin();
    };
  }

  private Write v2(String method, String path, Object body, int status) {
    return new Write(section.v2(), method, path, body, status);
  }

  private Write batch() {
    List<Map<String, Object>> operations = new ArrayList<>();
    int status = 200;
    for (int left = 1 + dice.random.nextInt(4); left > 0; left--) {
      String key = "k" + dice.random.nextInt(14);
      Thing old = after.things.get(key);
      List<String> tags = dice.tags(0, 5);
      int kind = dice.random.nextInt(old == null ? 40 : 4);
      if (kind > 1) {
        String type = dice.pick(List.of("x", "y"));
        operations.add(
            Map.of("op", "put", "key", key, "tags", tags, "value", value + left, "type", type));
        after.things.put(key, new Thing(key, tags, value + left, type));
      } else if (kind == 0 || old == null) {
        operations.add(Map.of("op", "delete", "key", key));
        status = after.things.remove(key) == null ? 404 : status;
      } else {
        String added = dice.tag();
        operations.add(
            Map.of("op", "patch", "key", key, "removeTags", tags, "addTags", List.of(added)));
        after.things.put(
            key,
            old.with(
                Stream.concat(
                        old.tags().stream().filter(tag -> !after.synonyms(tags).contains(tag)),
                        Stream.of(added))
                    .toList()));
      }
    }
    return v2("POST", "/batch", Map.of("operations", operations), status);
  }

  private Write storeOnV1() {
    List<String> address = dice.address(before);
    List<Thing> matches = before.carrying(address);
    store(matches, address);
    return new Write(
        section.v1(),
        "POST",
        address(address),
        value,
        matches.size() > 1 || onlyImplied(matches, address) ? 409 : 200);
  }

  private Write deleteOnV1() {
    List<String> address = dice.address(before);
    List<Thing> matches = before.carrying(address);
    boolean force = dice.random.nextBoolean();
    after.things.values().removeAll(matches);
    int status =
        matches.isEmpty()
            ? 404
            : (matches.size() > 1 && !force) || onlyImplied(matches, address) ? 409 : 200;
    return new Write(section.v1(), "DELETE", address(address) + "?force=" + force, null, status);
  }

  private boolean onlyImplied(List<Thing> matches, List<String> address) {
    return matches.stream().anyMatch(thing -> !before.synonyms(thing.tags()).containsAll(address));
  }

  private Write byAddress() {
    List<String> address = dice.address(before);
    List<Thing> matches = before.exactly(address);
    if (dice.random.nextInt(3) == 0) {
      after.things.values().removeAll(matches);
      return v2(
          "DELETE",
          "/values/" + address(address),
          null,
          matches.isEmpty() ? 404 : matches.size() > 1 ? 409 : 204);
    }
    store(matches, address);
    return v2(
        "PUT",
        "/values/" + address(address),
        value,
        matches.isEmpty() ? 201 : matches.size() > 1 ? 409 : 200);
  }

  private void store(List<Thing> matches, List<String> address) {
    Thing old = matches.isEmpty() ? new Thing(GENERATED, address, "", null) : matches.get(0);
    after.things.put(old.key(), new Thing(old.key(), old.tags(), value, old.type()));
  }

  private Write deleteByQuery() {
    Dice.Asked query = dice.query(1);
    String tag = dice.tag();
    after
        .things
        .values()
        .removeIf(
            thing ->
                query.test().test(before.carried(thing.tags()))
                    && before.carried(thing.tags()).contains(tag));
    return v2(
        "DELETE",
        "/items?force=true&q=" + encode(query.text() + " " + Client.quoted(tag)),
        null,
        200);
  }

  private Write link() {
    Rule rule =
        new Rule(dice.tag(), dice.pick(List.of("alias-of", "implies", "specialises")), dice.tag());
    boolean added = after.rules.add(rule);
    Object body = Map.of("tag", rule.tag(), "relation", rule.relation(), "related", rule.related());
    return v2("POST", "/links", body, after.hasACycle() ? 409 : added ? 201 : 200);
  }

  private Write unlink() {
    List<JsonNode> links = section.v2().all("/links?limit=3", "links");
    assertThat(links.stream().map(RandomWrites::rule))
        .containsExactlyInAnyOrderElementsOf(before.rules);
    if (links.isEmpty()) {
      return v2("DELETE", "/links/1", null, 404);
    }
    JsonNode link = dice.pick(links);
    after.rules.remove(rule(link));
    return v2("DELETE", "/links/" + link.get("id"), null, 204);
  }

  private static Rule rule(JsonNode link) {
    return new Rule(
        link.get("tag").asText(), link.get("relation").asText(), link.get("related").asText());
  }

  private Write rename() {
    String from = dice.tag();
    String to = dice.tag();
    UnaryOperator<String> renamed = tag -> tag.equals(from) ? to : tag;
    after.things.replaceAll(
        (key, thing) -> thing.with(thing.tags().stream().map(renamed).toList()));
    after.rules.clear();
    before.rules.forEach(
        rule ->
            after.rules.add(
                new Rule(
                    renamed.apply(rule.tag()), rule.relation(), renamed.apply(rule.related()))));
    after.rules.removeIf(rule -> rule.tag().equals(rule.related()));
    boolean known =
        isStored(from)
            || before.rules.stream()
                .anyMatch(rule -> rule.tag().equals(from) || rule.related().equals(from));
    return v2(
        "POST",
        "/tags/" + encode(from) + "/rename",
        Map.of("to", to),
        !known ? 404 : after.hasACycle() ? 409 : 200);
  }

  private Write removeTag() {
    String gone = dice.tag();
    after.things.replaceAll(
        (key, thing) ->
            thing.with(thing.tags().stream().filter(tag -> !tag.equals(gone)).toList()));
    return v2("DELETE", "/tags/" + encode(gone), null, isStored(gone) ? 200 : 404);
  }

  private boolean isStored(String tag) {
    return !before.where(thing -> thing.tags().contains(tag)).isEmpty();
  }

  private Write guard() {
    after.guard = dice.pick(List.of("none", "distinct", "reachable"));
    return v2("PATCH", "", Map.of("guard", after.guard), 200);
  }

  private Write pin() {
    if (before.pins.size() > dice.random.nextInt(3)) {
      Set<String> address = before.pins.keySet().iterator().next();
      after.pins.remove(address);
      return v2("DELETE", "/pins/" + address(address), null, 204);
    }
    List<String> address = dice.address(before);
    List<Thing> given = before.resolve(address, "unique");
    if (given.size() != 1) {
      return v2("PUT", "/pins/" + address(address), null, given.isEmpty() ? 404 : 409);
    }
    Object old =
        after.pins.put(
            new HashSet<>(address),
            new NaiveSection.Pinned(given.get(0).key(), before.carrying(address).size() == 1));
    return v2("PUT", "/pins/" + address(address), null, old == null ? 201 : 200);
  }
}
