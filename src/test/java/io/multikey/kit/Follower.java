package io.multikey.kit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.testing.Client;
import io.multikey.testing.Seeds;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Mirrors a section from its feed. It reconnects at random, to any replica, and by either means.
 */
public final class Follower {
  /** The key of the last item that a test writes. */
  private static final String END = "end";

  private final List<TestSection> replicas;
  private final Random random;
  private final Map<String, JsonNode> items = new HashMap<>();
  private String lastId = "0";
  private String nextId = "1.0";

  private Follower(List<TestSection> replicas, Random random) {
    this.replicas = replicas;
    this.random = random;
  }

  /** Follows while four clients write, and compares the mirror with the section at the end. */
  public static void assertKeepsUp(List<TestSection> replicas) {
    Follower follower = new Follower(replicas, new Random(1));
    CompletableFuture<Void> following = CompletableFuture.runAsync(follower::followToTheEnd);
    Together.run(
        4, writer -> writeAtRandom(replicas.get(writer % replicas.size()), new Random(writer), 60));
    replicas.get(0).with(END);
    following.orTimeout(60, TimeUnit.SECONDS).join();
    follower.assertMirrors(replicas.get(0));
  }

  /** Makes batches of puts, and some deletes. */
  private static int writeAtRandom(TestSection section, Random random, int writes) {
    for (int i = 0; i < writes; i++) {
      if (random.nextInt(4) == 0) {
        assertThat(section.v2().delete("/items/k" + random.nextInt(20)).status()).isIn(204, 404);
      } else {
        Supplier<String> put =
            () ->
                "{'op':'put','key':'k%s','tags':['t%s'],'value':'%s'}"
                    .formatted(random.nextInt(20), random.nextInt(5), random.nextInt());
        section
            .batch(Stream.generate(put).limit(1 + random.nextInt(4)).toArray(String[]::new))
            .is(200);
      }
    }
    return writes;
  }

  private void followToTheEnd() {
    while (!items.containsKey(END)) {
      Client v2 = Seeds.pick(random, replicas).v2();
      int wanted = 1 + random.nextInt(25);
      if (random.nextBoolean()) {
        v2.get("/changes?include=value&wait=30&limit=" + wanted + "&since=" + lastId)
            .ok()
            .get("changes")
            .forEach(this::apply);
      } else {
        stream(v2, wanted);
      }
    }
  }

  /** Values that were replaced before the follower came by are missing, but never the last. */
  private void assertMirrors(TestSection section) {
    assertThat(items.values())
        .containsExactlyInAnyOrderElementsOf(section.v2().all("/items?include=value", "items"));
  }

  private void stream(Client v2, int wanted) {
    Client events = v2.with("Accept", "text/event-stream").with("Last-Event-ID", lastId);
    try (BufferedReader lines =
        new BufferedReader(
            new InputStreamReader(events.open("/changes?since=0&include=value"), UTF_8))) {
      for (int seen = 0; seen < wanted && !items.containsKey(END); ) {
        String line = lines.readLine();
        if (line.startsWith("id: ")) {
          assertThat(line).isEqualTo("id: " + nextId);
          apply(Client.parse(lines.readLine().substring("data: ".length())));
          seen++;
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void apply(JsonNode change) {
    lastId = change.get("id").asText();
    assertThat(lastId).as("the next change").isEqualTo(nextId);
    long revision = change.get("revision").asLong();
    nextId =
        change.get("last").asBoolean()
            ? (revision + 1) + ".0"
            : revision + "." + (Integer.parseInt(lastId.split("\\.")[1]) + 1);
    items.compute(change.get("key").asText(), (key, old) -> change.get("item"));
  }
}
