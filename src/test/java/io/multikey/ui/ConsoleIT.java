package io.multikey.ui;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** What a visitor does in the console. */
class ConsoleIT extends OpenConsole {
  private static final String TITLES = "#results .title";

  @Test
  void anImportKeepsTheGoodRowsAndListsThoseThatFailed() throws IOException {
    String rows =
        IntStream.range(0, 11_000)
            .mapToObj(i -> "k" + i + ",tea n" + i + "\n")
            .collect(Collectors.joining());
    open("/transfer")
        .type("[name=file]", file("rows.csv", "key,tags\nbad,..\n" + rows))
        .mentions("#preview", "k0")
        .press("Import")
        .mentions("#report .note", "Imported 11,000 rows", "1 row failed")
        .mentions("#report tbody", "The tag may not be");
    assertThat(browser.property("progress", "value")).isEqualTo("100");
    browser.press("See the items").shows("#total", "11,000 items");
  }

  @Test
  void aRefusedImportSaysWhy() throws IOException {
    String export = section.with("a", "tea").v2().get("/export").value();
    String why = section.v2().post("/import", export).detail(409, "section-conflict");
    open("/transfer")
        .type("[name=file]", file("all.jsonl", export.getBytes(UTF_8)))
        .shows("#preview[aria-busy]")
        .press("Import")
        .mentions("form > [role=alert]", why);
  }

  @Test
  void aSearchIsCompletedAndSentByKeyboardAlone() {
    section
        .with("cone", "ice cream", "sweet")
        .with("tea", "iced", "sweet")
        .with("cube", "ice cream");
    open("")
        .type("[name=q]", "sweet -ic")
        .shows("[role=option] :first-child", "ice cream", "iced")
        .type("[name=q]", Keys.ARROW_DOWN, Keys.ENTER);
    assertThat(browser.property("[name=q]", "value")).isEqualTo("sweet -\"ice cream\" ");
    browser.type("[name=q]", Keys.ENTER).shows(TITLES, "tea");
  }

  @Test
  void aSearchThatCannotBeReadKeepsItsText() {
    section.with("a", "tea");
    open("").type("[name=q]", "(tea", Keys.ENTER).mentions("[role=alert]", "position");
    assertThat(browser.property("[name=q]", "value")).isEqualTo("(tea");
  }

  @Test
  void tagsAndTypesNarrowASearchWhoseUrlCanBeShared() {
    section
        .with("sencha", "tea", "green")
        .with("assam", "tea", "black")
        .with("chai", "tea", "black", "milk")
        .with("latte", "coffee", "milk");
    section.v2().patch("/items/assam", Map.of("type", "leaf")).ok();
    open("")
        .click(".cloud a[href$=tea]")
        .shows("#related a:first-child", "black 2", "green 1", "milk 1")
        .click("#related a[href$=black]")
        .shows(TITLES, "assam", "chai")
        .click("[aria-label='Exclude milk']")
        .shows(TITLES, "assam");
    String shared = browser.url();
    browser
        .open("about:blank")
        .open(shared)
        .shows(".condition", "tea", "black", "-milk")
        .shows(TITLES, "assam");
    open("?q=green+OR+coffee").click("#related a[href$=milk]").shows(TITLES, "latte");
    open("")
        .click("#types a")
        .shows(TITLES, "assam")
        .click(".condition")
        .shows("#total", "4 items");
  }

  @Test
  void pagesLeadForwardAndBack() {
    section
        .v2()
        .post(
            "/import",
            IntStream.range(0, 52)
                .mapToObj(i -> "k" + i + ",tea\n")
                .collect(Collectors.joining("", "key,tags\nother,coffee\n", "")))
        .ok();
    open("?q=tea")
        .press("Next")
        .mentions(".pager", "Page 2 of 3")
        .press("Next")
        .shows(TITLES, "k50", "k51")
        .press("Previous")
        .shows("#results li:first-child .title", "k25")
        .press("Previous")
        .shows("#results li:first-child .title", "k0")
        .press("Newest first")
        .shows("#results li:first-child .title", "k51");
  }

