package io.multikey.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Client;
import io.multikey.testing.Postgres;
import io.multikey.testing.Required;
import io.multikey.testing.Scratch;
import io.multikey.testing.Service;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

/**
 * The benchmark; docs/performance.md says how to run it. It fails on a wrong answer, and never on a
 * figure: a missed target is only reported.
 */
class BenchmarkIT {
  private static final Path FOLDER = Path.of("target/benchmark");

  private final Plan plan = Plan.fromProperties();
  private final Report report = new Report();

  @Test
  void everySystemGivesTheRightAnswersAndAFigure() throws IOException {
    Assumptions.assumeTrue(
        System.getProperty("native.image.path") == null,
        "Name an executable with benchmark.native");
    Stream.of("curl", "nginx", "psql", "wrk", "pgbench", "redis-server").forEach(Required::program);
    for (int size : plan.sizes()) {
      measure(new Dataset(size, FOLDER.resolve(Integer.toString(size))));
    }
    new Targets(report, plan.sizes().get(0), plan.largest()).add();
    if (plan.includes("values")) {
      values();
    }
    if (plan.includes("spring")) {
      engine(
          new Dataset(100, FOLDER.resolve("spring")),
          "SQLite",
          service(),
          run -> new SpringRun(run).compare());
    }
    if (plan.includes("growth")) {
      try (Service service = service().start()) {
        new GrowthRun(report, service, Math.min(200_000, plan.largest())).run();
      }
    }
    System.out.println(report.markdown());
    Files.writeString(FOLDER.resolve("report.md"), report.markdown());
    assertThat(report.markdown()).containsPattern("\\| [0-9.,]+ (/s|items/s|ms)");
  }

  private void measure(Dataset data) throws IOException {
    try (Service dummy = service("mkstorage.storage.engine=dummy")) {
      List<Rival> ceiling = new ArrayList<>();
      if (plan.includes("dummy")) {
        ceiling.add(new Rival("Lookups, dummy", constant(data, dummy.start())));
      }
      if (data.size == plan.largest() && plan.includes("bare")) {
        Service bare = BareRoute.build();
        engine(
            data,
            "bare Quarkus route",
            bare,
            run -> run.compete("Lookups", constant(data, bare), ceiling));
      }
      measure(data, ceiling);
    }
    if (data.size == plan.largest()) {
      history(data);
    }
    if (data.size == plan.largest()) {
      new HeadlineRun(plan, report, data).all();
    }
    if (data.size == plan.largest() && plan.includes("imports")) {
      new ImportRun(plan, report, data).compare();
    }
    for (String name : List.of("SQLite", "PostgreSQL")) {
      if (data.size == plan.largest()
          && plan.includes("layers-" + (name.equals("SQLite") ? "sqlite" : "postgres"))) {
        engine(
            data,
            name,
            name.equals("SQLite") ? service() : onPostgres(),
            run -> {
              new LayerRun(run).latest();
              new LayerRun(run).merged();
            });
      }
    }
  }

  private void history(Dataset data) throws IOException {
    Dataset tenth = new Dataset(data.size / 10, FOLDER.resolve("tenth"));
    if (plan.includes("history-sqlite")) {
      Path file = Scratch.folder().resolve("multikey.db");
      engine(
          data,
          "SQLite",
          HistoryRun.bounded(service("mkstorage.storage.url=jdbc:sqlite:" + file)),
          run -> new HistoryRun(run, () -> file.toFile().length()).all(data.csv(), tenth));
      Scratch.delete(file.getParent());
    }
    if (plan.includes("history-postgres")) {
      Postgres postgres = Postgres.shared();
      String database = postgres.newDatabase();
      String size = "SELECT pg_database_size(current_database())";
      engine(
          data,
          "PostgreSQL",
          HistoryRun.bounded(service("mkstorage.storage.url=" + postgres.url(database))),
          run ->
              new HistoryRun(run, () -> Long.parseLong(postgres.query(database, size).get(0)))
                  .all(data.csv(), tenth));
    }
  }

