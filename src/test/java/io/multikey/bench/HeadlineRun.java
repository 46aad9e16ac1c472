package io.multikey.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Postgres;
import io.multikey.testing.Scratch;
import io.multikey.testing.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * A replica as the manifests deploy it: in their heap, restarted under load, and asked what it has
 * never been asked. It runs on the JVM, and as a native executable if one is named.
 */
final class HeadlineRun {
  private static final int PEERS_QUERIES = 200_000;
  private static final int ROUNDS = 4;
  private static final String TOKEN = "a-secret-of-the-usual-length-0123";
  private static final String SQLITE = "SQLite";
  private static final String POSTGRES = "PostgreSQL";

  /** The earlier one may be empty. */
  private record Build(String name, Path now, String before) {}

  private final Plan plan;
  private final Report report;
  private final Dataset data;
  private final List<Build> builds = new ArrayList<>();
  private Path unseen;

  HeadlineRun(Plan plan, Report report, Dataset data) {
    this.plan = plan;
    this.report = report;
    this.data = data;
    builds.add(new Build("JVM", Service.PACKAGE, plan.before()));
    if (!plan.executable().isEmpty()) {
      builds.add(new Build("native", Path.of(plan.executable()), plan.executableBefore()));
    }
  }

  void all() throws IOException {
    if (plan.includes("headline-sqlite") || plan.includes("headline-postgres")) {
      unseen = data.requests("unseen", data.unseen(ROUNDS).map(Dataset::get));
    }
    if (plan.includes("headline-sqlite")) {
      Path folder = Scratch.folder();
      String url = filled(SQLITE, Service.PACKAGE, "jdbc:sqlite:" + folder.resolve("multikey.db"));
      builds.forEach(build -> lookups(build, SQLITE, url, List.of()));
      Scratch.delete(folder);
    }
    if (plan.includes("headline-postgres")) {
      postgres();
    }
    if (plan.includes("headline-tokens")) {
      builds.forEach(this::tokens);
    }
    if (plan.includes("headline-start")) {
      builds.forEach(this::starts);
    }
    builds.forEach(build -> new HeadlineTargets(report, data.size, build.name()).add());
  }

  private void postgres() throws IOException {
    Postgres postgres = Postgres.shared();
    String database = postgres.newDatabase();
    String url = filled(POSTGRES, Service.PACKAGE, postgres.url(database));
    postgres.query(database, "VACUUM ANALYZE");
    double bytes =
        Long.parseLong(
            postgres.query(database, "SELECT pg_database_size(current_database())").get(0));
    report.atMost("Bytes in PostgreSQL / of the CSV", bytes / Files.size(data.csv()), 4);

    SqlPeer sql = new SqlPeer(data);
    Plan brief = plan.withShortWarmUp();
    try (Service uncached = service(Service.PACKAGE, url).set("mkstorage.cache.size=0").start()) {
      assertThat(EngineRun.wrongAnswers(uncached.client(), data, data.exclusive())).isZero();
      Path exclusive = data.requests("exclusive", data.exclusive().stream().map(Dataset::get));
      new EngineRun(plan, report, data, "PostgreSQL uncached", uncached)
          .compete(
              "Tags that exclude each other",
              brief.warm(new Wrk(data, uncached.client(), exclusive, 1)::run),
              List.of(
                  new Rival(
                      "Tags that exclude each other, GIN",
                      brief.warm(sql.lookups(data.exclusive())))));
    }
    List<List<String>> queries = data.unseen(1).limit(PEERS_QUERIES).toList();
    try (RedisPeer redis = new RedisPeer(data)) {
      List<Rival> peers =
          List.of(
              new Rival("Unseen, GIN", brief.warm(sql.lookups(queries))),
              new Rival("Unseen, Redis SINTER", brief.warm(redis.lookups(queries))));
      builds.forEach(build -> lookups(build, POSTGRES, url, peers));
    }
    // These add items that the data knows nothing of, so they come last.
    builds.forEach(build -> writes(build, url));
    if (!plan.before().isEmpty()) {
      String own = postgres.newDatabase();
      String earlier = filled("PostgreSQL before", Path.of(plan.before()), postgres.url(own));
      postgres.query(own, "VACUUM ANALYZE");
      postgres.query(own, "CHECKPOINT");
      builds.stream()
          .filter(build -> !build.before().isEmpty())
          .forEach(build -> restartOfEarlier(build, earlier));
    }
  }

  private String filled(String name, Path program, String url) {
    try (Service service = service(program, url).start()) {
      new EngineRun(plan, report, data, name + " in the manifests' heap", service)
          .importAll(data.csv());
      service.stop();
    }
    return url;
  }