  @Test
  void tagsAreEditedAsFreeTextAndTheValueStays() {
    section.with("a/b c", "tea");
    open("")
        .press("a/b c")
        .fill("[name=tags]", "green tea, hot", Keys.ENTER)
        .announces("Saved")
        .shows("#tags .chip", "green tea", "hot");
    assertThat(section.value("hot").value()).isEqualTo("a/b c");
  }

  @Test
  void aCommaThatWouldJoinAnItemsTagsIsQuestioned() {
    section.with("a", "tea", "green");
    open("/items/a")
        .type("[name=tags]", Keys.END, ", hot", Keys.ENTER)
        .mentions("dialog", "tea green would be one tag")
        .press("Cancel")
        .shows("dialog, [aria-busy]");
    assertThat(section.tagsOf("a")).containsExactly("tea", "green");
    browser.type("[name=tags]", Keys.ENTER).press("Join").announces("Saved");
    assertThat(section.tagsOf("a")).containsExactly("tea green", "hot");
  }

  @Test
  void savingOneSettingKeepsWhatOthersDidToTheRest() {
    section.with("a", "tea");
    open("/settings").fill("[name=maxTagLength]", "40");
    section.set("guard", "distinct").is(200);
    browser.press("Save").announces("Saved");
    section.put("twin", "tea").refused(409, "guarded");
    section.put("long", "t".repeat(41)).refused(400, "invalid-tag");
  }

  @Test
  void aLaterPageThatHasEmptiedLeadsBack() {
    IntStream.range(0, 26).forEach(i -> section.with("k" + i, "tea"));
    String second = open("").press("Next").shows(TITLES, "k25").url();
    section.v2().delete("/items/k25").ok();
    browser
        .open(second)
        .shows("#total", "25 items")
        .shows(".empty")
        .press("Previous")
        .shows("#results li:first-child .title", "k0");
  }

  @Test
  void aLongSearchIsNotRepeatedInEveryTagsLink() {
    section.with("a", "tea");
    open(
        "?q="
            + IntStream.range(0, 30)
                .mapToObj(i -> "-" + "x".repeat(100) + i)
                .collect(Collectors.joining("+")));
    assertThat(browser.property("#results .chip", "href")).endsWith("?q=tea");
  }

  @Test
  void anEditThatRacedAnotherIsReportedAndTheTypedTextKept() {
    section.with("a", "tea");
    open("/items/a").fill("[name=tags]", "mine");
    section.v2().patch("/items/a", Map.of("tags", "theirs", "name", "Their name")).ok();
    browser.type("[name=tags]", Keys.ENTER).shows("[role=alert] .chip", "theirs");
    assertThat(browser.property("[name=tags]", "value")).isEqualTo("mine");
    assertThat(section.tagsOf("a")).containsExactly("theirs");

    browser.press("Save mine anyway").announces("Saved").shows("h1", "Their name");
    assertThat(section.tagsOf("a")).containsExactly("mine");
  }

  @Test
  void aTagOfItsOwnResolvesAConflict() {
    section.with("plain", "tea").with("sencha", "tea", "green");
    open("/conflicts")
        .shows(".shadowers .title", "sencha")
        .type("[name=tags]", "black", Keys.ENTER)
        .shows("h1", "0 conflicts");
    assertThat(section.v1().get("tea,black").value()).isEqualTo("plain");
  }

  @Test
  void theAddressTesterLeadsFromAMisspellingToAValue() {
    section.with("sencha", "green", "leaf").with("matcha", "green", "powder");
    open("/address")
        .type("[name=tags]", "grean", Keys.ENTER)
        .mentions("#outcome h2", "404")
        .press("green")
        .mentions("#outcome h2", "409")
        .click("#splits a[href$=powder]")
        .shows(".preview code", "matcha")
        .shows(".command code", "curl '" + section.v2().base() + "/values/green,powder'");
    open("/address?tags=leaf+hot")
        .click("option[value=best]")
        .press("Look up")
        .shows(".preview code", "sencha")
        .mentions(".command code", "/values/leaf,hot?match=best");
  }

