package io.multikey.kit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.RealData;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Known figures of other people's data. */
public interface RealDataContract extends Contract {
  @Test
  default void theCookingQuestionsGiveTheirKnownCounts() {
    byte[] file = RealData.read("cooking.csv");
    TestSection section = section();
    assertThat(section.v2().post("/import", file).is(200).json().get("created").asInt())
        .isEqualTo(15_404);
    long revision = section.revision();
    section.v2().post("/import", file).is(200);
    assertThat(section.revision()).isEqualTo(revision);
    Map.of(
            "",
            15_404,
            "baking",
            1444,
            "baking bread",
            221,
            "baking OR bread",
            1910,
            "NOT baking",
            13_960)
        .forEach(
            (query, total) ->
                assertThat(section.search(query).total()).as(query).isEqualTo((long) total));
    assertThat(section.counts("limit=1000")).hasSize(736).startsWith("baking:1444");
    assertThat(section.counts("with=baking&limit=1000")).contains("bread:221");
    assertThat(section.v2().get("/conflicts?limit=1").total()).isEqualTo(9266);
    assertThat(
            section.v2().all("/items?limit=1000", "items").stream()
                .map(item -> Set.copyOf(Client.texts(item.get("tags"))))
                .distinct())
        .hasSize(9625);
  }

  @Test
  default void everyGermanKeywordCanBeStoredAddressedAndSearched() {
    TestSection section = section();
    List<Map<String, Object>> rows = new ArrayList<>();
    Map<String, Integer> counts = new HashMap<>();
    Client.parse(new String(RealData.read("cldr-de.json"), UTF_8))
        .at("/annotations/annotations")
        .forEachEntry(
            (symbol, names) -> {
              Set<String> keywords = new LinkedHashSet<>();
              names.forEach(list -> keywords.addAll(Client.texts(list)));
              keywords.forEach(keyword -> counts.merge(keyword, 1, Integer::sum));
              rows.add(Map.of("key", "symbol " + symbol, "tags", keywords, "value", symbol));
            });
    assertThat(section.v2().post("/import", rows).is(200).json().get("created").asInt())
        .isEqualTo(1948);
    Map<String, Integer> listed = new HashMap<>();
    section
        .v2()
        .all("/tags?limit=1000", "tags")
        .forEach(tag -> listed.put(tag.get("name").asText(), tag.get("count").asInt()));
    assertThat(listed).isEqualTo(counts);

    // One request covers all the keywords of a symbol, since each must match.
    Together.run(
        4,
        client -> {
          for (int i = client; i < rows.size(); i += 4) {
            List<String> keywords =
                ((Set<?>) rows.get(i).get("tags")).stream().map(String.class::cast).toList();
            Answered addressed = section.value(Client.address(keywords));
            if (addressed.status() == 409) {
              // A few symbols have the very same keywords.
              assertThat(Client.each(addressed.json().get("candidates"), "key"))
                  .contains((String) rows.get(i).get("key"));
            } else {
              assertThat(addressed.value()).isEqualTo(rows.get(i).get("value"));
            }
            assertThat(
                    section
                        .search(
                            keywords.stream().map(Client::quoted).collect(Collectors.joining(" ")))
                        .keys())
                .contains((String) rows.get(i).get("key"));
          }
          return client;
        });
  }

  @Test
  default void everyBookmarkFileImportsWithItsTagsAndFolders() {
    Map<String, TestSection> sections = new HashMap<>();
    Map.of(
            "firefox_nested.htm",
            21,
            "chromium_nested.htm",
            18,
            "delicious.htm",
            5,
            "shaarli.htm",
            6,
            "pinboard_export.json",
            8,
            "pocket.csv",
            7)
        .forEach(
            (file, links) -> {
              sections.put(file, section());
              JsonNode report =
                  sections
                      .get(file)
                      .v2()
                      .post("/import", RealData.read("bookmarks/" + file))
                      .is(200)
                      .json();
              assertThat(report.get("created").asInt()).as(file).isEqualTo(links);
              assertThat(report.get("skipped").asInt())
                  .isEqualTo(file.startsWith("firefox") ? 3 : 0);
            });
    assertThat(
            sections
                .get("firefox_nested.htm")
                .tagsOf("https://github.com/kafene/netscape-bookmark-parser"))
        .startsWith("Dev", "PHP");
    assertThat(sections.get("firefox_nested.htm").search("Dev chocolate -PHP").total())
        .isEqualTo(1);
    assertThat(sections.get("chromium_nested.htm").tagsOf("https://regexcrossword.com/")).isEmpty();
    assertThat(sections.get("delicious.htm").search("@font-face").keys())
        .containsExactly("http://fontfamily.io/");
    assertThat(sections.get("pinboard_export.json").search("-*").total()).isEqualTo(2);
    assertThat(
            sections
                .get("pocket.csv")
                .item("http://youmightnotneedjquery.com/")
                .get("createdAt")
                .asText())
        .startsWith("2020-09-17");
  }
}
