package io.multikey;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.Nginx;
import io.multikey.testing.Programs;
import io.multikey.testing.Required;
import io.multikey.testing.Routes;
import io.multikey.testing.Scratch;
import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The service behind nginx, and under curl and wget in each version of HTTP. */
class NeighboursIT {
  private static final String TOKEN = "Bearer secret";
  private static final int TLS_PORT = Scratch.port();

  private static Service service;

  private final String name = TestSection.fresh(service.client()).name();

  @BeforeAll
  static void start() {
    service =
        new Service(
            "mkstorage.storage.engine=memmap",
            "mkstorage.limits.value-size=3M",
            "mkstorage.auth.tokens.all.secret=secret",
            "mkstorage.auth.tokens.all.read=*",
            "mkstorage.auth.tokens.all.write=*",
            "quarkus.http.ssl-port=" + TLS_PORT,
            "quarkus.http.ssl.certificate.key-store-file=key.p12",
            "quarkus.http.ssl.certificate.key-store-password=secret");
    Programs.run(
        Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
        "-genkeypair",
        "-keyalg",
        "EC",
        "-dname",
        "CN=localhost",
        "-storepass",
        "secret",
        "-keystore",
        service.folder().resolve("key.p12").toString());
    service.start();
  }

  @AfterAll
  static void nothingFailed() {
    try (Service started = service) {
      assertThat(started.log()).doesNotContain(" ERROR ");
    }
  }

  private TestSection through(Client client) {
    return new TestSection(
        client.with("Authorization", TOKEN).within(Duration.ofSeconds(30)), name);
  }

  @Test
  void aSharedCacheServesNoReplyUnchecked() throws IOException {
    try (Nginx nginx = new Nginx(service)) {
      TestSection section = through(nginx.caching());
      section.v1().get("a").is(404);
      section.with("1", "a");
      List<String> paths =
          new ArrayList<>(List.of("/v1/" + name + "/a", "/q/metrics", "/q/openapi"));
      Routes.all().stream()
          .filter(route -> route.method().equals("GET"))
          .forEach(route -> paths.add(route.path(name)));

      for (String path : paths) {
        section.service().get(path);
        Answered stranger = nginx.caching().get(path);
        assertThat(stranger.header("X-Cache")).as(path).isEqualTo("MISS");
        assertThat(stranger.status()).as(path).isEqualTo(service.client().get(path).status());
      }
      section.v1().post("a", "new").is(200);
      assertThat(section.v1().get("a").value()).isEqualTo("new");
      nginx.caching().get("/v1/" + name + "/a").is(401);
    }
  }

