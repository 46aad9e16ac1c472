package io.multikey;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.Programs;
import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import io.multikey.testing.Wire;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpVersion;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No write is acknowledged, or kept, unless all of its body was. */
class BodiesIT {
  private static Service service;

  private final TestSection section = TestSection.fresh(service.client());

  @BeforeAll
  static void start() {
    service =
        new Service("mkstorage.limits.value-size=512M", "quarkus.shutdown.delay=5s")
            .option("-Xmx256m")
            .start();
  }

  /** A load balancer that asks this route must hear of the shutdown while requests still work. */
  @AfterAll
  static void healthIsDownDuringTheShutdownDelay() {
    try (Service stopping = service) {
      stopping.signal("TERM");
      Together.until(
          "readiness is down", () -> stopping.client().get("/q/health/ready").status() == 503);
      stopping.client().get("/actuator/health").is(503);
      assertThat(stopping.log()).doesNotContain(" ERROR ");
    }
  }

  @Test
  void aBodyLargerThanTheHeapIsStoredWhole() throws IOException {
    byte[] zeroes = new byte[1 << 20];
    try (Wire upload = new Wire(section.v1(), "POST", "large", 260L * zeroes.length)) {
      IntStream.range(0, 260).forEach(n -> upload.send(zeroes, 0, zeroes.length));
      assertThat(upload.head()).startsWith("HTTP/1.1 200");
    }
    try (InputStream download = section.v1().open("large")) {
      assertThat(download.transferTo(OutputStream.nullOutputStream()))
          .isEqualTo(260L * zeroes.length);
    }
    // As sha256sum gives it.
    assertThat(section.search("large").each("items", "sha256"))
        .containsExactly("c44688e49620afff0ec270cb66eff84249e0cefe68d30b14bd55da867df10187");
  }

  @Test
  void aValueAboveTheLimitIsRefusedBeforeItIsSent() {
    try (Wire upload = new Wire(section.v2(), "PUT", "/values/a", (512L << 20) + 1)) {
      assertThat(upload.head()).startsWith("HTTP/1.1 413");
    }
  }

  @Test
  void aBodyWithoutALengthIsRefusedInHttp10() {
    assertThat(
            Programs.run(
                "bash",
                "-c",
                "exec 3<>/dev/tcp/127.0.0.1/$0; printf 'POST /v1/%s/a HTTP/1.0\\r"
                    + "\\n"
                    + "\\r"
                    + "\\n"
                    + "body' $1 >&3; head -1 <&3",
                "" + service.port(),
                section.name()))
        .contains(" 400 ");
    section.v2().get("").is(404);
  }

  @Test
  void jsonThatDoesNotFitTheHeapOnceParsedIsRefusedToo() {
    section
        .v2()
        .put("/items/k", "{\"value\":\"" + "a".repeat(60 << 20) + "\"}")
        .refused(413, "too-large");
    section.v2().get("").is(404);
  }

  @Test
  void thoseWhoWaitOnALargeValueHoldNoneOfIt() {
    byte[] value = new byte[10 << 20];
    new Random(1).nextBytes(value);
    String etag = section.v2().put("/values/watched", value).is(201).header("ETag");
    Client knowing = section.v2().with("If-None-Match", etag);
    List<CompletableFuture<Answered>> waits =
        Stream.generate(() -> knowing.getLater("/values/watched?wait=100")).limit(40).toList();
    Together.until("all wait", () -> service.metric("storage_waiting_clients") == waits.size());

    for (int i = 0; i < 3; i++) {
      section.v2().put("/values/beside", value).ok();
      assertThat(Arrays.equals(section.value("beside").bytes(), value)).isTrue();
    }

    section.v2().put("/values/watched", "small").is(200);
    assertThat(waits).allMatch(wait -> wait.join().value().equals("small"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"PUT /values/a", "PUT /items/k/value", "POST /import"})
  void aBodyThatIsCutOffOrBadlyFramedStoresNothing(String route) throws IOException {
    for (String rest :
        List.of(
            "Content-Length: 99\r\n\r\nkey\na\n",
            "Transfer-Encoding: chunked\r\n\r\n6\r\nkey\na\n\r\n",
            "Transfer-Encoding: chunked\r\n\r\n6\r\nkey\na\n\r\nzz\r\nb\r\n0\r\n\r\n",
            "Transfer-Encoding: gzip\r\n\r\n",
            "Transfer-Encoding: identity\r\n\r\nkey",
            "Transfer-Encoding: gzip, chunked\r\n\r\n6\r\nkey\na\n\r\n0\r\n\r\n")) {
      try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), service.port())) {
        socket
            .getOutputStream()
            .write(
                (route.replace(" ", " /v2/sections/" + section.name())
                        + " HTTP/1.1\r\nHost: localhost\r\n"
                        + rest)
                    .getBytes(UTF_8));
        Together.pause(100);
        socket.shutdownOutput();
        assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
            .as(rest)
            .doesNotStartWith("HTTP/1.1 2");
      }
    }
    assertThat(section.with("first").revision()).isOne();
  }

  @Test
  void aClientThatLeavesDuringAPipelinedUploadKeepsNoSlot() throws IOException {
    String path = " /v2/sections/" + section.name();
    String two =
        "PUT"
            + path
            + "/values/a HTTP/1.1\r\nHost: h\r\nContent-Length: 1\r\n\r\nv"
            + ("POST" + path + "/import HTTP/1.1\r\nHost: h\r\nContent-Length: 1000\r\n\r\nkey");
    for (int i = 0; i < 20; i++) {
      try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), service.port())) {
        socket.getOutputStream().write(two.getBytes(UTF_8));
      }
      section.with("k").v2().post("/import", "key\nz").is(200);
    }
  }

  @Test
  void aFormWhoseFileHasNoEndIsNotImported() {
    Client form = section.v2().with("Content-Type", "multipart/form-data; boundary=edge");
    String start =
        "--edge\r\n"
            + "Content-Disposition: form-data; name=\"file\"; filename=\"f.csv\"\r\n\r\n"
            + "key,value\n"
            + "a,1\n".repeat(5000);

    assertThat(form.post("/import", start).detail(400, "bad-request")).contains("cut off");
    section.v2().get("").is(404);
    form.post("/import", start + "\r\n--edge--\r\n").is(200);
  }

  @Test
  void anHttp2StreamThatIsResetStoresNothing() {
    Vertx vertx = Vertx.vertx();
    try {
      var client =
          vertx.createHttpClient(
              new HttpClientOptions()
                  .setProtocolVersion(HttpVersion.HTTP_2)
                  .setHttp2ClearTextUpgrade(false));
      for (int i = 0; i < 20; i++) {
        client
            .request(HttpMethod.POST, service.port(), "127.0.0.1", "/v1/" + section.name() + "/a")
            .map(
                request -> {
                  request.setChunked(true).exceptionHandler(expected -> {}).write("part");
                  return request.reset();
                })
            .toCompletionStage()
            .toCompletableFuture()
            .join();
      }
      int last =
          client
              .request(HttpMethod.POST, service.port(), "127.0.0.1", "/v1/" + section.name() + "/b")
              .compose(request -> request.send("whole"))
              .toCompletionStage()
              .toCompletableFuture()
              .join()
              .statusCode();
      assertThat(last).isEqualTo(200);
    } finally {
      vertx.close();
    }
    assertThat(section.revision()).isOne();
  }
}
