package io.multikey.ui;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** Whole tasks, each from the first page to the last in the browser alone. */
class JourneysIT extends OpenConsole {
  @Test
  void aLayerIsCorrectedItsEffectIsSeenAndItIsUndone() {
    store("default", "", "db:\n  pool: 4\n  host: localhost\n");
    store("prod", "env=prod", "db:\n  pool: 32\n");
    open("")
        .press("Address")
        .type("[name=tags]", "env=prod region=eu", Keys.ENTER)
        .mentions("#outcome h2", "404")
        .press("Merged: all layers within them")
        .shows("#fields code", "db.host", "\"localhost\"", "db.pool", "32")
        .shows("#fields td > a", "default", "prod");
    String merged = browser.url();
    browser
        .click("#fields tr:last-child td > a")
        .fill("[name=value]", "db:\n  pool: [64\n")
        .press("Save")
        .mentions("dialog .bad", "line 3")
        .press("Cancel")
        .mentions("[role=alert]", "line 3")
        .fill("[name=value]", "db:\n  pool: 64\n")
        .type("[name=message]", "More connections", Keys.ENTER)
        .shows("dialog .removed code", "pool: 32")
        .shows("dialog .added code", "pool: 64")
        .press("Save")
        .announces("Saved")
        .shows("#versions .message", "More connections");
    browser
        .open(merged)
        .shows("#fields tr:last-child code", "db.pool", "64")
        .press("History")
        .shows("#revisions .message", "More connections")
        .press("Changes")
        .shows("#differences .added code", "pool: 64")
        .press("Undo")
        .shows("dialog .added code", "pool: 32")
        .press("Restore")
        .announces("Restored");
    browser.open(merged).shows("#fields tr:last-child code", "db.pool", "32");
  }

  @Test
  void theGapInABuildMatrixIsFoundAndFilledWithAnUpload() throws IOException {
    section
        .with("a", "stable", "os=linux", "arch=amd64")
        .with("b", "stable", "os=linux", "arch=arm64")
        .with("c", "stable", "os=windows", "arch=amd64")
        .with("d", "nightly", "os=windows", "arch=arm64");
    open("")
        .press("Coverage")
        .press("os")
        .press("arch")
        .type("[name=with]", "stable", Keys.ENTER)
        .shows("#counts", "3 found, 1 missing, 0 ambiguous");
    String grid = browser.url();
    byte[] build = new byte[3 << 20];
    new Random(1).nextBytes(build);
    browser
        .click(".cell.missing")
        .mentions("#outcome h2", "404")
        .press("Add an item with these tags")
        .click("[value=file]")
        .type("[name=file]", file("lathe.zip", build))
        .type("[name=type]", "build")
        .press("Add")
        .announces("Added")
        .shows("h1", "lathe.zip")
        .shows(".heading .badge", "build")
        .open(grid)
        .shows("#counts", "4 found, 0 missing, 0 ambiguous");
    assertThat(section.value("stable,os=windows,arch=arm64").bytes()).isEqualTo(build);
  }

  @Test
  void aSpreadsheetIsImportedWithItsColumnsMappedAndASearchIsRetagged() throws IOException {
    String rows =
        IntStream.range(0, 60)
            .mapToObj(
                n ->
                    "Crème "
                        + n
                        + ";"
                        + (n % 2 == 0 ? "sweet" : "salty")
                        + ";"
                        + (2000 + n % 3)
                        + "\n")
            .collect(Collectors.joining());
    open("")
        .press("Import a file")
        .type(
            "[name=file]",
            file(
                "dishes.csv",
                ("Dish;Shelf;Year\n" + rows).getBytes(Charset.forName("windows-1252"))))
        .shows("#preview[aria-busy]");
    browser.evaluate("document.querySelector('.options').open = true");
    browser
        .type("[name=charset]", "windows-1252", Keys.TAB)
        .mentions("#preview", "windows-1252")
        .shows("#preview[aria-busy]")
        .click("[data-column=Dish] [value=name]")
        .mentions("#preview tbody", "Crème 1")
        .click("[data-column=Shelf] [value=tags]")
        .mentions("#preview .chip", "salty")
        .click("[data-column=Year] [value=dimension]")
        .mentions("#preview .chip", "Year=2001");
    section.v2().get("").is(404);
    browser
        .press("Import")
        .mentions("#report", "60 new items")
        .press("See the items")
        .type("[name=q]", "sweet", Keys.ENTER)
        .shows("#total", "30 items")
        .click("[name=all]")
        .type("[name=addTags]", "dessert")
        .type("[name=removeTags]", "sweet", Keys.ENTER)
        .mentions("dialog", "30 items will change");
    assertThat(section.counts("")).contains("sweet:30");
    browser
        .press("Retag")
        .announces("Retagged")
        .shows("#total", "0 items")
        .fill("[name=q]", "dessert", Keys.ENTER)
        .shows("#total", "30 items");
  }
}