  private void measure(Dataset data, List<Rival> ceiling) {
    boolean largest = data.size == plan.largest();
    Path csv = data.csv();
    if (plan.includes("memmap")) {
      engine(
          data,
          "memmap",
          service("mkstorage.storage.engine=memmap"),
          run -> {
            run.importAll(csv);
            cached(run, largest, ceiling, () -> {});
          });
    }
    if (plan.includes("sqlite")) {
      engine(
          data,
          "SQLite",
          service(),
          run -> {
            run.importAll(csv);
            run.restart();
            cached(run, largest, ceiling, run::waitingClients);
          });
    }
    if (plan.includes("postgres")) {
      postgres(data, csv, largest, ceiling);
    }
    if (largest && plan.includes("small-heap")) {
      engine(data, "SQLite in a 1 GB heap", service().option("-Xmx1g"), run -> run.importAll(csv));
      engine(
          data,
          "PostgreSQL in a 1 GB heap",
          onPostgres().option("-Xmx1g"),
          run -> run.importAll(csv));
    }
    if (data.size == plan.sizes().get(0) && plan.includes("vocabulary")) {
      engine(data, "bitmap index on SQLite", service(), run -> run.vocabulary(csv));
      engine(
          data,
          "SQL index",
          onPostgres().set("mkstorage.cache.size=0"),
          run -> run.vocabulary(csv));
    }
    if (!plan.before().isEmpty() && data.size == plan.sizes().get(0) && plan.includes("earlier")) {
      earlierBuild(data, csv, "SQLite", BenchmarkIT::service);
      earlierBuild(data, csv, "PostgreSQL", BenchmarkIT::onPostgres);
    }
    if (!plan.peer().isEmpty() && data.size == plan.sizes().get(0)) {
      peer(data, new Client(plan.peer()));
    }
  }

  private void values() throws IOException {
    Dataset data = new Dataset(100, FOLDER.resolve("values"));
    Path folder = Scratch.folder();
    int size = plan.valueMebibytes();
    Path file = ValueRun.noise(folder.resolve("large"), size);
    Path largest = ValueRun.noise(folder.resolve("largest"), 2 * size);
    Path other = ValueRun.noise(folder.resolve("other"), Math.max(1, size / 4));
    String database = Postgres.shared().newDatabase();
    for (String name : List.of("SQLite", "PostgreSQL")) {
      Service small =
          name.equals("SQLite")
              ? service()
              : service("mkstorage.storage.url=" + Postgres.shared().url(database));
      engine(
          data,
          name,
          small.option("-Xmx256m"),
          unused -> {
            ValueRun run = new ValueRun(plan, report, data, name, small, file);
            if (name.equals("SQLite")) {
              run.againstFileAndNginx();
            } else {
              run.againstCopy(database);
            }
            run.smallAnswers();
            run.writesBesideASlowUpload();
            run.crowd(largest, other);
          });
    }
    Scratch.delete(folder);
  }

  /**
   * Lookups beside those of an earlier build, each with a database of its own and a heap of 256 MB.
   */
  private void earlierBuild(Dataset data, Path csv, String name, Supplier<Service> services) {
    engine(
        data,
        name + " before",
        services.get().option("-Xmx256m").of(Path.of(plan.before())),
        before -> {
          before.importAll(csv);
          engine(
              data,
              name + " now",
              services.get().option("-Xmx256m"),
              now -> {
                now.importAll(csv);
                now.lookups(
                    List.of(new Rival("Lookups, earlier build", plan.warm(before.reading()::run))));
              });
        });
    report.atLeast(
        "Lookups / those of the earlier build, " + name,
        report.get(data.size, "Lookups, " + name + " now")
            / report.get(data.size, "Lookups, earlier build beside " + name + " now"),
        0.95);
  }

