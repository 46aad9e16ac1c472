package io.multikey.ui;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** Changing items in the console, alone and beside others. */
class EditingIT extends OpenConsole {
  @Test
  void savingChangesNoByteThatWasNotEdited() {
    String odd = "\uFEFF\r\none \r\n\ttwo\nthree\rfour";
    store("a", "tea", odd);
    open("/items/a")
        .press("Save")
        .announces("Nothing has changed")
        .type("[name=name]", "Odd", Keys.ENTER)
        .announces("Saved");
    assertThat(valueOf("a")).isEqualTo(odd);
    browser
        .type("[name=value]", "\nfive")
        .press("Save")
        .shows("dialog .added code", "four", "five")
        .press("Save")
        .shows("#versions > ul > li b", "Changed", "Changed", "Created");
    assertThat(valueOf("a")).isEqualTo(odd + "\r\nfive");
  }

  @Test
  void anEditKeepsTheContentTypeAndTheTimeOfExpiry() {
    section
        .v2()
        .put(
            "/items/a",
            Map.of(
                "value",
                "\nx: 1",
                "contentType",
                "application/yaml",
                "expiresAt",
                "2999-01-01T00:00:00.000Z"))
        .ok();
    open("/items/a")
        .type("[name=value]", "2")
        .press("Save")
        .shows("dialog .added code", "x: 12")
        .press("Save")
        .announces("Saved");
    assertThat(valueOf("a")).isEqualTo("\nx: 12");
    assertThat(section.item("a").toString()).contains("application/yaml", "2999-01-01");
  }

  @Test
  void anothersEditIsShownAndJoinedWithMine() {
    store("a", "tea", "a: 1\nb: 2\nc: 3");
    open("/items/a").type("[name=value]", "0");
    store("a", "tea hot", "a: 9\nb: 2\nc: 3");
    browser.press("Save").shows("[role=alert] .added code", "a: 9");
    assertThat(valueOf("a")).isEqualTo("a: 9\nb: 2\nc: 3");
    browser
        .press("Save both edits")
        .shows("dialog .added code", "c: 30")
        .press("Save")
        .announces("Saved");
    assertThat(valueOf("a")).isEqualTo("a: 9\nb: 2\nc: 30");
    assertThat(section.tagsOf("a")).containsExactly("tea", "hot");
  }

  @Test
  void anEditMadeWhileTheDifferenceIsShownIsNotOverwritten() {
    store("a", "tea", "one");
    open("/items/a")
        .type("[name=value]", " more")
        .press("Save")
        .shows("dialog .added code", "one more");
    store("a", "tea", "theirs");
    browser.press("Save").mentions("[role=alert]", "the same lines", "theirs");
    assertThat(valueOf("a")).isEqualTo("theirs");
    browser
        .press("Save mine anyway")
        .shows("dialog .removed code", "theirs")
        .press("Save")
        .announces("Saved");
    assertThat(valueOf("a")).isEqualTo("one more");
  }

  @Test
  void typedTextTheFocusAndTheSearchOutliveAWrite() {
    IntStream.range(0, 27).forEach(n -> section.with("k" + n, "tea", "n" + n));
    String second = open("?q=tea").press("Next").shows("#results .title", "k25", "k26").url();
    browser
        .press("k25")
        .type("[name=description]", "Half typed")
        .press("Pin")
        .announces("Pinned")
        .shows(":focus", "Unpin")
        .press("Unpin")
        .announces("Unpinned");
    assertThat(browser.property("[name=description]", "value")).isEqualTo("Half typed");
    browser
        .type("[name=type]", "leaf", Keys.ENTER)
        .announces("Saved")
        .shows(".lead.prose", "Half typed");
    assertThat(browser.property(":focus", "name")).isEqualTo("type");
    assertThat(
            browser.press("Delete this item").press("Delete").shows("#results .title", "k26").url())
        .isEqualTo(second);
  }

  @Test
  void aFileReplacesAValueAndADeletedItemComesBack() throws IOException {
    store("a", "tea", "first");
    open("/items/a")
        .type("[name=file]", file("b.txt", "second"))
        .press("Upload")
        .announces("Replaced")
        .shows("[name=value]", "second")
        .press("Delete this item")
        .mentions("dialog", "can be restored")
        .press("Delete")
        .announces("Deleted")
        .press("History")
        .press("a")
        .mentions("main", "was deleted")
        .click("[aria-label='Restore revision 1']")
        .press("Restore")
        .announces("Restored");
    assertThat(section.value("tea").value()).isEqualTo("first");
  }

  @Test
  void addingUnderTagsThatAreTakenOffersToReplace() {
    store("a", "tea hot", "old");
    store("default", "", "pool: 4");
    open("/add")
        .press("Add")
        .mentions("[role=alert]", "blank")
        .type("[name=text]", "pool: 5")
        .press("Add")
        .mentions("dialog", "default layer")
        .press("Cancel")
        .type("[name=tags]", "hot tea more", Keys.ENTER)
        .mentions("dialog", "hide 1 item")
        .press("Cancel")
        .fill("[name=tags]", "hot tea", Keys.ENTER)
        .mentions("dialog", "These tags are taken")
        .press("Replace its value")
        .announces("Replaced")
        .shows("h1", "a");
    assertThat(section.value("tea,hot").value()).isEqualTo("pool: 5");
  }

