package io.multikey.kit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.emptyString;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.matchesPattern;

import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.Routes;
import io.multikey.testing.TestSection;
import io.multikey.testing.Wire;
import io.restassured.RestAssured;
import io.restassured.specification.RequestSpecification;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Headers, health, metrics and errors. */
public interface HttpContract extends Contract {
  private RequestSpecification given() {
    return RestAssured.given().baseUri(client().base()).urlEncodingEnabled(false);
  }

  @Test
  default void aRequestIdIsEchoedOrMade() {
    given()
        .header("X-Request-ID", "trace-7")
        .get("/v1/none/a")
        .then()
        .statusCode(404)
        .header("X-Request-ID", "trace-7");
    given()
        .get("/no/such/route")
        .then()
        .statusCode(404)
        .header("X-Request-ID", matchesPattern("[-0-9a-f]{36}"));
  }

  @Test
  default void storedHtmlCannotActAsTheService() {
    String name = section().name();
    given()
        .contentType("text/html")
        .body("<script>alert(1)</script>")
        .post("/v1/" + name + "/page")
        .then()
        .statusCode(200)
        .contentType("text/plain")
        .body(equalTo("OK"));
    for (String path : List.of("/v1/" + name + "/page", "/v2/sections/" + name + "/values/page")) {
      given()
          .get(path)
          .then()
          .contentType("text/html")
          .header("X-Content-Type-Options", "nosniff")
          .header("Content-Security-Policy", "sandbox");
    }
  }

  @Test
  default void v1RefusalsHaveABodyOnlyOnRequest() {
    String path = "/v1/" + section().with("1", "a", "b").with("2", "a", "c").name();
    given().get(path + "/a").then().statusCode(409).body(emptyString());
    given().accept("application/json").get(path + "/z").then().statusCode(404).body(emptyString());
    given()
        .accept("application/problem+json")
        .get(path + "/z")
        .then()
        .statusCode(404)
        .body("code", equalTo("not-found"));
    given()
        .accept("application/problem+json")
        .body("x")
        .post(path + "/a")
        .then()
        .statusCode(409)
        .body("total", equalTo(2));
  }

  @Test
  default void healthIsUpOnEveryRoute() {
    for (String path : List.of("/actuator/health", "/q/health/live", "/q/health/ready")) {
      given().get(path).then().statusCode(200).body("status", equalTo("UP"));
    }
  }

  @Test
  default void metricsHaveHelpAndNoUsersText() {
    TestSection section = section().with("secret-key", "secret-tag");
    section.v1().get("secret-tag").is(200);
    section.v2().get("/items/secret-key/addresses").is(200);
    section.v2().get("/secret-route").is(404);
    String metrics =
        given().get("/actuator/prometheus").then().statusCode(200).extract().asString();
    for (String gauge : List.of("bytes_size", "item_quantity", "tag_quantity")) {
      assertThat(metrics).containsPattern("# HELP storage_total_" + gauge + " \\w");
    }
    for (String counter :
        List.of(
            "storage_error_multiple_found_counter_total",
            "storage_error_not_found_counter_total")) {
      assertThat(metrics).containsPattern("# HELP " + counter + " \\w");
      Stream.of("get", "store", "remove")
          .forEach(
              operation ->
                  assertThat(metrics).contains(counter + "{operation=\"" + operation + "\""));
    }
    assertThat(metrics)
        .contains("http_server_requests_seconds_bucket")
        .doesNotContain("secret")
        .doesNotContain(section.name());
  }

  @Test
  default void theApiDescribesItself() {
    given()
        .get("/q/openapi")
        .then()
        .statusCode(200)
        .body(containsString("/v2/sections/{section}/values/{address}"));
    given().get("/q/swagger-ui/").then().statusCode(200).body(containsString("swagger-ui"));
  }

  @Test
  default void aClientsMistakeIsNamed() {
    TestSection section = section().with("k", "a");
    Client v2 = section.v2();
    assertThat(v2.get("/items?qq=a").detail(400, "bad-request")).contains("qq", "q, type");
    assertThat(v2.get("/items?q=a&q=b").detail(400, "bad-request")).contains("2 times");
    assertThat(v2.put("/items/k", "{\"tgas\":[]}").detail(400, "bad-request")).contains("tgas");
    assertThat(v2.put("/items/k", "{\"tags\":[").detail(400, "syntax")).contains("column 10");
    assertThat(v2.put("/items/k", "{\"tags\":[{}]}").detail(400, "bad-request")).contains("tags");
    assertThat(v2.put("/items/k", "{\"name\":\"a\\u0000\"}").detail(400, "bad-request"))
        .contains("U+0000");
    assertThat(v2.put("/items/k", "{\"value\":\"\\ud800\"}").detail(400, "bad-request"))
        .contains("surrogate");
    assertThat(v2.put("/items/k", "{\"valueBase64\":\"!\"}").detail(400, "bad-request"))
        .contains("Base64");
    v2.with("Content-Range", "bytes 0-1/9").put("/values/a", "xx").refused(400, "bad-request");
    v2.put("/items/k", "").refused(400, "bad-request");
    v2.get("/items?cursor=zzz").refused(400, "bad-request");
    v2.get("/values/a?match=sole").refused(400, "bad-request");
    v2.post("/values/a", "x").refused(405, "method-not-allowed");
    client().get("/v2/sections/9lives/items").refused(400, "invalid-section");
    assertThat(section.item("k").get("revision").asInt()).isEqualTo(1);
  }

