package io.multikey.kit;

import static io.multikey.testing.Client.address;
import static io.multikey.testing.Client.encode;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Writes at random, notes what each revision answers, and holds the past to that. */
final class RandomHistory {
  private static final int WRITES_PER_ROUND = 14;
  private static final String ALL = "/items?include=value";

  private final TestSection section;
  private final Dice dice;
  private final List<String> reads = new ArrayList<>();
  private final TreeMap<Long, Map<String, String>> answers = new TreeMap<>();
  private final Map<Long, NaiveSection> models = new TreeMap<>();
  private final Map<String, Long> snapshots = new TreeMap<>();

  /** For each key, its states from before this revision are erased. */
  private final Map<String, Long> erased = new HashMap<>();

  private NaiveSection model = new NaiveSection();
  private int gone;

  RandomHistory(TestSection section, Dice dice) {
    this.section = section;
    this.dice = dice;
    reads.addAll(
        List.of(
            "",
            ALL,
            "/export",
            "/links",
            "/pins",
            "/conflicts",
            "/types",
            "/coverage?over=os,n&match=specific",
            "/items?sort=highest&by=n&limit=4",
            "/tags?with=" + address(dice.tags(0, 1)),
            "/items?sort=newest&limit=3&q=" + encode(dice.query(2).text()),
            "/matches/" + address(dice.tags(2, 4)),
            "/tags/" + encode(dice.tag())));
    Stream.of("", "/value", "/related", "/addresses")
        .forEach(part -> reads.add("/items/k" + dice.random.nextInt(14) + part));
    Stream.of("unique", "exact", "best", "newest", "latest&by=n")
        .forEach(match -> reads.add("/values/" + address(dice.tags(1, 2)) + "?match=" + match));
    reads.add("/values/" + address(dice.tags(5, 10)) + "?match=specific");
    keep("P1D", 1 << 30);
  }

  /** Every kind of event comes once, at a random place among the writes. */
  void round() {
    List<Runnable> events = new ArrayList<>(Collections.nCopies(WRITES_PER_ROUND, this::write));
    Collections.addAll(
        events,
        this::name,
        this::name,
        this::release,
        this::rollBack,
        this::erase,
        this::expire,
        this::prune);
    Collections.shuffle(events, dice.random);
    for (Runnable event : events) {
      event.run();
      models.putIfAbsent(note(), model.copy());
      check(dice.pick(List.copyOf(answers.keySet())), List.of(dice.pick(reads), dice.pick(reads)));
    }
  }

  void checkAll() {
    answers.keySet().forEach(revision -> check(revision, reads));
    snapshots.forEach(
        (name, revision) ->
            assertThat(text(section.v2().get("/links?at=" + name)))
                .isEqualTo(answers.get(revision).get("/links")));
    assertThat(gone).as("points that were pruned").isPositive();
    for (int i = 0; i < 4; i++) {
      checkDiff(dice.pick(readable()), dice.pick(readable()));
    }
  }

  private void write() {
    model = new RandomWrites(section, dice, model).run();
  }

  private void name() {
    String name = "s" + dice.random.nextInt(1_000_000);
    long revision = dice.pick(readable());
    section.v2().put("/snapshots/" + name + "?at=" + revision, null).is(201);
    snapshots.put(name, revision);
  }

  private void release() {
    if (!snapshots.isEmpty()) {
      String name = dice.pick(List.copyOf(snapshots.keySet()));
      section.v2().delete("/snapshots/" + name).is(204);
      snapshots.remove(name);
      section.v2().get("/items?at=" + name).refused(410, "gone");
    }
  }

  private void rollBack() {
    long revision = dice.pick(readable().stream().filter(models::containsKey).toList());
    Answered answer = section.v2().post("/rollback?force=true&at=" + revision, null);
    if (hasErased(revision)) {
      answer.refused(410, "gone");
      return;
    }
    answer.is(200);
    model = models.get(revision).copy();
    assertThat(section.v2().get("/diff?from=" + revision).total()).isZero();
    assertThat(text(section.v2().get("/links"))).isEqualTo(answers.get(revision).get("/links"));
    assertThat(section.v2().get(ALL).keys()).isEqualTo(List.copyOf(model.things.keySet()));
    new RandomReads(section, dice, model).run();
  }

  private void erase() {
    List<String> keys = List.copyOf(items(dice.pick(readable())).keySet());
    String key = keys.isEmpty() ? "k0" : dice.pick(keys);
    if (section.v2().delete("/items/" + key + "/history?force=true").status() != 404) {
      JsonNode present = items(answers.lastKey()).get(key);
      erased.put(key, present == null ? answers.lastKey() + 1 : present.get("revision").asLong());
    }
  }