  @Test
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void eventsWaitsAndOddAddressesGetThroughNginx() throws IOException {
    try (Nginx nginx = new Nginx(service)) {
      for (Client proxy : List.of(nginx.plain(), nginx.caching(), nginx.advised())) {
        TestSection section = through(proxy);
        Client events = section.v2().with("Accept", "text/event-stream");
        try (BufferedReader stream =
            new BufferedReader(
                new InputStreamReader(
                    events.open("/changes?since=" + section.revision()), UTF_8))) {
          section.with("k", "a/b;c", "100%");
          assertThat(
                  stream
                      .lines()
                      .filter(line -> line.startsWith("data: "))
                      .findFirst()
                      .orElseThrow())
              .contains("a/b;c");
        }
        assertThat(section.value("a%2Fb;c,100%25").value()).isEqualTo("k");
        assertThat(section.contents()).hasSize(2);
      }

      TestSection section = through(nginx.advised());
      CompletableFuture<Answered> waiting =
          section
              .v2()
              .with("If-None-Match", section.value("100%25").header("ETag"))
              .getLater("/values/100%25?wait=25");
      section
          .v2()
          .with("Origin", nginx.advised().base())
          .put("/items/k/value", new byte[2 << 20])
          .is(200);
      assertThat(waiting.join().is(200).bytes()).hasSize(2 << 20);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "http --http2",
        "http --http2-prior-knowledge",
        "https --http2",
        "https --http1.1"
      })
  void curlStoresBodiesOfAnySize(String way) throws IOException {
    for (int size : List.of(0, 10, 70_000, 2 << 20)) {
      byte[] value = new byte[size];
      new Random(size).nextBytes(value);
      for (String framing : List.of("X-Framing: length", "Transfer-Encoding: chunked")) {
        through(service.client()).v1().post("a", "stale").is(200);
        assertThat(
                curl(
                    way,
                    "-H",
                    "Authorization: " + TOKEN,
                    "-H",
                    framing,
                    "--data-binary",
                    file(value)))
            .startsWith("200");
        assertThat(Arrays.equals(through(service.client()).v1().get("a").bytes(), value))
            .as("%d bytes", size)
            .isTrue();
      }
    }
    // curl 7.88 fails if much of a reply arrives together with the 101.
    through(service.client()).v1().post("a", "small").is(200);
    assertThat(curl(way, "-H", "Authorization: " + TOKEN))
        .isEqualTo(way.contains("http2") ? "200 2" : "200 1.1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"http --http2-prior-knowledge", "https --http2"})
  void http2RefusesAsHttp1Does(String way) throws IOException {
    String large = file(new byte[4 << 20]);
    String token = "Authorization: " + TOKEN;

    assertThat(curl(way, "-H", "Expect: 100-continue", "-H", token, "--data-binary", large))
        .isEqualTo("413 2");
    assertThat(curl(way, "-H", "Expect: 100-continue", "--data-binary", large)).isEqualTo("401 2");
    assertThat(curl(way, "-H", token, "--data-binary", large)).isEqualTo("413 2");
    assertThat(curl(way, "-H", token, "-H", "Origin: " + origin(way), "-d", "v"))
        .isEqualTo("200 2");
    assertThat(curl(way, "-H", token, "-H", "Origin: https://other.example", "-d", "v"))
        .isEqualTo("403 2");
  }

  @Test
  void aRefusalEndsAnHttp2StreamWhoseBodyWasNeverAskedFor() throws IOException {
    assertThat(
            Programs.run(
                Required.program("nghttp").toString(),
                "-v",
                "--timeout=20",
                "--expect-continue",
                "-d",
                file(new byte[1 << 20]).substring(1),
                origin("http") + "/v1/" + name + "/a"))
        .containsSubsequence(":status: 401", "unauthenticated", "recv RST_STREAM", "NO_ERROR");
  }

  @Test
  void aRequestWithoutAHostIsTheClientsMistake() {
    assertThat(
            Programs.run(
                Required.program("curl").toString(),
                "-si",
                "--noproxy",
                "*",
                "-H",
                "Host:",
                origin("http") + "/v2/sections"))
        .contains(" 400 ", "X-Request-ID", "lacks a valid Host");
  }

  @Test
  void clientsThatCompareDatesDropAWithdrawnLayer() throws IOException {
    TestSection section = through(service.client());
    section
        .v2()
        .post(
            "/import",
            "key,tags,value,updatedAt\n"
                + "1,env=prod,base,2020-01-01\n"
                + "2,env=prod region=eu,over,2021-01-01\n")
        .is(200);
    Path folder = Scratch.folder();
    String url = section.v2().base() + "/values/env=prod,region=eu?match=specific";
    String mirror =
        "cd %1$s && %3$s -sR -z curl -o curl -H \"$0\" '%2$s' && %4$s -qN -P wget --header \"$0\" '%2$s' && cat curl wget/*"
            .formatted(folder, url, Required.program("curl"), Required.program("wget"));

    assertThat(Programs.run("sh", "-c", mirror, "Authorization: " + TOKEN)).endsWith("overover");
    section.v2().delete("/items/2").is(204);
    assertThat(Programs.run("sh", "-c", mirror, "Authorization: " + TOKEN)).endsWith("basebase");
  }

  private static String origin(String way) {
    return way.startsWith("https") ? "https://127.0.0.1:" + TLS_PORT : service.client().base();
  }

  private static String file(byte[] content) throws IOException {
    return "@" + Files.write(service.folder().resolve("upload"), content);
  }

  /** Returns the status and the version of HTTP. */
  private String curl(String way, String... options) {
    List<String> command =
        new ArrayList<>(
            List.of(
                Required.program("curl").toString(),
                "-sSk",
                "-m",
                "30",
                "--noproxy",
                "*",
                way.split(" ")[1],
                "-o",
                "/dev/null",
                "-w",
                "%{http_code} %{http_version}",
                origin(way) + "/v1/" + name + "/a"));
    command.addAll(List.of(options));
    return Programs.run(command);
  }
}