  @Test
  default void eachLimitHasItsOwnRefusal() {
    TestSection section = section();
    String[] many = IntStream.range(0, 257).mapToObj(i -> "t" + i).toArray(String[]::new);
    String longest = "\uD83C\uDF75".repeat(256);
    section.put("\uD83C\uDF75".repeat(4096), longest).is(201);
    section.put("many", Arrays.copyOf(many, 256)).is(201);
    assertThat(section.put("k", longest + "x").detail(400, "limit-exceeded"))
        .contains("257 characters");
    assertThat(section.put("k", many).detail(400, "limit-exceeded")).contains("257 tags");
    assertThat(section.put("k".repeat(4097)).detail(400, "limit-exceeded"))
        .contains("4097 characters");
    assertThat(section.search(String.join(" ", many)).detail(400, "limit-exceeded"))
        .contains("257 tags");
    assertThat(section.search("(".repeat(33) + "a" + ")".repeat(33)).detail(400, "limit-exceeded"))
        .contains("nesting");
    assertThat(section.search("(".repeat(32) + "t1" + ")".repeat(32)).keys())
        .containsExactly("many");
    assertThat(section.v2().get("/items?limit=1001").detail(400, "limit-exceeded"))
        .contains("1000");
    String[] operations =
        Collections.nCopies(1001, "{'op':'put','key':'k'}").toArray(String[]::new);
    assertThat(section.batch(operations).detail(400, "limit-exceeded")).contains("1001 operations");
    try (Wire upload = new Wire(section.v1(), "POST", "big", (2L << 30) + 1)) {
      assertThat(upload.head()).startsWith("HTTP/1.1 413");
    }
    try (Wire upload = new Wire(section.v2(), "PUT", "/items/big", 100 << 20)) {
      int length =
          Integer.parseInt(upload.head().replaceFirst("(?s).*content-length: (\\d+).*", "$1"));
      assertThat(new String(upload.read(length), UTF_8))
          .contains("too-large", "inside JSON", "67108864", "in-memory-value-size");
    }
    assertThat(
            section
                .v2()
                .put("/items/k", "{\"tags\":[" + "{},".repeat(400_000) + "{}]}")
                .detail(400, "syntax"))
        .contains("parts");
    assertThat(client().raw("GET /v1/s/" + "a".repeat(66_000))).contains(" 414 ", "uri-too-long");
  }

  @Test
  default void everyReplyHasADateAndMayNotBeCachedUnchecked() {
    TestSection section = section().with("k", "a");
    Stream<String> routes =
        Routes.all().stream()
            .filter(route -> route.method().equals("GET"))
            .map(route -> route.path(section.name()));
    Stream<String> others =
        Stream.of(
            "/v1/" + section.name() + "/a",
            "/v1/s/a;b",
            "/nowhere",
            "/q/openapi",
            "/q/swagger-ui/",
            "/q/metrics",
            "/q/health/ready");
    Stream.concat(routes, others)
        .forEach(
            path -> {
              Answered answer = client().get(path);
              assertThat(answer.response().headers().allValues("Cache-Control"))
                  .as(path)
                  .singleElement()
                  .isIn("no-cache", "no-store");
              assertThat(answer.header("Date"))
                  .as(path)
                  .matches("\\w{3}, \\d\\d \\w{3} \\d{4} [\\d:]{8} GMT");
            });
  }

  @Test
  default void optionsAndA405NameTheMethodsOfThePath() {
    Map.of(
            "/v1/s/a;b", "DELETE, GET, HEAD, OPTIONS, POST",
            "/v2/sections/s/values/a", "DELETE, GET, HEAD, OPTIONS, PUT",
            "/v2/sections/s/items/k/value", "GET, HEAD, OPTIONS, PUT",
            "/v2/sections/s/batch", "OPTIONS, POST",
            "/v2/sections/", "GET, HEAD, OPTIONS",
            "/actuator/health", "GET, HEAD, OPTIONS",
            "/", "GET, HEAD, OPTIONS")
        .forEach(
            (path, methods) -> {
              assertThat(client().send("OPTIONS", path, null).is(200).header("Allow"))
                  .as(path)
                  .isEqualTo(methods);
              for (String wrong : List.of("PATCH", "PROPFIND")) {
                assertThat(client().send(wrong, path, null).is(405).header("Allow"))
                    .as(path)
                    .isEqualTo(methods);
              }
            });
    client().send("OPTIONS", "/v2/sections/s/nothing", null).refused(404, "not-found");
  }

  @Test
  default void everyScrapeHasTheCurrentTotals() {
    ToDoubleFunction<String> items =
        path ->
            Double.parseDouble(
                client()
                    .get(path)
                    .value()
                    .replaceFirst("(?s).*\nstorage_total_item_quantity (\\S+).*", "$1"));
    double count = items.applyAsDouble("/q/metrics");
    for (String path : List.of("/q/metrics", "/q/metrics", "/actuator/prometheus")) {
      section().with("k");
      assertThat(items.applyAsDouble(path)).isNotNaN().isEqualTo(++count);
    }
  }
}