  @Test
  void aDeleteNeedsConfirmationAndHonoursAPin() {
    section.with("a", "tea");
    open("/items/a")
        .press("Pin")
        .announces("Pinned")
        .press("Delete this item")
        .press("Delete")
        .shows(
            "[role=alert] p",
            "The address tea is pinned, and would no longer give its item. Unpin it first.");
    open("/pins").press("Unpin").shows("h1", "0 pins");
    open("/items/a").press("Delete this item").press("Cancel").shows("dialog, [aria-busy]");
    assertThat(section.value("tea").value()).isEqualTo("a");
    browser.press("Delete this item").press("Delete").announces("Deleted");
    section.value("tea").is(404);
  }

  @Test
  void textALinkAndAFileAreAddedAndPreviewed() throws IOException {
    open("/add")
        .type("[name=text]", "Steep it")
        .type("[name=key]", "note")
        .press("Add")
        .shows("[name=value]", "Steep it");
    open("/add")
        .type("[name=key]", "note")
        .press("Add")
        .mentions("[role=alert]", "has this key already");
    open("/add")
        .click("[value=link]")
        .type("[name=link]", "https://example.org/tea")
        .type("[name=tags]", "link")
        .press("Add")
        .announces("Added");
    assertThat(browser.property(".preview .link a", "href")).isEqualTo("https://example.org/tea");

    ByteArrayOutputStream png = new ByteArrayOutputStream();
    ImageIO.write(new BufferedImage(7, 5, BufferedImage.TYPE_INT_RGB), "png", png);
    open("/add?tags=picture")
        .click("[value=file]")
        .type("[name=file]", file("cup.png", png.toByteArray()))
        .press("Add")
        .shows("h1", "cup.png");
    assertThat(browser.open(browser.url()).property(".preview img", "naturalWidth")).isEqualTo("7");
    assertThat(section.value("picture").bytes()).isEqualTo(png.toByteArray());
  }

  @Test
  void aMergeIsPreviewedBeforeItIsMade() {
    section.with("a", "tee", "hot").with("b", "tea");
    open("/tags/tee")
        .type("[name=to]", "tea", Keys.ENTER)
        .mentions("dialog", "Merge tee into tea?", "1 item will change", "no /v1 address")
        .shows("dialog .chip", "tea", "hot");
    assertThat(section.tagsOf("a")).containsExactly("tee", "hot");
    browser.press("Merge").announces("Merged").shows("h1", "tea");
    assertThat(section.tagsOf("a")).containsExactly("tea", "hot");
  }

  @Test
  void aTagGainsAndLosesAliasesAndGainsMetadata() {
    section.with("a", "tea");
    open("/tags/tea")
        .type("[name=other]", "cha", Keys.ENTER)
        .shows("#relations .grow > a", "cha", "tea");
    assertThat(section.value("cha").value()).isEqualTo("a");
    browser.press("Remove").announces("Removed");
    section.value("cha").is(404);
    browser
        .type("input[name=relation]", "origin")
        .type("[name=data]", "China", Keys.ENTER)
        .shows("#metadata .prose", "China");
  }

  @Test
  void aSettingThatItemsBreakNamesThem() {
    section.with("loud", "TEA");
    open("/settings").click("option[value=lower]").press("Save").shows("[role=alert] a", "loud");
    open("/settings").click("option[value=distinct]").press("Save").announces("Saved");
    section.put("twin", "TEA").refused(409, "guarded");
    browser.press("Drop this section").press("Drop").announces("Dropped");
    section.v2().get("").is(404);
  }

  @Test
  void longTextDoesNotWidenANarrowWindow() {
    String word = "w".repeat(200);
    section.with(word, word).with("other", word, "tea");
    browser.resize(375);
    try {
      for (String page :
          List.of(
              "?q=" + word,
              "/items/" + word,
              "/tags/" + word,
              "/conflicts",
              "/address?tags=" + word)) {
        assertThat(open(page).evaluate("document.documentElement.scrollWidth <= innerWidth"))
            .as(page)
            .isEqualTo(true);
      }
    } finally {
      browser.resize(1200);
    }
  }
}
