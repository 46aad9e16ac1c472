package io.multikey.bench;

import java.util.List;

/** The ratios that Multikey aims for, at the largest size. */
record Targets(Report report, int smallest, int items) {
  private static final List<String> CACHED = List.of("memmap", "SQLite", "PostgreSQL");

  void add() {
    report.atLeast(
        "Dummy engine / bare Quarkus route", 1 / against("bare Quarkus route", "dummy"), 0.85);
    CACHED.forEach(
        engine ->
            report.atLeast(
                "Lookups, " + engine + " / dummy",
                against(engine, "dummy"),
                engine.equals("PostgreSQL") ? 0.5 : 0.7));
    report.atLeast("Lookups, PostgreSQL / Redis SINTER", against("PostgreSQL", "Redis SINTER"), 5);
    report.atLeast("Lookups, PostgreSQL / GIN", against("PostgreSQL", "GIN"), 15);
    report.atLeast(
        "Lookups, PostgreSQL uncached / GIN", against("PostgreSQL uncached", "GIN"), 0.5);
    if (smallest < items) {
      CACHED.forEach(
          engine ->
              report.atLeast(
                  "Lookups, " + engine + ", largest / smallest size",
                  growth("Lookups, " + engine),
                  0.8));
      CACHED.forEach(
          engine ->
              report.atMost(
                  "Heap, " + engine + ", largest / smallest size",
                  growth("Heap in use, " + engine),
                  (double) items / smallest));
    }
    CACHED.forEach(
        engine ->
            report.atLeast(
                "Lookups with 5% writes / without, " + engine,
                0.95
                    * ratio("Requests with 5% writes, " + engine, "Lookups alone beside " + engine),
                0.6));
    report.atLeast(
        "32 writers, PostgreSQL / GIN inserts",
        ratio("32 writers, PostgreSQL", "32 writers, GIN beside PostgreSQL"),
        0.7);
    report.atLeast(
        "Import, PostgreSQL / COPY",
        ratio("Import, PostgreSQL", "Import, COPY into the same tables"),
        0.5);
    for (String question : List.of("Related tags", "Total of a search", "Ranking")) {
      report.atLeast(
          question + ", times as fast as plain SQL",
          ratio(question + ", plain SQL", question + ", PostgreSQL"),
          20);
    }
    report.atMost("Index memory, bytes an item", report.get(items, "Index memory, SQLite"), 200);
    for (String engine : List.of("SQLite", "PostgreSQL")) {
      report.atLeast(
          "Index load, " + engine + ", items a second",
          report.get(items, "Index load, " + engine),
          200_000);
      report.ratio(
          "Lookups beside 1,000 waiting clients / without, " + engine,
          ratio(
              "Lookups beside 1,000 waiting clients, " + engine, "Lookups just before, " + engine),
          "",
          "");
    }
    CACHED.forEach(
        engine ->
            report.ratio(
                "Only 404s and 409s, " + engine + " / dummy",
                ratio("Only 404s and 409s, " + engine, "Lookups, dummy beside " + engine),
                "",
                ""));
  }

  private double against(String engine, String rival) {
    return ratio("Lookups, " + engine, "Lookups, " + rival + " beside " + engine);
  }

  private double ratio(String name, String other) {
    return report.get(items, name) / report.get(items, other);
  }

  private double growth(String name) {
    return report.get(items, name) / report.get(smallest, name);
  }
}
