package io.multikey.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.Programs;
import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.io.FileNotFoundException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The measurements of one Multikey service with one dataset. */
record EngineRun(Plan plan, Report report, Dataset data, String name, Service service) {
  /** Two items in a great many share a query, which is then rightly a 409. */
  static final double AMBIGUOUS_SHARE = 0.2;

  TestSection section() {
    return new TestSection(service.client(), "bench");
  }

  void add(String what, Figure figure) {
    report.add(data.size, what + ", " + name, figure);
  }

  void importAll(Path csv) {
    add("Import", Figure.of(data.size / secondsToImport(section(), csv, data.size), "items/s"));
  }

  static double secondsToImport(TestSection section, Path csv, int items) {
    return Plan.secondsOf(
        () -> {
          try {
            HttpRequest request =
                HttpRequest.newBuilder(URI.create(section.v2().base() + "/import"))
                    .POST(HttpRequest.BodyPublishers.ofFile(csv))
                    .build();
            JsonNode result =
                new Answered(
                        Client.HTTP
                            .sendAsync(request, HttpResponse.BodyHandlers.ofByteArray())
                            .join())
                    .is(200)
                    .json();
            assertThat(result.get("created").asInt()).isEqualTo(items);
          } catch (FileNotFoundException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  /**
   * Restarts, and times the load of the index from the first lookup on. No value is cached
   * afterwards.
   */
  void restart() {
    List<Figure> meanwhile = new ArrayList<>();
    List<Figure> memory = new ArrayList<>();
    String address = String.join(",", data.items.get(0));
    add(
        "Index load",
        plan.middle(
            () -> {
              service.kill();
              service.start().client().get("/v1/none/a").is(404);
              double before = heapBytes();
              long start = System.nanoTime();
              int answered = 0;
              do {
                assertThat(section().v1().get(address).status()).isIn(200, 409);
                answered++;
                Together.pause(100);
              } while (!service
                  .log()
                  .substring(service.log().lastIndexOf(" started in "))
                  .contains("Loaded the index of bench"));
              Figure rate = Figure.of(data.size * 1e9 / (System.nanoTime() - start), "items/s");
              meanwhile.add(Figure.of(answered - 1, "lookups"));
              memory.add(Figure.of((heapBytes() - before) / data.size, "bytes/item"));
              return rate;
            }));
    add("Answered during the load", plan.middle(meanwhile.iterator()::next));
    add("Index memory", plan.middle(memory.iterator()::next));
  }

  /** How many of these queries are answered otherwise than the data says. */
  static long wrongAnswers(Client client, Dataset data, List<List<String>> queries) {
    return queries.parallelStream()
        .filter(
            query -> {
              List<Integer> matches = data.matches(query);
              Answered answer = client.get("/v1/bench/" + String.join(",", query));
              return matches.size() == 1
                  ? !answer.text().equals(Dataset.value(matches.get(0)))
                  : answer.status() != (matches.isEmpty() ? 404 : 409);
            })
        .count();
  }

  /** Takes turns with the rivals, which must be warm. */
  void lookups(List<Rival> rivals) {
    assertThat(wrongAnswers(service.client(), data, data.queries)).isZero();
    compete("Lookups", plan.warm(reading()::run), rivals);
    add("Heap in use", Figure.of(heapBytes() / 1e6, "MB"));
  }

  void compete(String what, IntFunction<Figure> run, List<Rival> rivals) {
    List<Figure> figures =
        plan.medians(Stream.concat(Stream.of(run), rivals.stream().map(Rival::run)).toList());
    add(what, figures.get(0));
    for (int i = 0; i < rivals.size(); i++) {
      report.add(data.size, rivals.get(i).name() + " beside " + name, figures.get(i + 1));
    }
  }

  Wrk reading() {
    return new Wrk(data, service.client(), data.lookups(), AMBIGUOUS_SHARE);
  }

  void failing() {
    List<List<String>> queries = data.failing();
    assertThat(wrongAnswers(service.client(), data, queries.subList(0, 40))).isZero();
    add(
        "Only 404s and 409s",
        plan.withShortWarmUp()
            .median(
                new Wrk(
                        data,
                        service.client(),
                        data.requests("failing", queries.stream().map(Dataset::get)),
                        1)
                    ::run));
  }

  void mixed() {
    compete(
        "Requests with 5% writes",
        plan.warm(new Wrk(data, service.client(), data.mixed(data.size), AMBIGUOUS_SHARE)::run),
        List.of(new Rival("Lookups alone", reading()::run)));
  }

  void writers(Rival rival) {
    Path requests =
        data.requests("writes", Stream.generate(data::newItem).limit(data.size).map(Dataset::post));
    compete(
        "32 writers",
        plan.warm(new Wrk(data, service.client(), requests, 0.001)::run),
        List.of(rival));
  }

  /** Each waits on a value of the section that is being read. */
  void waitingClients() {
    Wrk wrk = reading();
    String path =
        "/values/"
            + String.join(
                ",",
                data.queries.stream()
                    .filter(query -> data.matches(query).size() == 1)
                    .findFirst()
                    .orElseThrow());
    Client knowing =
        section()
            .v2()
            .within(Duration.ofHours(1))
            .with("If-None-Match", section().v2().get(path).header("ETag"));
    add("Lookups just before", plan.middle(() -> wrk.run(plan.seconds())));
    int seconds = plan.runs() * (plan.seconds() + 1) + 2;
    List<CompletableFuture<Answered>> waits =
        Stream.generate(() -> knowing.getLater(path + "?wait=" + seconds)).limit(1000).toList();
    Together.until(
        "all clients have arrived",
        () ->
            service.metric("storage_waiting_clients")
                    + waits.stream().filter(CompletableFuture::isDone).count()
                >= 1000);
    add("Lookups beside 1,000 waiting clients", plan.middle(() -> wrk.run(plan.seconds())));
    waits.forEach(wait -> wait.join().is(304));
  }

  /** Questions about many items at once. Each answer must be that of plain SQL. */
  void questions(SqlPeer sql) {
    List<String> address =
        Stream.concat(
                Stream.of("linux", "prod"),
                data.items.get(0).stream()
                    .sorted(Comparator.comparing(tag -> data.carriers().get(tag).size()))
                    .limit(3))
            .distinct()
            .toList();
    compare(
        "Related tags",
        sql,
        () -> section().v2().get("/tags?with=linux,prod&limit=20").each("tags", "name"),
        "SELECT tag FROM item, unnest(tags) tag WHERE tags @> '{linux,prod}' AND tag NOT IN"
            + " ('linux', 'prod') GROUP BY tag ORDER BY count(*) DESC, tag LIMIT 20");
    compare(
        "Total of a search",
        sql,
        () ->
            List.of(
                Long.toString(section().v2().get("/items?q=linux+prod+-arm64&limit=1").total())),
        "SELECT count(*) FROM item WHERE tags @> '{linux,prod}' AND NOT tags @> '{arm64}'");
    compare(
        "Ranking",
        sql,
        () ->
            section()
                .v2()
                .get("/matches/" + String.join(",", address) + "?limit=10")
                .keys()
                .stream()
                .map(key -> "" + UUID.fromString(key).getLeastSignificantBits())
                .toList(),
        "SELECT id - 1 FROM item_tag JOIN unnest('"
            + SqlPeer.array(address)
            + "'::text[]) WITH ORDINALITY a(tag, n) USING (tag)"
            + " GROUP BY id ORDER BY count(*) DESC, sum(abs(n - 1 - place)), id LIMIT 10");
  }

  /** Up to 50,000 links: a tenth imply one tag, and the rest come in tens. */
  void vocabulary(Path csv) {
    importAll(csv);
    int links = Math.min(50_000, data.size);
    IntFunction<String> link =
        i ->
            "{'op':'link','tag':'w%s','relation':'implies','related':'%s'}"
                .formatted(i, i % 10 == 9 ? "hub" : "group" + i / 10);
    double seconds =
        Plan.secondsOf(
            () -> {
              for (int from = 0; from < links; from += 1000) {
                section()
                    .batch(
                        IntStream.range(from, Math.min(links, from + 1000))
                            .mapToObj(link)
                            .toArray(String[]::new))
                    .is(200);
              }
            });
    add("Stating the vocabulary", Figure.of(seconds, "s"));
    long expected =
        data.items.stream()
            .filter(
                tags ->
                    tags.stream()
                        .anyMatch(
                            tag ->
                                tag.matches("w\\d*9")
                                    && Integer.parseInt(tag.substring(1)) < links))
            .count();
    add(
        "Total of the tag that a tenth imply",
        plan.timed(
            () ->
                assertThat(section().v2().get("/items?q=hub&limit=1").total())
                    .isEqualTo(expected)));
    String address =
        data.items.stream()
            .filter(tags -> tags.contains("w9"))
            .map(
                tags ->
                    String.join(",", tags).replace(",w9,", ",hub,").replaceFirst(",w9$", ",hub"))
            .findFirst()
            .orElseThrow();
    add(
        "Lookup through that tag",
        plan.timed(() -> assertThat(section().v1().get(address).status()).isIn(200, 409)));
    add(
        "Counts of all tags under the vocabulary",
        plan.timed(
            () ->
                assertThat(section().v2().get("/tags?limit=20").each("tags", "name")).hasSize(20)));
  }

  private void compare(
      String question, SqlPeer sql, Supplier<List<String>> ours, String statement) {
    assertThat(ours.get()).as(question).isEqualTo(sql.query(statement));
    add(question, plan.timed(ours::get));
    report.add(data.size, question + ", plain SQL", sql.timed(plan.withShortWarmUp(), statement));
  }

  /** What is in use after a full collection. */
  double heapBytes() {
    String histogram =
        Programs.run(
            Path.of(System.getProperty("java.home"), "bin", "jcmd").toString(),
            Long.toString(service.pid()),
            "GC.class_histogram");
    return Double.parseDouble(histogram.replaceFirst("(?s).*\nTotal +\\d+ +(\\d+).*", "$1"));
  }
}