  private void lookups(Build build, String engine, String url, List<Rival> peers) {
    String name = engine + ", " + build.name();
    try (Service dummy = service(build.now(), "").set("mkstorage.storage.engine=dummy").start();
        Service service = service(build.now(), url)) {
      Rival ceiling = new Rival("Dummy", plan.warm(new Wrk(data, dummy.client(), unseen, 0)::run));
      EngineRun run = new EngineRun(plan, report, data, name, service);
      Wrk load = unseen(service);
      Restart restart = Restart.of(service, load::run, Math.max(1, 2 * plan.warmUpSeconds()));
      IntFunction<Figure> repeated = plan.withShortWarmUp().warm(run.reading()::run);
      List<Rival> rivals = new ArrayList<>(List.of(ceiling, new Rival("Repeated", repeated)));
      rivals.addAll(peers);
      run.compete("Unseen", load::run, rivals);
      add(run, restart, report.get(data.size, "Unseen, " + name));
      run.add("Unseen queries sent for each item", Figure.of((double) load.sent() / data.size, ""));
      assertThat(
              EngineRun.wrongAnswers(
                  service.client(), data, data.unseen(1).limit(Dataset.QUERIES).toList()))
          .isZero();
      long index = (long) service.metric("storage_cache_index_bytes");
      service.stop();

      long quarter = (long) data.size * Dataset.value(0).length() / 4;
      try (Service small =
          service(build.now(), url)
              .set("mkstorage.cache.size=" + Math.max(1 << 20, index + quarter))
              .start()) {
        EngineRun shortOfMemory =
            new EngineRun(plan, report, data, "short of memory, " + name, small);
        shortOfMemory.compete(
            "Unseen", plan.withShortWarmUp().warm(plan.warm(unseen(small)::run)), List.of(ceiling));
        shortOfMemory.add(
            "Values in memory", Figure.of(small.metric("storage_cache_value_bytes") / 1e6, "MB"));
        small.stop();
      }
    }
  }

  /** On few items, since both services run at once; a token then weighs more, if anything. */
  private void tokens(Build build) {
    try (Service open = service(build.now(), "").start();
        Service closed =
            service(build.now(), "")
                .set(
                    "mkstorage.auth.tokens.bench.secret=" + TOKEN,
                    "mkstorage.auth.tokens.bench.read=*",
                    "mkstorage.auth.tokens.bench.write=*")
                .start()) {
      Path one = data.requests("one", Stream.of(Dataset.get(data.queries.get(0))));
      Stream.of(open, closed)
          .forEach(
              each ->
                  each.client()
                      .with("Authorization", "Bearer " + TOKEN)
                      .post("/v1/bench/" + String.join(",", data.queries.get(0)), Dataset.value(0))
                      .is(200));
      new EngineRun(plan, report, data, build.name(), closed)
          .compete(
              "With tokens",
              plan.warm(
                  new Wrk(data, closed.client(), one, 0).with("Authorization: Bearer " + TOKEN)
                      ::run),
              List.of(
                  new Rival(
                      "Without tokens", plan.warm(new Wrk(data, open.client(), one, 0)::run))));
    }
  }

  private void writes(Build build, String url) {
    try (Service service = service(build.now(), url).start()) {
      new EngineRun(plan, report, data, POSTGRES + ", " + build.name(), service).mixed();
    }
  }

  private void restartOfEarlier(Build build, String url) {
    try (Service service = service(Path.of(build.before()), url)) {
      String name = "PostgreSQL before, " + build.name();
      EngineRun run = new EngineRun(plan, report, data, name, service);
      Wrk load = unseen(service);
      Restart restart = Restart.of(service, load::run, Math.max(1, 3 * plan.warmUpSeconds()));
      run.compete("Unseen", load::run, List.of());
      add(run, restart, report.get(data.size, "Unseen, " + name));
    }
  }

  private static void add(EngineRun run, Restart restart, double steady) {
    run.add("Launch to ready", Figure.of(restart.readyAt(), "s"));
    run.add("First 10 s after ready", Figure.of(restart.firstRate(), "/s"));
    run.add("Launch to half the steady rate", Figure.of(restart.atSpeed(steady), "s"));
  }

  /** The first launch of each makes its store, and does not count. */
  private void starts(Build build) {
    for (String engine : HeadlineTargets.ENGINES) {
      List<IntFunction<Figure>> sides = new ArrayList<>();
      for (String program : List.of(build.now().toString(), build.before())) {
        if (!program.isEmpty()) {
          Service service =
              service(Path.of(program), engine.equals(POSTGRES) ? Postgres.shared().newUrl() : "");
          if (engine.equals("memmap")) {
            service.set("mkstorage.storage.engine=memmap");
          }
          Restart.firstAnswer(service);
          sides.add(unused -> Restart.firstAnswer(service));
        }
      }
      List<Figure> times = plan.medians(sides);
      for (int i = 0; i < times.size(); i++) {
        report.add(
            data.size,
            "Launch to first answer, " + engine + (i == 0 ? ", " : " before, ") + build.name(),
            times.get(i));
      }
    }
  }

  private Wrk unseen(Service service) {
    return new Wrk(data, service.client(), unseen, EngineRun.AMBIGUOUS_SHARE);
  }

  /** Without a URL it has an SQLite file of its own. */
  private static Service service(Path program, String url) {
    return (url.isEmpty() ? new Service() : Service.on(url))
        .untuned()
        .option("-Xmx1229m")
        .of(program);
  }
}
