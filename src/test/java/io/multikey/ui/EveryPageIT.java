package io.multikey.ui;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Every page with the example data, on a desk and on a phone. */
class EveryPageIT extends OpenConsole {
  private static final List<String> PAGES =
      List.of(
          "",
          "?q=arm64",
          "?q=settings",
          "/items/config%2Fprod",
          "/items/gone",
          "/add",
          "/tags",
          "/tags/lathe",
          "/address?tags=env%3Dprod+region%3Deu&match=merged",
          "/address?tags=env%3Dprod+host%3Da",
          "/address?tags=lathe&match=latest",
          "/coverage?over=os+arch&with=lathe",
          "/history",
          "/history?from=1",
          "/pins",
          "/conflicts",
          "/transfer",
          "/settings");

  @Test
  void itIsAccessibleFitsTheWindowAndLoadsNothingFromElsewhere() throws IOException {
    Path example = Path.of("src/main/resources/example/workshop.csv").toAbsolutePath();
    section.v2().post("/import", Files.readString(example)).ok();
    section
        .v2()
        .put("/items/config%2Fprod/value?message=More+connections", "pool: 48\nlog: warn")
        .ok();
    section.v2().put("/snapshots/release-1", "").ok();
    section.with("gone", "old").v2().delete("/items/gone").ok();
    section.v2().put("/pins/region=eu", "").ok();
    try {
      for (int width : List.of(1200, 375)) {
        browser.resize(width);
        for (String page : PAGES) {
          open(page);
          check(width + "-" + PAGES.indexOf(page));
        }
        open("/transfer")
            .type("[name=file]", example.toString())
            .mentions("#preview", "config/prod");
        check(width + "-import");
        open("?q=lathe").click("[name=page]").type("[name=addTags]", "old");
        check(width + "-selection");
        open("/items/config%2Fprod")
            .type("[name=value]", "\n  x: [")
            .press("Save")
            .mentions("dialog", "line");
        check(width + "-review");
      }
    } finally {
      browser.resize(1200);
    }
  }

  private static void check(String name) throws IOException {
    browser.shoot(name);
    assertThat(browser.property("body", "textContent"))
        .as("an expression that its template cannot work out")
        .doesNotContain("NOT_FOUND");
    assertThat(browser.violations()).as(browser.url()).isEmpty();
    assertThat(browser.evaluate("document.documentElement.scrollWidth <= innerWidth"))
        .as(browser.url())
        .isEqualTo(true);
    assertThat(
            (List<?>)
                browser.evaluate(
                    "performance.getEntriesByType('resource').map(each => new"
                        + " URL(each.name).origin)"))
        .isNotEmpty()
        .allMatch(browser.evaluate("location.origin")::equals);
  }
}
