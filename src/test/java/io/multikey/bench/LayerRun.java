package io.multikey.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.TestSection;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The latest build and merged documents, each in turns with plain lookups of the same service. */
record LayerRun(EngineRun run) {
  private static final int CONTEXTS = 1000;
  private static final int SETTINGS = 80;

  /** Each product has versions of its own, so that the highest of all is seldom its highest. */
  void latest() {
    int size = run.data().size;
    int versions = (int) Math.sqrt(size);
    Wrk plain = null;
    List<Rival> more = new ArrayList<>();
    for (int times : List.of(10, 1)) {
      int each = versions * times;
      int products = size / each;
      TestSection section =
          fill(
              "versions" + times,
              IntStream.range(0, products * each)
                  .mapToObj(
                      i ->
                          "k%d,product=p%d version=%s,%s"
                              .formatted(
                                  i, i / each, version(i / each, i % each), Dataset.value(i))),
              products * each);
      IntStream.range(0, products)
          .forEach(
              p ->
                  assertThat(section.value("product=p" + p + "?match=latest").value())
                      .isEqualTo(Dataset.value(p * each + each - 1)));
      Wrk latest =
          wrk(
              section,
              "latest",
              IntStream.range(0, products)
                  .mapToObj(p -> "/values/product=p" + p + "?match=latest"));
      more.add(
          new Rival(
              times == 1 ? "Latest" : "Latest among ten times the versions",
              run.plan().warm(latest::run)));
      plain =
          wrk(
              section,
              "plain",
              IntStream.range(0, products)
                  .mapToObj(p -> "/values/product=p" + p + ",version=" + version(p, each - 1)));
    }
    compare("Latest", more, plain, 0.5);
  }

  /**
   * A context has 5 layers: the base, and those of its application, environment, region and host.
   */
  void merged() {
    int layers = Math.max(400, run.data().size / 100);
    Wrk plain = null;
    TestSection usual = null;
    List<Rival> more = new ArrayList<>();
    int contexts = Math.min(CONTEXTS, layers / 10);
    for (int times : List.of(10, 1)) {
      List<String> tags = new ArrayList<>(List.of(""));
      IntStream.range(0, 100).forEach(i -> tags.add("app=a" + i));
      IntStream.range(0, 4).forEach(i -> tags.add("env=e" + i));
      IntStream.range(0, 25).forEach(i -> tags.add("region=r" + i));
      IntStream.range(0, contexts).forEach(i -> tags.add("env=e" + i % 4 + " host=h" + i));
      // Those that do not fit share two tags with a context.
      IntStream.range(tags.size(), layers * times)
          .forEach(i -> tags.add("app=a" + i % 100 + " env=e" + i / 100 % 4 + " tenant=t" + i));
      usual =
          fill(
              "layers" + times,
              IntStream.range(0, tags.size())
                  .mapToObj(i -> "k" + i + "," + tags.get(i) + ",\"" + document(i) + "\""),
              tags.size());
      usual.set("precedence", List.of("app", "env", "region", "host")).is(200);
      assertThat(usual.v2().get("/merged/" + context(7) + "?explain=true").ok().get("layers"))
          .hasSize(5);
      Wrk merged =
          wrk(usual, "merged", IntStream.range(0, contexts).mapToObj(i -> "/merged/" + context(i)));
      more.add(
          new Rival(
              times == 1 ? "Merged" : "Merged among ten times the layers",
              run.plan().warm(merged::run)));
      plain = wrk(usual, "plain", IntStream.range(0, contexts).mapToObj(i -> "/values/host=h" + i));
    }
    double lookups = compare("Merged", more, plain, 0.4);
    coverage(usual, "merged", run.report().get(run.data().size, "Merged beside " + run.name()));
    coverage(usual, "unique", lookups);
  }

  private void coverage(TestSection section, String match, double lookupsPerSecond) {
    Figure time =
        run.plan()
            .timed(
                () ->
                    assertThat(
                            section
                                .v2()
                                .get("/coverage?over=app,env,region&match=" + match)
                                .total())
                        .isEqualTo(10_000));
    run.add("Coverage of 10,000 cells, " + match, time);
    run.report()
        .atMost(
            "Coverage / 10,000 lookups over 32 connections, " + match + ", " + run.name(),
            time.value() / (1e7 / lookupsPerSecond),
            1);
  }

  /** Returns the rate of the plain lookups. */
  private double compare(String what, List<Rival> rivals, Wrk plain, double target) {
    int size = run.data().size;
    String base = "Plain lookups for " + what.toLowerCase(Locale.ROOT);
    run.compete(base, run.plan().warm(plain::run), rivals);
    double lookups = run.report().get(size, base + ", " + run.name());
    double usual = run.report().get(size, what + " beside " + run.name());
    run.report().atLeast(what + " / plain lookups, " + run.name(), usual / lookups, target);
    run.report()
        .atLeast(
            rivals.get(0).name() + " / usual, " + run.name(),
            run.report().get(size, rivals.get(0).name() + " beside " + run.name()) / usual,
            0.5);
    return lookups;
  }

  private static String version(int product, int number) {
    return product % 20 + "." + number / 10 + "." + number % 10;
  }

  private static String context(int i) {
    return "app=a" + i % 100 + ",env=e" + i % 4 + ",region=r" + i % 25 + ",host=h" + i;
  }

  /**
   * About 2 kB of properties. Half of its names are in every layer, and the others in a fifth of
   * them.
   */
  private static String document(int layer) {
    return IntStream.range(0, SETTINGS)
        .mapToObj(
            i -> "group%d.name%d=value%07d".formatted(i % 2 == 0 ? 0 : 1 + layer % 5, i, layer))
        .collect(Collectors.joining("\n"));
  }

  private TestSection fill(String name, Stream<String> rows, int count) {
    TestSection section = new TestSection(run.service().client(), name);
    EngineRun.secondsToImport(
        section,
        run.data().file(name + ".csv", Stream.concat(Stream.of("key,tags,value"), rows)),
        count);
    return section;
  }

  private Wrk wrk(TestSection section, String name, Stream<String> paths) {
    return new Wrk(
        run.data(),
        section.service(),
        run.data()
            .requests(
                section.name() + name,
                paths.map(path -> "GET /v2/sections/" + section.name() + path)),
        0);
  }
}
