package io.multikey.ui;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Client;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** Nothing that users store can act as part of the console. */
class StoredContentIT extends OpenConsole {
  @Test
  void markupStaysTextOnEveryPage() throws IOException {
    String markup = "\"'></title></textarea><img/class=injected/src=x/onerror=window.ran=1>{x}";
    String segment = Client.encode(markup);
    String typed = Client.encode(Client.quoted(markup));
    for (String key : List.of(markup, markup + "2")) {
      section
          .v2()
          .put(
              "/items/" + Client.encode(key) + "?message=" + segment,
              Map.of(
                  "tags",
                  List.of(markup, key),
                  "name",
                  markup,
                  "description",
                  markup,
                  "type",
                  markup,
                  "value",
                  markup,
                  "contentType",
                  "text/html;x=" + markup))
          .ok();
    }
    section
        .v2()
        .put(
            "/items/layer",
            Map.of("tags", List.of("d=" + markup), "name", markup, "value", Map.of(markup, markup)))
        .ok();
    section.v2().put("/pins/" + Client.address(List.of(markup)), "").ok();
    section.v2().post("/links", Map.of("tag", markup, "relation", markup, "data", markup)).ok();
    for (String page :
        List.of(
            "",
            "?q=" + typed,
            "/items/" + segment,
            "/items/" + segment + "3",
            "/tags",
            "/tags/" + segment,
            "/pins",
            "/conflicts",
            "/history",
            "/history?from=0",
            "?name=" + segment,
            "/coverage?over=d",
            "/address?match=merged&tags=" + Client.encode(Client.quoted("d=" + markup)),
            "/address?tags=" + typed,
            "/address?match=sole&tags=" + typed,
            "/address?tags=other+" + typed)) {
      open(page).mentions("main", "<img/class=injected");
      assertNothingWasInjected();
    }
    open("/items/" + segment)
        .type("[name=value]", "more")
        .press("Save")
        .mentions("dialog .diff", markup);
    assertNothingWasInjected();
    browser.press("Save").announces("Saved");
    String cell = Client.quoted(markup);
    open("/transfer")
        .type(
            "[name=file]",
            file("<img class=injected>.csv", "name," + cell + "\n" + cell + "," + cell + "\n"))
        .mentions("#columns", markup)
        .mentions("#preview tbody", markup);
    assertNothingWasInjected();
    open("/add?tags=" + segment);
    assertThat(browser.property("[name=tags]", "value")).isEqualTo(markup);
    open("/tags/" + segment).type("[name=to]", "\"").mentions("[role=option]", markup);
    assertNothingWasInjected();
    browser.type("[name=to]", Keys.ENTER).mentions("dialog", markup);
    assertNothingWasInjected();
  }

  @Test
  void aStoredScriptRunsNeitherInAPreviewNorWhenOpened() {
    String svg =
        "<svg xmlns='http://www.w3.org/2000/svg' width='9'"
            + " height='9'><script>top.ran=1</script></svg>";
    section.v2().put("/items/svg", Map.of("value", svg, "contentType", "image/svg+xml")).ok();
    assertThat(open("/items/svg").property(".preview img", "naturalWidth")).isEqualTo("9");
    assertNothingWasInjected();
    browser.open(section.v2().base() + "/items/svg/value").shows("script", "top.ran=1");
    assertNothingWasInjected();
  }

  @Test
  void onlyHttpAndHttpsValuesBecomeLinks() {
    for (String value :
        List.of("javascript:window.ran=1//https://a", "data:text/html,x", "//example.org")) {
      section.v2().put("/items/a", Map.of("value", value, "contentType", "text/uri-list")).ok();
      open("/address?tags=a&match=specific")
          .shows(".preview code", value)
          .shows(".preview a", "Download");
    }
  }

  /**
   * Looks for the element too, since the security policy alone would keep its script from running.
   */
  private static void assertNothingWasInjected() {
    assertThat(browser.count("[class^=injected]")).as(browser.url()).isZero();
    assertThat(browser.evaluate("window.ran")).as(browser.url()).isNull();
  }
}
