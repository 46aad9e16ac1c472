package io.multikey.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.faults.Operation.Kind;
import io.multikey.testing.Answered;
import io.multikey.testing.Seeds;
import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.http.HttpConnectTimeoutException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Clients that work on one section through any replica and record what they see. They all move to a
 * new pair of items now and then, which keeps each history short enough to check exhaustively.
 */
final class Workload {
  private static final int CLIENTS = 6;
  private static final int OPERATIONS_PER_GROUP = 40;

  /**
   * A watch may take a second and a large value many milliseconds, so the plain kinds come more
   * often.
   */
  private static final List<Kind> MIXED =
      Stream.of(
              Kind.PLAIN,
              Kind.PLAIN,
              Kind.PLAIN,
              Kind.PLAIN,
              List.of(
                  Kind.PUT,
                  Kind.PUT,
                  Kind.PUT_LARGE,
                  Kind.PUT_EXPIRING,
                  Kind.WATCH,
                  Kind.GET_PAST,
                  Kind.GET_PAST,
                  Kind.ROLL_BACK,
                  Kind.ROLL_BACK))
          .flatMap(List::stream)
          .toList();

  private final String section = "w" + UUID.randomUUID();
  private final List<Kind> kinds;
  private final long seed;
  private final List<TestSection> replicas;
  private final Requests requests = new Requests();
  private final Map<Integer, List<Operation>> histories = new ConcurrentHashMap<>();

  /** For each key, the value of an acknowledged put that does not expire. */
  private final Map<String, String> lastPut = new ConcurrentHashMap<>();

  private final AtomicInteger begun = new AtomicInteger();
  private final AtomicInteger answered = new AtomicInteger();
  private final AtomicInteger acknowledged = new AtomicInteger();
  private final CompletableFuture<List<Integer>> clients;
  private volatile boolean stopped;

  Workload(Service... services) {
    this(Kind.PLAIN, 0, List.of(services));
  }

  private Workload(List<Kind> kinds, long seed, List<Service> services) {
    this.kinds = kinds;
    this.seed = seed;
    replicas =
        services.stream()
            .map(
                service -> new TestSection(service.client().within(Duration.ofSeconds(2)), section))
            .toList();
    clients =
        CompletableFuture.supplyAsync(
            () -> Together.run(CLIENTS, this::work), task -> new Thread(task).start());
  }

  /** Also with large values, watches, reads of the past, rollbacks and expiry. */
  static Workload mixed(long seed, List<Service> services) {
    return new Workload(MIXED, seed, services);
  }

  TestSection through(int replica) {
    return replicas.get(replica);
  }

  /** Waits for this many more writes to be acknowledged. */
  void progress(int writes) {
    await("writes succeed", acknowledged, acknowledged.get() + writes);
  }

  /** Waits until this many operations in all have had an answer. */
  void reach(int operations) {
    await("operations are answered", answered, operations);
  }

  /** Stops, reads every pair once more through every replica, and checks all the histories. */
  void finish(String name) {
    stopped = true;
    clients.join();
    if (kinds.contains(Kind.PUT_EXPIRING)) {
      Together.until(
          "all that was due has expired",
          () -> {
            Answered export = replicas.get(0).v2().within(Duration.ofMinutes(1)).get("/export");
            return export.status() == 200 && !export.text().contains("expiresAt");
          });
    }
    for (int group : histories.keySet()) {
      for (TestSection replica : replicas) {
        Together.until(
            "a replica answers",
            () -> attempt(replica, group, new Operation(Kind.SEARCH, 0, null, null, 0, 0, null)));
      }
    }
    histories.forEach(
        (group, history) ->
            assertThat(Linearizability.holds(history)).as("group %d: %s", group, history).isTrue());
    if (kinds.contains(Kind.GET_PAST)) {
      assertThatHistoryHasEveryPut();
    }
    List<Operation> all =
        histories.values().stream()
            .flatMap(List::stream)
            .filter(operation -> operation.kind() != Kind.EXPIRE)
            .toList();
    Map<Kind, Long> counts =
        all.stream()
            .filter(operation -> operation.end() != Operation.NEVER)
            .collect(Collectors.groupingBy(Operation::kind, TreeMap::new, Collectors.counting()));
    assertThat(counts.keySet()).containsAll(kinds);
    System.out.printf(
        Locale.ROOT,
        "%s: %d operations checked, %d writes acknowledged, %d of unknown outcome; %s%n",
        name,
        all.size(),
        acknowledged.get(),
        all.stream().filter(operation -> operation.end() == Operation.NEVER).count(),
        counts);
  }

