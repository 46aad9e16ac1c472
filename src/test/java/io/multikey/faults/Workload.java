package io.multikey.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.faults.Operation.Kind;
import io.multikey.testing.Answered;
import io.multikey.testing.Seeds;
import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.http.HttpConnectTimeoutException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * Clients that work on one section through any replica and record what they see. They all move to a
 * new pair of items now and then, which keeps each history short enough to check exhaustively.
 */
final class Workload {
  private static final int CLIENTS = 6;
  private static final int OPERATIONS_PER_GROUP = 48;

  private final String section = "w" + UUID.randomUUID();
  private final List<TestSection> replicas;
  private final Map<Integer, List<Operation>> histories = new ConcurrentHashMap<>();
  private final Map<String, String> etags = new ConcurrentHashMap<>();
  private final AtomicInteger begun = new AtomicInteger();
  private final AtomicInteger acknowledged = new AtomicInteger();
  private final CompletableFuture<List<Integer>> clients;
  private volatile boolean stopped;

  Workload(Service... services) {
    replicas =
        Stream.of(services)
            .map(
                service -> new TestSection(service.client().within(Duration.ofSeconds(2)), section))
            .toList();
    clients =
        CompletableFuture.supplyAsync(
            () -> Together.run(CLIENTS, this::work), task -> new Thread(task).start());
  }

  TestSection through(int replica) {
    return replicas.get(replica);
  }

  /** Waits for this many more writes to be acknowledged. */
  void progress(int writes) {
    int goal = acknowledged.get() + writes;
    Together.until(
        "writes succeed",
        () -> clients.isDone() ? clients.join().isEmpty() : acknowledged.get() >= goal);
  }

  /** Stops, reads every pair once more through every replica, and checks all the histories. */
  void finish(String name) {
    stopped = true;
    clients.join();
    for (int group : histories.keySet()) {
      for (TestSection replica : replicas) {
        Together.until("a replica answers", () -> attempt(replica, group, Kind.SEARCH, 0, null));
      }
    }
    histories.forEach(
        (group, history) ->
            assertThat(Linearizability.holds(history)).as("group %d: %s", group, history).isTrue());
    List<Operation> all = histories.values().stream().flatMap(List::stream).toList();
    assertThat(all)
        .filteredOn(operation -> operation.end() != Operation.NEVER)
        .extracting(Operation::kind)
        .contains(Kind.values());
    System.out.printf(
        Locale.ROOT,
        "%s: %d operations checked, %d writes acknowledged, %d of unknown outcome%n",
        name,
        all.size(),
        acknowledged.get(),
        all.stream().filter(operation -> operation.end() == Operation.NEVER).count());
  }

  void stop() {
    stopped = true;
  }

  private int work(int client) {
    Random random = new Random(client);
    Map<List<Integer>, String> lastPut = new HashMap<>();
    while (!stopped) {
      int number = begun.getAndIncrement();
      int group = number / OPERATIONS_PER_GROUP;
      int item = random.nextInt(2);
      String expected = lastPut.get(List.of(group, item));
      Kind kind = Seeds.pick(random, List.of(Kind.values()));
      kind =
          kind == Kind.COMPARE_AND_SET && (expected == null || !etags.containsKey(expected))
              ? Kind.PUT
              : kind;
      Operation asked = new Operation(kind, item, "v" + number, expected, 0, 0, null);
      if (!attempt(Seeds.pick(random, replicas), group, asked)) {
        Together.pause(30);
      } else if (kind == Kind.PUT) {
        lastPut.put(List.of(group, item), asked.value());
      }
    }
    return client;
  }

  private boolean attempt(TestSection replica, int group, Kind kind, int item, String value) {
    return attempt(replica, group, new Operation(kind, item, value, null, 0, 0, null));
  }

  /**
   * Returns whether there was an answer. What the service says it did not apply is left out, and so
   * is held to that.
   */
  private boolean attempt(TestSection replica, int group, Operation asked) {
    long start = System.nanoTime();
    String seen = null;
    boolean unknown;
    try {
      Answered answer = send(replica, group, asked);
      unknown = answer.status() == 503 && answer.text().contains("outcome-unknown");
      seen = answer.status() == 503 ? null : describe(asked, answer);
    } catch (UncheckedIOException e) {
      unknown =
          !(e.getCause() instanceof ConnectException
              || e.getCause() instanceof HttpConnectTimeoutException);
    }
    if (seen != null || (unknown && asked.isWrite())) {
      long end = seen == null ? Operation.NEVER : System.nanoTime();
      histories
          .computeIfAbsent(group, unused -> new CopyOnWriteArrayList<>())
          .add(
              new Operation(
                  asked.kind(), asked.item(), asked.value(), asked.expected(), start, end, seen));
    }
    return seen != null;
  }

  private Answered send(TestSection replica, int group, Operation asked) {
    String path = "/items/" + group + "-" + asked.item();
    Object body =
        Map.of(
            "tags",
            List.of("g" + group, "i" + asked.item()),
            "value",
            String.valueOf(asked.value()));
    return switch (asked.kind()) {
      case PUT -> replica.v2().put(path, body);
      case COMPARE_AND_SET ->
          replica.v2().with("If-Match", etags.get(asked.expected())).put(path, body);
      case DELETE -> replica.v2().delete(path);
      case GET -> replica.v1().get("g" + group + ",i" + asked.item());
      case GET_EITHER -> replica.v1().get("g" + group);
      case SEARCH -> replica.v2().get("/items?include=value&q=g" + group);
    };
  }

  private String describe(Operation asked, Answered answer) {
    assertThat(answer.status()).as(answer.text()).isIn(200, 201, 204, 404, 409, 412);
    if (asked.isWrite() && answer.status() < 300) {
      acknowledged.incrementAndGet();
      etags.put(asked.value(), String.valueOf(answer.header("ETag")));
    }
    if (asked.isWrite() || answer.status() != 200) {
      return Integer.toString(answer.status());
    }
    if (asked.kind() != Kind.SEARCH) {
      return "200 " + answer.text();
    }
    String[] state = {Operation.ABSENT, Operation.ABSENT};
    answer
        .json()
        .get("items")
        .forEach(
            item ->
                state[item.get("key").asText().endsWith("-0") ? 0 : 1] =
                    item.get("value").asText());
    return "200 " + List.of(state);
  }
}
