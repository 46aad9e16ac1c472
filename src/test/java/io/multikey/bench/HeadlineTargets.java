package io.multikey.bench;

import java.util.List;

/** The ratios of one build in a {@link HeadlineRun}. */
record HeadlineTargets(Report report, int items, String build) {
  static final List<String> ENGINES = List.of("memmap", "SQLite", "PostgreSQL");

  void add() {
    for (String engine : List.of("SQLite", "PostgreSQL")) {
      boolean sqlite = engine.equals("SQLite");
      String small = "short of memory, " + engine;
      atLeast(
          "Unseen / dummy, " + engine,
          "Unseen, " + engine,
          "Dummy beside " + engine,
          sqlite ? 0.6 : 0.4);
      atLeast(
          "Unseen / dummy, " + small,
          "Unseen, " + small,
          "Dummy beside " + small,
          sqlite ? 0.4 : 0.25);
      atLeast(
          "Repeated / dummy, " + engine,
          "Repeated beside " + engine,
          "Dummy beside " + engine,
          sqlite ? 0.79 : 0.64);
      atLeast(
          "First 10 s / steady, " + engine,
          "First 10 s after ready, " + engine,
          "Unseen, " + engine,
          0.25);
      if (!build.equals("JVM")) {
        report.atMost(
            "p99 of unseen / the JVM's, " + engine + ", " + build,
            report.p99(items, "Unseen, " + engine + ", " + build)
                / report.p99(items, "Unseen, " + engine + ", JVM"),
            3);
      }
    }
    atLeast("Unseen / GIN, PostgreSQL", "Unseen, PostgreSQL", "Unseen, GIN beside PostgreSQL", 25);
    report.ratio(
        "Unseen / Redis SINTER, PostgreSQL, " + build,
        get("Unseen, PostgreSQL") / get("Unseen, Redis SINTER beside PostgreSQL"),
        "",
        "");
    report.atLeast(
        "Tokens on / off, " + build,
        get("With tokens") / report.get(items, "Without tokens beside " + build),
        0.95);
    report.atLeast(
        "Lookups with 5% writes / without, PostgreSQL, " + build,
        0.95 * get("Requests with 5% writes, PostgreSQL") / get("Lookups alone beside PostgreSQL"),
        0.6);
    againstEarlier("Launch to half the steady rate, PostgreSQL", 1.0 / 6);
    if (build.equals("JVM")) {
      report.atLeast(
          "Tags that exclude each other, PostgreSQL uncached / GIN",
          report.get(items, "Tags that exclude each other, PostgreSQL uncached")
              / report.get(items, "Tags that exclude each other, GIN beside PostgreSQL uncached"),
          1);
    } else {
      ENGINES.forEach(engine -> againstEarlier("Launch to first answer, " + engine, 1.0 / 3));
    }
  }

  private void atLeast(String name, String figure, String other, double target) {
    report.atLeast(name + ", " + build, get(figure) / get(other), target);
  }

  private void againstEarlier(String figure, double target) {
    report.atMost(
        figure + ", " + build + " / the earlier build's",
        get(figure) / get(figure + " before"),
        target);
  }

  private double get(String figure) {
    return report.get(items, figure + ", " + build);
  }
}
