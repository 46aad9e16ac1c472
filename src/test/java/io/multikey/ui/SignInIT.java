package io.multikey.ui;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The console of a service with tokens. The token "new" may write only the example's section. */
class SignInIT {
  private static final String OWNER = "ö; the owner's secret";

  private static Service service;
  private static Browser browser;

  private final Client anonymous = service.client();
  private final Client owner =
      anonymous.with(
          "Authorization",
          "Basic " + Base64.getEncoder().encodeToString((":" + OWNER).getBytes(UTF_8)));
  private final TestSection section =
      TestSection.fresh(owner).with("a", "tea").with("b", "tea", "hot");
  private final String home = "/ui/sections/" + section.name();

  @BeforeAll
  static void start() throws IOException {
    browser = new Browser();
    service = new Service("mkstorage.storage.engine=memmap", "mkstorage.history.keep=1d");
    Files.writeString(
        service.folder().resolve("application.yml"),
        """
        mkstorage:
          auth:
            tokens:
              owner: {secret: "%s", read: "*", write: "*"}
              reader: {secret: reads, read: "t*"}
              new: {secret: begins, read: workshop, write: workshop}
        """
            .formatted(OWNER));
    service.start();
  }

  @AfterEach
  void signOut() {
    browser.forgetCookies();
  }

  @AfterAll
  static void stop() {
    try (Service started = service;
        Browser opened = browser) {
      if (started != null) {
        assertThat(started.log()).doesNotContain("ERROR", "owner's secret");
      }
    }
  }

  @Test
  void signingInLeadsToTheWantedPageAndLetsItWriteUntilSigningOut() {
    signIn(home + "/items/a", "wrong").mentions("[role=alert]", "not a token");
    assertThat(browser.cookies()).isEmpty();
    browser
        .type("[name=token]", OWNER, Keys.ENTER)
        .shows("h1", "a")
        .fill("[name=tags]", "mine", Keys.ENTER)
        .announces("Saved");
    assertThat(section.tagsOf("a")).containsExactly("mine");
    assertThat(browser.cookies()).hasSize(1);
    assertThat(browser.evaluate("document.cookie")).isEqualTo("");

    browser
        .press("Sign out")
        .shows("h1", "Sign in")
        .open(anonymous.base() + home)
        .shows("h1", "Sign in");
  }

  @Test
  void aReaderIsOfferedNoWriteAndNoOtherSection() {
    new TestSection(owner, "secret").with("x", "x");
    section.v2().put("/pins/hot", "").ok();
    section.link("tea", "implies", "drink").ok();
    signIn("/", "reads").mentions("table", section.name()).shows("a[href$=secret], main form");
    for (String page :
        List.of(
            "",
            "/items/b",
            "/tags/tea",
            "/pins",
            "/conflicts",
            "/transfer",
            "/settings",
            "/history",
            "/history?from=1",
            "/coverage",
            "/address?tags=hot&match=merged",
            "/address?tags=hot")) {
      browser
          .open(anonymous.base() + home + page)
          .shows(".crumb", section.name())
          .shows(".tabs [href$=transfer]", "Export");
      assertThat(browser.count(".tabs [aria-current]")).as(page).isOne();
      assertThat(browser.count("[data-write] button, [href$='/add']")).as(page).isZero();
      assertThat(browser.violations()).as(page).isEmpty();
    }
    browser.open(anonymous.base() + home + "/add").shows("h1", "Not allowed");
    browser.open(anonymous.base() + "/ui/sections/secret").shows("h1", "Not allowed");
  }

  @Test
  void aVisitorWithNoSectionsIsOfferedTheExample() {
    signIn("/ui", "begins")
        .mentions(".command code", "Bearer $TOKEN")
        .press("Load the example data")
        .shows("#total", "36 items");
  }

  @Test
  void theCookieIsStrictAndOnHttpsSecure() {
    assertThat(anonymous.post("/ui/sign-in", "token=reads").is(303).header("Set-Cookie"))
        .contains("HttpOnly", "SameSite=Strict")
        .doesNotContain("Secure");
    assertThat(
            anonymous
                .with("Origin", "https://multikey.example")
                .with("Sec-Fetch-Site", "same-origin")
                .post("/ui/sign-in", "token=reads")
                .header("Set-Cookie"))
        .contains("; Secure");
  }

  @Test
  void theCookieGivesOnlyWhatItsTokenMayDoAndNothingToAnotherSite() {
    String item = "/v2/sections/" + section.name() + "/items/a";
    withCookie("reads").get(item).is(200);
    withCookie("reads").delete(item).refused(403, "forbidden");
    withCookie(OWNER).with("Sec-Fetch-Site", "same-site").delete(item).refused(403, "forbidden");
    anonymous.with("Cookie", "multikey-token=!").get(item).refused(401, "unauthenticated");
  }

  @Test
  void signingInNeverLeadsToAnotherSite() {
    for (String next : List.of("https://example.org/ui", "//example.org", "/ui\r\nX: y", "/uix")) {
      assertThat(
              anonymous
                  .post("/ui/sign-in", "token=reads&next=" + Client.encode(next))
                  .header("Location"))
          .isEqualTo("/ui");
    }
  }

  @Test
  void refusalsArePagesUnderAPolicyWithoutInlineScript() {
    Map.of(
            home + "/items/none",
            404,
            home + "/nowhere",
            404,
            "/ui/sections/9",
            400,
            home + "?cursor=x",
            400)
        .forEach(
            (path, status) -> {
              Answered page = owner.get(path).is(status);
              assertThat(page.header("Content-Type")).startsWith("text/html");
              assertThat(page.header("Content-Security-Policy"))
                  .contains("default-src 'none'", "script-src 'self';");
            });
  }

  @Test
  void noMetricHoldsWhatAVisitorAskedFor() {
    for (String path :
        List.of(
            home + "/items/private", home + "/private", "/ui/private", "/ui/assets/private.js")) {
      owner.get(path).is(404);
      anonymous.get(path);
    }
    assertThat(owner.get("/actuator/prometheus").value())
        .contains("/ui/sections/{section}/items/{id}")
        .doesNotContain("private", section.name());
  }

  private Browser signIn(String page, String token) {
    return browser.open(anonymous.base() + page).type("[name=token]", token, Keys.ENTER);
  }

  private Client withCookie(String token) {
    String cookie =
        anonymous.post("/ui/sign-in", "token=" + Client.encode(token)).header("Set-Cookie");
    return anonymous.with("Cookie", cookie.substring(0, cookie.indexOf(';')));
  }
}
