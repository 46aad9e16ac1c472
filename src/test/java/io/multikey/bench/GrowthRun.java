package io.multikey.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Work that once grew faster than its input, each beside the same work without the cause. */
record GrowthRun(Report report, Service service, int items) {
  private TestSection filled() {
    TestSection section = TestSection.fresh(service.client());
    section
        .v2()
        .post(
            "/import",
            rows(
                IntStream.range(0, items)
                    .mapToObj(i -> "k" + i + ",common n" + i + " group" + i % 100)))
        .is(200);
    return section;
  }

  void run() {
    // The first of each only warms up.
    refusedRows(false);
    report.ratio(
        "Import whose refused rows come first / last",
        refusedRows(true) / refusedRows(false),
        "",
        "");
    int pins = Math.max(10, items / 50);
    renameUnderPins(pins / 10);
    report.ratio(
        "Rename under ten times the pins",
        renameUnderPins(pins) / renameUnderPins(pins / 10),
        "",
        "");
    TestSection section = filled();
    Runnable audit = () -> assertThat(section.v2().get("/conflicts").total()).isZero();
    audit.run();
    double plain = Plan.secondsOf(audit);
    section.link("usual", "alias-of", "common").is(201);
    audit.run();
    report.ratio(
        "Conflicts with an alias of a common tag / without", Plan.secondsOf(audit) / plain, "", "");
  }

  private double refusedRows(boolean first) {
    TestSection section = filled();
    section.v2().put("/pins/n1", null).is(201);
    int count = items * 3 / 100;
    int refused = Math.max(1, count / 60);
    String file =
        rows(
            IntStream.range(0, count)
                .mapToObj(
                    i ->
                        "new"
                            + i
                            + ",fresh"
                            + i
                            + ((first ? i : count - 1 - i) < refused ? " n1" : "")));
    double seconds =
        Plan.secondsOf(
            () ->
                assertThat(section.v2().post("/import", file).ok().get("failed").asInt())
                    .isEqualTo(refused));
    section.v2().delete("?force=true").is(204);
    return seconds;
  }

  private double renameUnderPins(int pins) {
    TestSection section = TestSection.fresh(service.client());
    section
        .v2()
        .post(
            "/import",
            rows(IntStream.range(0, pins).mapToObj(i -> "k" + i + ",svc" + i + " prod other")))
        .is(200);
    for (int from = 0; from < pins; from += 1000) {
      section
          .batch(
              IntStream.range(from, Math.min(pins, from + 1000))
                  .mapToObj(i -> "{'op':'pin','address':'svc" + i + ",prod'}")
                  .toArray(String[]::new))
          .is(200);
    }
    return Plan.secondsOf(
        () -> section.v2().post("/tags/other/rename", Map.of("to", "renamed")).is(200));
  }

  private static String rows(Stream<String> rows) {
    return rows.collect(Collectors.joining("\n", "key,tags\n", ""));
  }
}
