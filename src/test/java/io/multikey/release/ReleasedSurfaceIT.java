package io.multikey.release;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.Service;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** The current build offers all that each release did, in its description and in fact. */
@ParameterizedClass
@MethodSource("io.multikey.release.Release#all")
class ReleasedSurfaceIT {
  private static final String UNKNOWN = "neverReleased";

  /** Things that exist after the tour, so that a 404 can only mean that the route has gone. */
  private static final Map<String, String> PLACEHOLDERS =
      Map.of(
          "{section}", "probe",
          "{key}", "k",
          "{tag}", "a",
          "{address}", "a",
          "{id}", "1",
          "{name}", "console.css");

  private static Service service;
  private static Client client;
  private static List<String> replies;
  private static String scrape;

  @Parameter Release release;

  /** A name under mkstorage that the build does not know stops it. Service sets server's own. */
  static Service serviceWithTheSettingsOf(Release release) {
    return new Service(
        release.lines("surface/settings.txt").stream()
            .filter(line -> !line.startsWith("server."))
            .map(line -> line.replace("NAME", "admin").replace("CATEGORY", "io.multikey"))
            .toArray(String[]::new));
  }

  static Client signedIn(Service started) {
    return started.client().with("Authorization", "Bearer for-the-tour");
  }

  @BeforeParameterizedClassInvocation
  static void takeTheTour(Release release) {
    service = serviceWithTheSettingsOf(release).start();
    client = signedIn(service);
    replies = Tour.replies(client, Tour.parse(release.lines("surface/tour.txt")));
    scrape = client.get("/actuator/prometheus").value();
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    service.close();
  }

  @Test
  void everySettingIsAccepted() {
    service.client().get("/v2/sections").is(401);
    assertThat(service.folder().resolve("elsewhere.db")).exists();
    assertThat(service.log()).contains(" DEBUG ").doesNotContain("Installed features");
  }

  @Test
  void theDescriptionHasEveryOperationParameterFieldAndHeader() {
    Map<String, SortedSet<String>> lists =
        Surface.described(client.get("/q/openapi?format=json").ok());
    assertThat(release.file("surface/described").toFile().list())
        .isNotEmpty()
        .allSatisfy(
            file ->
                assertThat(
                        Surface.lost(
                            release.promised("described/" + file),
                            lists.getOrDefault(file.replace(".txt", ""), new TreeSet<>())))
                    .as("lost from %s", file)
                    .isEmpty());
  }

  @Test
  void theSameRequestsGetRepliesWithTheSameStatusHeadersAndFields() {
    assertThat(Surface.lost(release.promised("tour-replies.txt"), replies)).isEmpty();
  }

  @Test
  void everyMetricIsScrapedWithItsLabels() {
    assertThat(Surface.lost(release.promised("metrics.txt"), Surface.metrics(scrape))).isEmpty();
  }

  @Test
  void everyRouteAnswers() {
    List<String> absent =
        List.of("GET /v2/sections/{section}/" + UNKNOWN, "PATCH /v2/well-known", "GET /ui/a/b/c");
    assertThat(
            Stream.concat(release.promised("routes.txt").stream(), absent.stream())
                .filter(route -> List.of(404, 405).contains(send(route, "").status())))
        .containsExactlyElementsOf(absent);
  }

  @Test
  void everyQueryParameterAndEachOfItsWordsIsKnown() {
    List<String> absent =
        List.of(
            "GET /v2/sections query colour string",
            "GET /v2/sections/{section}/items query sort =colour");
    assertThat(
            Stream.concat(release.promised("described/parameters.txt").stream(), absent.stream())
                .filter(line -> line.contains(" query ") && isUnknown(line)))
        .containsExactlyElementsOf(absent);
  }

  /** Whether it is refused in the very words of a name, or a value, that never existed. */
  private static boolean isUnknown(String line) {
    String[] words = line.split(" ");
    String name = words[3].replace("[]", "");
    boolean isWord = words.length > 4 && words[4].startsWith("=");
    String tried = isWord ? words[4].substring(1) : name;
    String query = isWord ? name + "=%s" : "%s=1";
    Answered answer = send(line, query.formatted(tried));
    if (answer.status() != 400 || words[0].equals("HEAD")) {
      return answer.status() == 400
          && send("GET " + words[1], query.formatted(tried)).status() != 400;
    }
    String control = send(line, query.formatted(UNKNOWN)).text();
    return control.contains(UNKNOWN)
        && Client.parse(control.replace(UNKNOWN, tried))
            .get("detail")
            .equals(answer.json().get("detail"));
  }

  /** A write is a dry run, so that each probe finds what the tour left. */
  private static Answered send(String route, String query) {
    String[] words = route.split(" ");
    String path = words[1];
    for (Map.Entry<String, String> placeholder : PLACEHOLDERS.entrySet()) {
      path = path.replace(placeholder.getKey(), placeholder.getValue());
    }
    boolean safe = words[0].matches("GET|HEAD") || query.startsWith("dryRun=");
    return client.send(words[0], path + "?" + query + (safe ? "" : "&dryRun=true"), null);
  }
}
