package io.multikey.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/**
 * What history costs. One service has the same items in a section with history and in one without,
 * and a tenth of them in a third.
 */
record HistoryRun(EngineRun run, LongSupplier diskBytes) {
  /** The log is short and the value cache soon full, so that neither is what grows. */
  static Service bounded(Service service) {
    return service.set("mkstorage.changes.retention=4s", "mkstorage.cache.size=650M");
  }

  private static final long BOUND = 32 << 20;

  void all(Path csv, Dataset tenth) {
    Dataset data = run.data();
    section("off").set("history", Map.of("keep", "PT0S")).is(200);
    EngineRun.secondsToImport(section("bench"), csv, data.size);
    EngineRun.secondsToImport(section("off"), csv, data.size);
    EngineRun.secondsToImport(section("tenth"), tenth.csv(), tenth.size);
    snapshot();
    compare(
        "Lookups with history", lookups("bench", ""), "Lookups without", lookups("off", ""), 0.95);
    recentPoint(tenth.size);
    compare(
        "Overwrites with history",
        overwrites("bench"),
        "Overwrites without",
        overwrites("off"),
        0.8);
    endless();
  }

  /** Half of the items that are asked for are among those that change. */
  private void snapshot() {
    Dataset data = run.data();
    section("bench").v2().put("/snapshots/base", null).is(201);
    Stream<Integer> asked =
        data.queries.stream()
            .limit(data.queries.size() / 2)
            .map(query -> data.matches(query).get(0));
    Stream.concat(asked, new Random(2).ints(0, data.size).boxed())
        .limit(Math.min(10_000, data.size))
        .toList()
        .parallelStream()
        .forEach(
            item ->
                section("bench")
                    .v2()
                    .put("/items/" + Dataset.key(item) + "/value", "y".repeat(256))
                    .is(200));
    for (List<String> query : data.queries) {
      List<Integer> matches = data.matches(query);
      Answered answer = section("bench").v1().get(String.join(",", query) + "?at=base");
      assertThat(
              matches.size() > 1
                  ? answer.status() == 409
                  : answer.value().equals(Dataset.value(matches.get(0))))
          .as("%s then", query)
          .isTrue();
    }
    compare(
        "Lookups in a snapshot",
        lookups("bench", "?at=base"),
        "Lookups of the present",
        lookups("bench", ""),
        0.5);
    section("bench").v2().delete("/snapshots/base").is(204);
  }

  private void recentPoint(int tenth) {
    List<List<Double>> large = new ArrayList<>();
    List<List<Double>> small = new ArrayList<>();
    Random random = new Random(3);
    for (int round = 0; round < 4 * run.plan().runs() - 3; round++) {
      large.add(afterChanges(section("bench"), run.data().size, random));
      small.add(afterChanges(section("tenth"), tenth, random));
    }
    List<String> steps = List.of("First read", "Diff", "Rollback");
    for (int i = 0; i < steps.size(); i++) {
      String what = steps.get(i) + " of a point 100 changes old";
      run.add(what, Figure.of(median(large, i), "ms"));
      run.report().add(tenth, what + ", " + run.name(), Figure.of(median(small, i), "ms"));
      run.report()
          .atMost(
              what + " / at a tenth of the items, " + run.name(),
              median(large, i) / median(small, i),
              2);
    }
  }

  /**
   * Makes 60 overwrites, 20 deletes and 20 new items, and times the three steps in milliseconds.
   */
  private static List<Double> afterChanges(TestSection section, int items, Random random) {
    Client v2 = section.v2();
    long point = v2.get("").ok().get("revision").asLong();
    int[] chosen = random.ints(0, items).distinct().limit(Math.min(100, items)).toArray();
    for (int i = 0; i < chosen.length; i++) {
      String item = "/items/" + Dataset.key(chosen[i]);
      (i % 5 == 0
              ? v2.delete(item)
              : v2.put(item + (i % 5 == 1 ? "-new" : "") + "/value", "z" + point))
          .ok();
    }
    return Stream.<Runnable>of(
            () -> v2.get("/items/" + Dataset.key(chosen[0]) + "/value?at=" + point).is(200),
            () -> assertThat(v2.get("/diff?from=" + point).total()).isEqualTo(chosen.length),
            () ->
                assertThat(
                        v2.post("/rollback?force=true&at=" + point, null)
                            .ok()
                            .get("created")
                            .asInt())
                    .isEqualTo(chosen.length / 5))
        .map(step -> 1000 * Plan.secondsOf(step))
        .toList();
  }

  /** Compares the last quarter of the time with the one before. */
  private void endless() {
    section("bench").set("history", Map.of("maxBytes", BOUND)).is(200);
    Wrk wrk = overwrites("bench");
    List<double[]> quarters = new ArrayList<>();
    for (int quarter = 0; quarter < (run.plan().runs() == 1 ? 2 : 4); quarter++) {
      double[] most = new double[3];
      for (int turn = 0; turn < run.plan().runs(); turn++) {
        wrk.run(2 * run.plan().seconds() - 1);
        most[0] =
            Math.max(most[0], section("bench").v2().get("").ok().get("historyBytes").asLong());
        most[1] = Math.max(most[1], diskBytes.getAsLong());
      }
      most[2] = run.heapBytes();
      quarters.add(0, most);
    }
    run.add("Endless overwrites", Figure.of(wrk.sent(), "writes"));
    run.report()
        .ratio(
            "Endless overwrites: historyBytes / maxBytes, " + run.name(),
            quarters.get(0)[0] / BOUND,
            "",
            "");
    for (int i = 1; i <= 2; i++) {
      String what = "Endless overwrites: " + (i == 1 ? "disk" : "heap");
      run.add(what + " in the last quarter", Figure.of(quarters.get(0)[i] / 1e6, "MB"));
      run.add(what + " in the one before", Figure.of(quarters.get(1)[i] / 1e6, "MB"));
    }
  }

  private void compare(String what, Wrk own, String other, Wrk rival, double target) {
    run.compete(
        what, run.plan().warm(own::run), List.of(new Rival(other, run.plan().warm(rival::run))));
    int size = run.data().size;
    run.report()
        .atLeast(
            what + " / " + other.toLowerCase(Locale.ROOT) + ", " + run.name(),
            run.report().get(size, what + ", " + run.name())
                / run.report().get(size, other + " beside " + run.name()),
            target);
  }

  private Wrk lookups(String section, String query) {
    Stream<String> lines =
        run.data().queries.stream()
            .map(tags -> "GET /v1/" + section + "/" + String.join(",", tags) + query);
    return new Wrk(
        run.data(),
        run.service().client(),
        run.data().requests("past-" + section + query.length(), lines),
        EngineRun.AMBIGUOUS_SHARE);
  }

  /** Of random items, each time with other bytes. */
  private Wrk overwrites(String section) {
    Stream<String> lines =
        new Random(4)
            .ints(run.data().size, 0, run.data().size)
            .mapToObj(
                item -> "PUT /v2/sections/" + section + "/items/" + Dataset.key(item) + "/value");
    return new Wrk(
        run.data(), run.service().client(), run.data().requests("overwrites-" + section, lines), 0);
  }

  private TestSection section(String name) {
    return new TestSection(run.service().client(), name);
  }

  private static double median(List<List<Double>> rounds, int step) {
    return rounds.stream().map(round -> round.get(step)).sorted().toList().get(rounds.size() / 2);
  }
}