  @Test
  void noLayerIsAdvisedToTakeAnotherTag() {
    store("default", "", "pool: 4");
    store("prod", "billing", "pool: 8");
    store("eu", "billing region=eu", "pool: 9");
    open("/conflicts")
        .shows("h1", "2 conflicts")
        .shows("main form")
        .mentions("#conflicts", "may be a layer");
    assertThat(open("/items/prod").property("#addresses", "textContent"))
        .doesNotContain("tag of its own");
  }

  @Test
  void aSearchOffersNamesAndNearTags() {
    section.with("cake", "baking").with("build", "arch=arm64");
    section.v2().patch("/items/cake", Map.of("name", "A Fluffy cake")).ok();
    open("?q=fluffy")
        .shows("#named .title", "A Fluffy cake")
        .click("#by-name a")
        .shows("#total", "1 item")
        .shows(".condition", "name: fluffy");
    open("?q=Baking").click("#near a").shows("#results .title", "A Fluffy cake");
    open("?q=arm64").press("arch=arm64").shows("#results .title", "build");
  }

  @Test
  void onlyWhatThePreviewShowedIsDeleted() {
    IntStream.range(0, 27).forEach(n -> section.with("k" + n, "tea"));
    open("")
        .click("[value=k1]")
        .click("[value=k2]")
        .press("Delete")
        .shows("dialog .named a", "k1", "k2")
        .press("Delete")
        .announces("Deleted")
        .shows("#total", "25 items");
    section.with("late", "tea");
    open("").click("[name=all]").press("Delete").mentions("dialog", "26 items will be deleted");
    section.with("later", "tea");
    browser
        .press("Delete")
        .mentions("dialog", "meanwhile", "27 items will be deleted")
        .press("Cancel")
        .shows("dialog, [aria-busy]");
    assertThat(section.counts("")).containsExactly("tea:27");
  }

  @Test
  void aSnapshotIsNamedComparedAndRolledBackTo() {
    store("a", "tea", "one");
    open("/history").type("[name=name]", "good", Keys.ENTER).announces("Named");
    store("a", "tea hot", "two");
    store("b", "coffee", "new");
    browser
        .press("good")
        .shows("#differences .badge", "Changed", "Created")
        .shows("#differences ins", "tea hot", "coffee")
        .press("Roll everything back to good")
        .mentions("dialog", "1 item will change", "1 item will be deleted")
        .press("Roll back")
        .announces("Rolled back")
        .shows("#total", "0 items changed")
        .press("History")
        .press("Release")
        .press("Release")
        .announces("Released");
    assertThat(valueOf("a")).isEqualTo("one");
  }

  @Test
  void historyPrecedenceOrdersAndWriteOnceAreSet() {
    section.with("a", "release=1.10");
    open("/settings")
        .click("[value=P30D]")
        .click("[value=write-once]")
        .type("[name=precedence]", "env host")
        .type("[name=dimension]", "release")
        .type("[name=order]", "version")
        .press("Save")
        .announces("Saved");
    assertThat(section.v2().get("").json().get("settings").toString())
        .contains(
            "P30D", "write-once", "[\"env\",\"host\"]", "{\"release\":{\"order\":\"version\"}}");
    browser.click("[value=PT0S]").press("Save").mentions("dialog", "for good").press("Cancel");
    open("/items/a").shows("[name=value], [name=file]").mentions("main", "write-once");
  }

  @Test
  void anOfferToReplaceShowsTheTextAndHoldsOnlyForTheItemAsItWas() {
    store("a", "tea", "{\"a\": 1}");
    open("/add")
        .type("[name=text]", "{\"a\":,")
        .type("[name=tags]", "tea", Keys.ENTER)
        .mentions("dialog .bad", "line 1")
        .shows("dialog .removed code", "{\"a\": 1}");
    store("a", "other", "theirs");
    browser.press("Replace its value").mentions("[role=alert]", "meanwhile");
    assertThat(valueOf("a")).isEqualTo("theirs");
  }

  @Test
  void aSettingThatAnotherChangedIsNotOverwritten() {
    section.with("a", "tea");
    open("/settings").type("[name=dimension]", "mine");
    section.set("dimensions", Map.of("theirs", Map.of("order", "number"))).ok();
    section.with("b", "coffee");
    browser
        .press("Save")
        .mentions("[role=alert]", "'dimensions'")
        .press("Drop this section")
        .mentions("dialog", "2 items")
        .press("Cancel");
    assertThat(section.v2().get("").value()).contains("theirs").doesNotContain("mine");
  }

  @Test
  void myOwnRestoreIsNoRaceWithWhatIHaveTyped() {
    store("a", "tea", "one");
    store("a", "tea", "two");
    open("/items/a")
        .type("[name=description]", "Typed")
        .click("[aria-label='Restore revision 1']")
        .press("Restore")
        .announces("Restored")
        .shows("[name=value]", "one")
        .press("Save")
        .announces("Saved")
        .shows(".lead.prose", "Typed");
  }

  @Test
  void aTextOfVeryManyLinesIsComparedByItsHash() {
    store("a", "tea", "a\n".repeat(30_000));
    store("a", "tea", "b\n".repeat(30_000));
    open("/history?from=1").mentions("#differences", "SHA-256").shows(".diff");
    open("/items/a").shows("[name=value]").shows(".preview a", "Download");
  }
}
