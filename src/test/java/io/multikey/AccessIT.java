package io.multikey;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Client;
import io.multikey.testing.Routes;
import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Tokens, and pages on other sites. */
class AccessIT {
  private static Service service;

  @BeforeAll
  static void start() {
    service =
        new Service(
                "mkstorage.storage.engine=memmap",
                "logging.level.io.multikey=TRACE",
                "mkstorage.auth.tokens.admin.secret=admin-secret",
                "mkstorage.auth.tokens.admin.read=*",
                "mkstorage.auth.tokens.admin.write=*",
                "mkstorage.auth.tokens.drop.secret=drop-secret",
                "mkstorage.auth.tokens.drop.write=closed")
            .env("MKSTORAGE_AUTH_TOKENS_READER_SECRET", "reader-secret\n")
            .env("MKSTORAGE_AUTH_TOKENS_READER_READ", "team.*,other")
            .start();
    Stream.of("team.a", "teamXa", "closed")
        .forEach(name -> new TestSection(as("admin"), name).with("1", "1"));
  }

  @AfterAll
  static void noSecretWasLogged() {
    try (Service started = service) {
      assertThat(started.log()).contains("Refusing").doesNotContain("-secret");
    }
  }

  private static Client as(String token) {
    return service.client().with("Authorization", "Bearer " + token + "-secret");
  }

  private static Stream<Routes.Route> routesInASection() {
    return Routes.all().stream().filter(route -> route.template().contains("{section}"));
  }

  @Test
  void everyRouteButHealthNeedsAToken() {
    List<Routes.Route> routes = new ArrayList<>(Routes.all());
    Stream.of("/q/metrics", "/q/openapi", "/q/swagger-ui/", "/q/health-ui/", "/nowhere")
        .forEach(path -> routes.add(new Routes.Route("GET", path)));
    for (Client stranger :
        List.of(service.client(), as("wrong"), service.client().with("Authorization", "Basic !"))) {
      assertThat(
              routes.stream()
                  .filter(
                      route ->
                          stranger.send(route.method(), route.path("closed"), null).status() != 401)
                  .map(Routes.Route::template))
          .containsExactly("/actuator/health");
    }
    service.client().get("/q/health/live").is(200);
    assertThat(service.client().get("/v1/closed/1").header("WWW-Authenticate"))
        .startsWith("Bearer");
  }

  @Test
  void aTokenReachesOnlyItsSectionsAndOnlyInItsWay() {
    routesInASection()
        .forEach(route -> as("reader").send(route.method(), route.path("closed"), null).is(403));
    routesInASection()
        .filter(route -> !route.method().equals("GET"))
        .forEach(route -> as("reader").send(route.method(), route.path("team.a"), null).is(403));
    routesInASection()
        .filter(route -> route.method().equals("GET"))
        .forEach(route -> as("drop").get(route.path("closed")).is(403));
    as("reader").get("/v1/team.a/1").is(200);
    as("drop").post("/v1/closed/dropped", "v").is(200);
    as("drop").delete("/v1/closed/1?dryRun=true").refused(403, "forbidden");
  }

  @Test
  void anotherSpellingOfAPathGetsPastNoCheck() {
    for (String path :
        List.of(
            "/%761/closed/1",
            "/v1/%63losed/1",
            "/v2/%73ections/closed",
            "/v2/sections;x/closed",
            "/v1/team.a/../closed/1",
            "/v1//closed/1",
            "/q/health/../metrics")) {
      assertThat(as("reader").get(path).status()).as(path).isIn(400, 403, 404);
    }
  }

  @Test
  void listsAndRelatedItemsShowOnlyWhatMayBeRead() {
    assertThat(as("reader").get("/v2/sections").each("sections", "name")).containsExactly("team.a");
    assertThat(as("reader").get("/v2/sections").total()).isEqualTo(1);
    as("reader").get("/v2/sections/team.a/items/1/related?in=closed").refused(403, "forbidden");
  }

  @Test
  void aTokenMayBeThePasswordOfBasic() {
    String pair = Base64.getEncoder().encodeToString("anyone:reader-secret".getBytes(UTF_8));
    service.client().with("Authorization", "Basic " + pair).get("/v1/team.a/1").is(200);
  }

  @Test
  void aPageOnAnotherSiteCannotWriteWithOrWithoutTokens() {
    try (Service open = new Service("mkstorage.storage.engine=memmap").start()) {
      for (Client client : List.of(as("admin"), open.client())) {
        client
            .with("Origin", "https://other.example")
            .post("/v1/team.a/x", "v")
            .refused(403, "forbidden");
        client
            .with("Origin", "null")
            .post("/v2/sections/team.a/import", "key\nx")
            .refused(403, "forbidden");
        client.with("Sec-Fetch-Site", "same-site").delete("/v1/team.a/1").refused(403, "forbidden");
        client
            .with("Origin", client.base())
            .with("Sec-Fetch-Site", "same-origin")
            .post("/v1/team.a/own", "v")
            .is(200);
      }
      open.client()
          .with("Origin", "http://rebound.example")
          .with("Sec-Fetch-Site", "same-origin")
          .post("/v1/s/x", "v")
          .refused(403, "forbidden");
    }
  }
}