  void stop() {
    stopped = true;
  }

  private void await(String what, AtomicInteger count, int goal) {
    while (count.get() < goal) {
      int step = Math.min(goal, count.get() + 100);
      Together.until(what, () -> clients.isDone() ? clients.join().isEmpty() : count.get() >= step);
    }
  }

  /** A put that was overwritten before anyone read it would not be missed otherwise. */
  private void assertThatHistoryHasEveryPut() {
    Map<String, Set<String>> versions = new HashMap<>();
    requests
        .stored()
        .forEach(
            (value, put) -> {
              Set<String> kept =
                  versions.computeIfAbsent(
                      Requests.key(put.group(), put.item()),
                      key ->
                          replicas
                              .get(0)
                              .v2()
                              .within(Duration.ofMinutes(1))
                              .all("/items/" + key + "/history?include=value", "versions")
                              .stream()
                              .map(
                                  version ->
                                      version.get("revision")
                                          + " "
                                          + Requests.named(version.at("/item/value").asText()))
                              .collect(Collectors.toSet()));
              assertThat(kept).as("the versions of %s", put).contains(put.revision() + " " + value);
            });
  }

  private int work(int client) {
    Random random = new Random(seed * CLIENTS + client);
    try {
      while (!stopped) {
        int number = begun.getAndIncrement();
        int group = number / OPERATIONS_PER_GROUP;
        int item = random.nextInt(2);
        String expected = lastPut.get(Requests.key(group, item));
        Kind wanted = Seeds.pick(random, kinds);
        Kind kind = wanted.expects() && expected == null ? Kind.PUT : wanted;
        Operation asked = new Operation(kind, item, "v" + number, expected, 0, 0, null);
        if (!attempt(Seeds.pick(random, replicas), group, asked)) {
          Together.pause(30);
        } else if (kind == Kind.PUT || kind == Kind.PUT_LARGE) {
          lastPut.put(Requests.key(group, item), asked.value());
        }
      }
      return client;
    } finally {
      stopped = true;
    }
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
      Answered answer = requests.send(replica, group, asked);
      unknown = answer.status() == 503 && answer.text().contains("outcome-unknown");
      seen = answer.status() == 503 ? null : requests.describe(group, asked, answer);
    } catch (UncheckedIOException e) {
      unknown =
          !(e.getCause() instanceof ConnectException
              || e.getCause() instanceof HttpConnectTimeoutException);
    }
    if (seen != null || (unknown && asked.isWrite())) {
      long end = seen == null ? Operation.NEVER : System.nanoTime();
      List<Operation> history =
          histories.computeIfAbsent(group, unused -> new CopyOnWriteArrayList<>());
      history.add(
          new Operation(
              asked.kind(), asked.item(), asked.value(), asked.expected(), start, end, seen));
      if (asked.kind() == Kind.PUT_EXPIRING) {
        // The service drops the fraction of a millisecond.
        long due = start + Requests.LIFE.minusMillis(2).toNanos();
        history.add(
            new Operation(
                Kind.EXPIRE, asked.item(), asked.value(), null, due, Operation.NEVER, null));
      }
    }
    if (seen != null) {
      answered.incrementAndGet();
      acknowledged.addAndGet(asked.isWrite() && seen.startsWith("2") ? 1 : 0);
    }
    return seen != null;
  }
}
