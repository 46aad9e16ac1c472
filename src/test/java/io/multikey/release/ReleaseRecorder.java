package io.multikey.release;

import static io.multikey.testing.Client.encode;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.multikey.testing.Client;
import io.multikey.testing.Programs;
import io.multikey.testing.Service;
import jakarta.ws.rs.HttpMethod;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Keeps what the package {@code -Drelease.jar} stores and offers, as {@code -Drelease.number}. Its
 * name keeps it out of an ordinary run.
 */
class ReleaseRecorder {
  private static final Path SCRIPTS = Path.of("src/test/resources/releases/scripts");

  /** Quarkus serves these, and the docs name them. */
  private static final List<String> BUILT_IN =
      List.of("health/live", "health/ready", "health/started", "metrics", "openapi", "swagger-ui");

  private final Path jar = Path.of(System.getProperty("release.jar")).toAbsolutePath();
  private final Release release = new Release(Integer.getInteger("release.number"));

  @Test
  void record() throws IOException, SQLException {
    assertThat(release.file("")).as("a release is recorded once").doesNotExist();
    Path classes;
    try (Stream<Path> files = Files.list(jar.resolveSibling("app"))) {
      classes = files.findFirst().orElseThrow();
    }
    recordSurface(classes);
    for (String engine : Storage.ENGINES) {
      try (Storage storage = Storage.on(engine);
          Service service = storage.service().of(jar).start()) {
        Client client = service.client();
        Tour.parse(script("data.txt")).forEach(step -> step.send(client).is(step.status()));
        release.write(
            engine + "/answers.jsonl",
            questions(client).stream().map(path -> Answers.read(client, path)).toList());
        if (engine.equals("sqlite")) {
          recordExports(client);
        }
        service.signal("TERM");
        service.awaitExit();
        storage.save(release, classes);
      }
    }
  }

  private static List<String> script(String name) throws IOException {
    return Files.readAllLines(SCRIPTS.resolve(name));
  }

  private static List<String> sections(Client client) {
    return client.get("/v2/sections").each("sections", "name");
  }

  private static List<String> questions(Client client) throws IOException {
    List<String> paths = new ArrayList<>();
    for (Tour.Step step : Tour.parse(script("lookups.txt"))) {
      step.send(client).is(step.status());
      paths.add(step.path());
    }
    for (String name : sections(client)) {
      String section = "/v2/sections/" + name;
      Stream.of(
              "",
              "/export",
              "/changes?limit=1000",
              "/items",
              "/tags",
              "/types",
              "/links",
              "/pins",
              "/conflicts")
          .forEach(route -> paths.add(section + route));
      for (String key : client.get(section + "/items").keys()) {
        paths.add(section + "/items/" + encode(key) + "/value");
      }
    }
    return paths;
  }

  private void recordExports(Client client) throws IOException {
    Files.createDirectories(release.file("exports"));
    for (String section : sections(client)) {
      for (String format : List.of("jsonl", "csv")) {
        Files.write(
            release.file("exports/" + section + "." + format),
            client.get("/v2/sections/" + section + "/export?format=" + format).is(200).bytes());
      }
    }
  }

  private void recordSurface(Path classes) throws IOException {
    release.write("surface/settings.txt", settings());
    List<String> tour = new ArrayList<>(script("data.txt"));
    tour.addAll(script("lookups.txt"));
    tour.addAll(script("tour.txt"));
    release.write("surface/tour.txt", tour);
    try (Service service = ReleasedSurfaceIT.serviceWithTheSettingsOf(release).of(jar).start()) {
      Client client = ReleasedSurfaceIT.signedIn(service);
      List<Tour.Step> steps = Tour.parse(tour);
      List<String> replies = Tour.replies(client, steps);
      assertThat(replies.stream().filter(line -> line.matches(".* status \\d+")))
          .zipSatisfy(steps, (line, step) -> assertThat(line).endsWith(" " + step.status()));
      release.write("surface/tour-replies.txt", replies);

      String dashboard = Files.readString(Path.of("deploy/grafana/multikey.json"));
      release.write(
          "surface/metrics.txt",
          Surface.metrics(client.get("/actuator/prometheus").value()).stream()
              .filter(
                  line ->
                      line.matches("(storage|http_server_requests)_.*")
                          || dashboard.contains(line.split(" ")[0] + "{"))
              .toList());

      JsonNode document = client.get("/q/openapi?format=json").ok();
      Map<String, SortedSet<String>> lists = Surface.described(document);
      for (Map.Entry<String, SortedSet<String>> list : lists.entrySet()) {
        release.write("surface/described/" + list.getKey() + ".txt", list.getValue());
      }
      assertThat(lists.get("operations"))
          .as("the tour visits every operation")
          .allMatch(
              operation ->
                  steps.stream()
                      .map(step -> step.method() + " " + step.path().replaceFirst("\\?.*", ""))
                      .anyMatch(each -> each.matches(operation.replaceAll("\\{\\w+}", "[^/]+"))));
      SortedSet<String> routes = new TreeSet<>(lists.get("operations"));
      BUILT_IN.forEach(path -> routes.add("GET /q/" + path));
      routes.addAll(routesInTheCode(classes));
      release.write("surface/routes.txt", routes);
    }
  }

  /** Every setting that --help names, with a value from the script. */
  private List<String> settings() throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> named =
        Stream.of(Programs.run(java, "-jar", jar.toString(), "--help").split("[\\s,]+"))
            .filter(word -> word.matches("(mkstorage|server|logging)\\..+"))
            .toList();
    List<String> samples = script("settings.txt");
    assertThat(samples.stream().map(line -> line.split("=")[0])).containsAll(named);
    return samples.stream().filter(line -> named.contains(line.split("=")[0])).sorted().toList();
  }

  /** The console's pages are in no document. */
  private static List<String> routesInTheCode(Path classes) throws IOException {
    try (JarFile file = new JarFile(classes.toFile())) {
      return new ClassFileImporter()
          .importJar(file).stream()
              .flatMap(type -> type.getMethods().stream())
              .flatMap(ReleaseRecorder::routes)
              .toList();
    }
  }

  private static Stream<String> routes(JavaMethod method) {
    String path =
        Stream.of(
                method.getOwner().tryGetAnnotationOfType(jakarta.ws.rs.Path.class),
                method.tryGetAnnotationOfType(jakarta.ws.rs.Path.class))
            .flatMap(each -> each.map(jakarta.ws.rs.Path::value).stream())
            .reduce("", (start, more) -> start + "/" + more);
    return method.getAnnotations().stream()
        .filter(annotation -> annotation.getRawType().isAnnotatedWith(HttpMethod.class))
        .map(verb -> verb.getRawType().getSimpleName() + " " + path.replaceAll("/+", "/"));
  }
}