  private void expire() {
    Object item =
        Map.of("tags", List.of("fleeting"), "expiresAt", Instant.now().plusMillis(500).toString());
    // A guard may refuse it.
    if (section.v2().put("/items/fleeting", item).status() != 409) {
      note();
      Together.until("it has expired", () -> section.v2().get("/items/fleeting").status() == 404);
    }
  }

  private void prune() {
    long oldest = oldest();
    long bytes = section.v2().get("").ok().get("historyBytes").asLong();
    // The sum includes what snapshots keep, which does not count against the bound.
    keep("P1D", snapshots.isEmpty() ? bytes * 2 / 3 : 1);
    Together.until("the oldest have gone", () -> oldest() > oldest);
    keep("P1D", 1 << 30);
  }

  private void keep(String duration, long bytes) {
    section.set("history", Map.of("keep", duration, "maxBytes", bytes)).is(200);
    models.putIfAbsent(note(), model.copy());
  }

  /** Notes the present answers, unless an expiry overtakes them. Returns the revision. */
  private long note() {
    long revision = section.revision();
    if (!answers.containsKey(revision)) {
      Map<String, String> now = new HashMap<>();
      reads.forEach(read -> now.put(read, text(section.v2().get(read))));
      if (section.revision() == revision) {
        answers.put(revision, now);
      }
    }
    return revision;
  }

  private long oldest() {
    return section.v2().get("").ok().get("oldestRevision").asLong();
  }

  private List<Long> readable() {
    long oldest = oldest();
    return answers.keySet().stream()
        .filter(revision -> revision >= oldest || snapshots.containsValue(revision))
        .toList();
  }

  private void check(long revision, List<String> some) {
    boolean kept = readable().contains(revision);
    gone += kept ? 0 : 1;
    for (String read : kept ? some : some.subList(0, 2)) {
      Answered answer =
          section.v2().get(read + (read.contains("?") ? "&" : "?") + "at=" + revision);
      String then = answers.get(revision).get(read);
      if (!kept || (hasErased(revision) && List.of(ALL, "/export").contains(read))) {
        answer.refused(410, "gone");
      } else if (!hasErased(revision)) {
        assertThat(text(answer)).as("%s at %d", read, revision).isEqualTo(then);
      } else if (answer.status() != 410 || !read.matches("/values/.*|/items/k\\d+(/value)?")) {
        assertThat(unhashed(text(answer))).as("%s at %d", read, revision).isEqualTo(unhashed(then));
      }
    }
    if (kept) {
      items(revision)
          .forEach(
              (key, item) -> {
                if (isErased(item)) {
                  section.v2().get("/items/" + key + "/value?at=" + revision).refused(410, "gone");
                }
              });
    }
  }

  private void checkDiff(long from, long to) {
    Map<String, JsonNode> before = items(from);
    Map<String, JsonNode> after = items(to);
    Set<String> keys = new HashSet<>(before.keySet());
    keys.addAll(after.keySet());
    keys.removeIf(
        key ->
            before.containsKey(key)
                && after.containsKey(key)
                && areAlike(before.get(key), after.get(key)));
    List<JsonNode> differences =
        section.v2().all("/diff?limit=3&from=" + from + "&to=" + to, "differences");
    assertThat(Client.each(differences, "key"))
        .as("from %d to %d", from, to)
        .containsExactlyInAnyOrderElementsOf(keys);
    for (JsonNode difference : differences) {
      String key = difference.get("key").asText();
      assertThat(difference.at("/before/etag"))
          .isEqualTo(before.getOrDefault(key, Client.json("{}")).path("etag"));
      assertThat(difference.at("/after/etag"))
          .isEqualTo(after.getOrDefault(key, Client.json("{}")).path("etag"));
    }
  }

  private boolean areAlike(JsonNode a, JsonNode b) {
    return a.equals(b)
        || (!isErased(a)
            && !isErased(b)
            && Stream.of("tags", "type", "sha256", "contentType", "createdAt", "expiresAt")
                .allMatch(field -> a.path(field).equals(b.path(field))));
  }

  private Map<String, JsonNode> items(long revision) {
    Map<String, JsonNode> items = new TreeMap<>();
    Client.parse(answers.get(revision).get(ALL).substring("200 ".length()))
        .get("items")
        .forEach(item -> items.put(item.get("key").asText(), item));
    return items;
  }

  private boolean hasErased(long revision) {
    return items(revision).values().stream().anyMatch(this::isErased);
  }

  private boolean isErased(JsonNode item) {
    return item.get("revision").asLong() < erased.getOrDefault(item.get("key").asText(), 0L);
  }

  /** Without what belongs to the request, or is always of the present. */
  private static String text(Answered answer) {
    return answer.status()
        + " "
        + answer
            .text()
            .replaceAll(",\"(requestId|oldestRevision|historyBytes)\":[^,}]*|\\?at=\\d+", "");
  }

  private static String unhashed(String text) {
    return text.replaceAll(",\"(sha256|erased)\":[^,}]*", "");
  }
}
