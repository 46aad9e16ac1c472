package io.multikey;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.multikey.testing.Client;
import io.multikey.testing.Scratch;
import io.multikey.testing.Service;
import io.multikey.testing.Together;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

/** Logs in JSON, and traces as a collector receives them. */
class TelemetryIT {
  private static final String TRACE = "4bf92f3577b34da6a3ce929d0e0e4736";
  private static final String PARENT = "00f067aa0ba902b7";

  @Test
  void withoutAnEndpointNothingIsTraced() {
    try (Service service =
        new Service(
                "mkstorage.storage.engine=memmap",
                "logging.level.io.multikey=TRACE",
                "quarkus.log.console.json.enabled=true")
            .start()) {
      service.client().with("X-Request-ID", "id-7").get("/v1/s/a").is(404);

      Together.until("the request is logged", () -> service.log().contains("id-7"));
      assertThat(service.log()).doesNotContain("traceId");
    }
  }

  @Test
  void aTraceContinuesTheCallersAndLikeTheLogHasTheRequestIdAndNoSecretOrValue()
      throws IOException {
    StringBuffer received = new StringBuffer();
    HttpServer collector =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), Scratch.port()), 0);
    collector.createContext(
        "/v1/traces",
        exchange -> {
          received.append(new String(exchange.getRequestBody().readAllBytes(), ISO_8859_1));
          exchange.sendResponseHeaders(200, -1);
          exchange.close();
        });
    collector.start();
    try (Service service =
        new Service(
                "mkstorage.storage.engine=memmap",
                "logging.level.io.multikey=TRACE",
                "quarkus.log.console.json.enabled=true",
                "quarkus.otel.exporter.otlp.endpoint=http://127.0.0.1:"
                    + collector.getAddress().getPort(),
                "quarkus.otel.exporter.otlp.protocol=http/protobuf",
                "quarkus.otel.bsp.schedule.delay=100ms",
                "mkstorage.auth.tokens.all.secret=hush-token",
                "mkstorage.auth.tokens.all.read=*",
                "mkstorage.auth.tokens.all.write=*")
            .start()) {
      Client client = service.client().with("Authorization", "Bearer hush-token");
      client.post("/v1/s/a", "hush-value").is(200);
      assertThat(client.put("/v2/sections/s/items/k", "{\"value\": hushvalue}").is(400).text())
          .contains("hushvalue");
      assertThat(client.post("/v2/sections/s/import", "hush-file").is(400).text())
          .contains("hush-file");
      client
          .with("traceparent", "00-" + TRACE + "-" + PARENT + "-01")
          .with("X-Request-ID", "id-7")
          .get("/v1/s/a")
          .is(200);

      Together.until("the span has come", () -> received.toString().contains("id-7"));
      // In OTLP, field 1 of a span is its trace, 2 its own id, and 4 its parent.
      assertThat(HexFormat.of().formatHex(received.toString().getBytes(ISO_8859_1)))
          .containsPattern("0a10" + TRACE + "1208.{16}2208" + PARENT);
      assertThat(received.toString()).contains("GET /v1/{", "/import").doesNotContain("hush");
      assertThat(
              service
                  .log()
                  .lines()
                  .filter(line -> line.contains("id-7"))
                  .map(line -> Client.parse(line).get("mdc")))
          .isNotEmpty()
          .allMatch(
              mdc ->
                  mdc.get("requestId").asText().equals("id-7")
                      && mdc.get("traceId").asText().equals(TRACE));
      assertThat(service.log()).doesNotContain("hush");
    } finally {
      collector.stop(0);
    }
  }
}
