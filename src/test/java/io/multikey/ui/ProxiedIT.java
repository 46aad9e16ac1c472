package io.multikey.ui;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Nginx;
import io.multikey.testing.Programs;
import io.multikey.testing.Required;
import io.multikey.testing.Scratch;
import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/**
 * The service as an operator deploys it: below a prefix behind nginx, which ends TLS, and open to
 * one other origin.
 */
class ProxiedIT {
  private static final int FRIEND = Scratch.port();

  private static Service service;
  private static Nginx nginx;
  private static Browser browser;
  private static com.sun.net.httpserver.HttpServer pages;
  private static String base;

  private final TestSection section =
      TestSection.fresh(service.client().with("Authorization", "Bearer secret"))
          .with("a/b", "tea", "hot")
          .with("c", "tea", "iced");

  @BeforeAll
  static void start() throws IOException {
    browser = new Browser();
    service =
        new Service(
                "mkstorage.storage.engine=memmap",
                "mkstorage.http.path-prefix=/multikey/",
                "quarkus.http.proxy.trusted-proxies=127.0.0.1",
                "quarkus.http.cors.origins=http://localhost:" + FRIEND,
                "mkstorage.auth.tokens.all.secret=secret",
                "mkstorage.auth.tokens.all.read=*",
                "mkstorage.auth.tokens.all.write=*")
            .start();
    nginx = new Nginx(service);
    base = nginx.secureOrigin() + "/multikey";
    pages =
        com.sun.net.httpserver.HttpServer.create(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), FRIEND), 0);
    pages.createContext(
        "/",
        exchange -> {
          exchange.getResponseHeaders().add("Content-Type", "text/html");
          exchange.sendResponseHeaders(200, 0);
          exchange.close();
        });
    pages.start();
  }

  @AfterAll
  static void stop() {
    try (Service started = service;
        Nginx proxy = nginx;
        Browser opened = browser) {
      if (pages != null) {
        pages.stop(0);
        assertThat(started.log()).doesNotContain("ERROR");
      }
    }
  }

  @Test
  void everyUrlInAReplyOfTheApiLeadsThroughTheProxy() {
    String api = base + "/v2/sections/" + section.name();
    String created = curl("-i", "-X", "PUT", "-d", "v", api + "/values/x%2Fy");
    String replies =
        curl(api + "/values/tea")
            + curl(api + "/items")
            + curl(api + "/values/hot,iced")
            + curl("-X", "PUT", api + "/pins/hot")
            + curl(api + "/changes?since=0")
            + curl("-i", api + "/values/hot")
            + created
            + curl("-i", base + "/q/swagger-ui");

    List<String> urls =
        Pattern.compile("(?i)(?:url\":\"|location: )([^\"\r]+)")
            .matcher(replies)
            .results()
            .map(found -> found.group(1))
            .distinct()
            .toList();

    assertThat(created).contains(" 201 ");
    assertThat(urls)
        .hasSizeGreaterThan(5)
        .contains("/multikey/q/swagger-ui/")
        .allSatisfy(url -> curl("-f", nginx.secureOrigin() + url));
    // As from a proxy that strips the prefix.
    assertThat(section.item("a/b").get("url").asText()).startsWith("/multikey/v2/");
    service.client().get("/multikey/v1/" + section.name() + "/hot").is(401);
    service.client().get("/multikey/q/health/ready").is(200);
  }

  @Test
  void theConsoleAndSwaggerUiWorkBelowThePrefix() {
    browser
        .open(base + "/")
        .type("[name=token]", "secret", Keys.ENTER)
        .press(section.name())
        .mentions("main", "iced");
    assertThat(browser.cookies())
        .singleElement()
        .matches(cookie -> cookie.isSecure() && cookie.getPath().equals("/multikey/"));
    for (String page :
        List.of(
            "",
            "/items/a%2Fb",
            "/tags",
            "/tags/tea",
            "/address?tags=tea",
            "/pins",
            "/conflicts",
            "/transfer",
            "/settings")) {
      browser
          .open(base + "/ui/sections/" + section.name() + page)
          .mentions("h1", "")
          .property("body", "id");
      assertThat(
              browser.evaluate(
                  "[...document.querySelectorAll('[href],[src],[action]')].map(e => e.href || e.src"
                      + " || e.getAttribute('action'))"))
          .asInstanceOf(org.assertj.core.api.InstanceOfAssertFactories.list(String.class))
          .isNotEmpty()
          .allMatch(url -> url.startsWith(base + "/") || url.startsWith("/multikey/"));
    }
    browser
        .open(base + "/ui/sections/" + section.name() + "/address?tags=hot")
        .mentions("main", "'" + base + "/v2/");
    section
        .service()
        .get("/v2/sections")
        .each("sections", "name")
        .forEach(name -> section.service().delete("/v2/sections/" + name + "?force=true").is(204));
    browser.open(base + "/ui").press("Load the example data").announces("Loaded 36 items");
    assertThat(browser.url()).isEqualTo(base + "/ui/sections/workshop");

    browser
        .open(base + "/q/swagger-ui")
        .mentions(".opblock-summary-path", "/v2/sections")
        .shows(".servers option", "/multikey");
    browser.open(base + "/ui").press("Sign out").mentions("h1", "Sign in");
    assertThat(browser.cookies()).isEmpty();
  }

  @Test
  void onlyAListedOriginCallsTheApiFromABrowser() {
    String call =
        "fetch('%s/v2/sections/%s/values/%s', {method: 'PUT', body: 'v', headers: {Authorization:"
            + " 'Bearer secret', 'X-Request-ID': 'r'}}).then(r => [r.status, r.headers.has('ETag'),"
            + " r.headers.get('X-Request-ID')].join(), () => 'refused')";

    browser.open("http://localhost:" + FRIEND);
    assertThat(browser.evaluate(call.formatted(base, section.name(), "friend")))
        .isEqualTo("201,true,r");
    assertThat(browser.evaluate(call.formatted(base, section.name(), "a?x=%ff")))
        .isEqualTo("400,false,r");
    browser.open("http://127.0.0.1:" + FRIEND);
    assertThat(browser.evaluate(call.formatted(base, section.name(), "stranger")))
        .isEqualTo("refused");

    section
        .v1()
        .with("Origin", "http://127.0.0.1:" + FRIEND)
        .post("stranger", "v")
        .refused(403, "forbidden");
    section.value("stranger").is(404);
  }

  @Test
  void forwardedHeadersCountOnlyFromANamedProxy() {
    for (String from : List.of("127.0.0.1", "127.0.0.2")) {
      String status =
          curl(
              "--interface",
              from,
              "-o",
              "/dev/null",
              "-w",
              "%{http_code}",
              "-d",
              "v",
              "-H",
              "Origin: https://shop.example",
              "-H",
              "X-Forwarded-Host: shop.example",
              "-H",
              "X-Forwarded-Proto: https",
              service.client().base() + "/v1/" + section.name() + "/forwarded");
      assertThat(status).isEqualTo(from.endsWith("1") ? "200" : "403");
    }
  }

  private static String curl(String... arguments) {
    return Programs.run(
        Stream.concat(
                Stream.of(
                    Required.program("curl").toString(),
                    "-sSk",
                    "--noproxy",
                    "*",
                    "-H",
                    "Authorization: Bearer secret"),
                Stream.of(arguments))
            .toList());
  }
}