  private void postgres(Dataset data, Path csv, boolean largest, List<Rival> ceiling) {
    Postgres postgres = Postgres.shared();
    String database = postgres.newDatabase();
    String url = "mkstorage.storage.url=" + postgres.url(database);
    SqlPeer sql = new SqlPeer(data);

    engine(
        data,
        "PostgreSQL",
        service(url),
        run -> {
          run.importAll(csv);
          if (largest) {
            report.add(data.size, "Import, COPY into the same tables", copy(database, data.size));
          }
          // What autovacuum would otherwise do in the middle of some measurement.
          postgres.query(database, "VACUUM ANALYZE");
          postgres.query(database, "CHECKPOINT");
          IntFunction<Figure> gin = plan.withShortWarmUp().warm(sql.lookups(data.queries));
          engine(
              data,
              "PostgreSQL uncached",
              service(url, "mkstorage.cache.size=0"),
              uncached -> {
                uncached.lookups(List.of(new Rival("Lookups, GIN", gin)));
                if (largest) {
                  uncached.failing();
                }
              });
          run.restart();
          try (RedisPeer redis = largest && plan.includes("redis") ? new RedisPeer(data) : null) {
            List<Rival> rivals = new ArrayList<>(ceiling);
            rivals.add(new Rival("Lookups, GIN", gin));
            if (redis != null) {
              rivals.add(
                  new Rival(
                      "Lookups, Redis SINTER",
                      plan.withShortWarmUp().warm(redis.lookups(data.queries))));
              report.add(data.size, "Memory, Redis", redis.memory());
            }
            cached(
                run,
                largest,
                rivals,
                () -> {
                  sql.addJoinTable();
                  run.questions(sql);
                  run.waitingClients();
                });
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          if (largest) {
            run.writers(new Rival("32 writers, GIN", plan.withShortWarmUp().warm(sql.inserts())));
          }
        });
  }

  private static void cached(
      EngineRun run, boolean largest, List<Rival> rivals, Runnable beforeWrites) {
    run.lookups(rivals);
    if (largest) {

      run.failing();
      beforeWrites.run();
      run.mixed();
    }
  }

  /** The rows that an import made, copied in binary into empty tables with the same indexes. */
  private static Figure copy(String database, int items) {
    Postgres postgres = Postgres.shared();
    Path folder = Scratch.folder();
    double seconds = 0;
    for (String table : List.of("item", "item_tag", "tag")) {
      String file = "'" + folder.resolve(table) + "' (FORMAT binary)";
      postgres.query(
          database,
          "COPY "
              + table
              + " TO "
              + file
              + "; CREATE TABLE copied (LIKE "
              + table
              + " INCLUDING ALL)");
      postgres.query(database, "VACUUM " + table);
      postgres.query(database, "CHECKPOINT");
      seconds += Plan.secondsOf(() -> postgres.query(database, "COPY copied FROM " + file));
      postgres.query(database, "DROP TABLE copied");
    }
    Scratch.delete(folder);
    return Figure.of(items / seconds, "items/s");
  }

  private void peer(Dataset data, Client peer) {
    Client storing = peer.with("Content-Type", "text/plain");
    IntStream.range(0, data.size)
        .parallel()
        .forEach(
            i ->
                storing
                    .post("/v1/bench/" + String.join(",", data.items.get(i)), Dataset.value(i))
                    .is(200));
    report.add(
        data.size,
        "Wrong answers, peer",
        Figure.of(EngineRun.wrongAnswers(peer, data, data.queries), "of " + data.queries.size()));
    report.add(
        data.size, "Lookups, peer", plan.median(new Wrk(data, peer, data.lookups(), 1)::run));
  }

  /** Warms up a service that answers every lookup alike. */
  private IntFunction<Figure> constant(Dataset data, Service service) {
    return plan.warm(new Wrk(data, service.client(), data.lookups(), 0)::run);
  }

  private void engine(
      Dataset data, String name, Service service, Consumer<EngineRun> measurements) {
    try (Service started = service.start()) {
      measurements.accept(new EngineRun(plan, report, data, name, started));
      assertThat(started.log()).doesNotContain(" ERROR ");
    }
    Scratch.delete(service.folder());
  }

  private static Service service(String... settings) {
    return new Service(settings).untuned();
  }

  private static Service onPostgres() {
    return service("mkstorage.storage.url=" + Postgres.shared().newUrl());
  }
}
