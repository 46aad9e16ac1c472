package io.multikey.transfer.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.multikey.testing.Archives;
import io.multikey.transfer.rows.Findings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * An export of each program. The files in import-cases, like the texts here, are invented in the
 * shape of real ones.
 */
class KnownProgramsTest {
  private static final Path CASES = Path.of("src/test/resources/import-cases");
  private static final String TEA = "https://example.org/tea";
  private static final String NOVEMBER = "2023-11-14T22:13:20Z";
  private static final String MARCH = "2024-03-01T10:00:00Z";

  private static final Map<String, List<String>> ITEMS =
      Map.ofEntries(
          items(
              "safari-top-folders.html",
              TEA + "|Recipes|Tea",
              "https://example.org/onion|Recipes;Soups|Onion soup",
              "https://example.org/later|Reading List|Later",
              "https://example.org/loose||Loose"),
          items(
              "bookmark-open-element.html",
              "https://example.org/forms|web;private;toread|Forms|How to size a <textarea> by its"
                  + " content",
              TEA + "|drink|Tea"),
          items(
              "bookmark-bad-date-and-note.html",
              TEA + "|drink|Tea|||2024-03-01T09:00:00Z",
              "https://example.org/cake||Cake|A note in an attribute||" + NOVEMBER,
              "https://example.org/soup||Soup|First line\nsecond line||" + NOVEMBER),
          items(
              "firefox-backup.json",
              TEA + "|drink;hot drink|Tea|||" + NOVEMBER,
              "https://example.org/cake||Cake|||2023-11-14T22:15:00Z"),
          items("chrome-Bookmarks.json", TEA + "|Bookmarks bar|Tea|||" + NOVEMBER),
          items("karakeep.json", TEA + "|drink|Tea|My note||" + NOVEMBER),
          items("consul.json", "shop/prod/pool|shop;prod;pool|||32"),
          items(
              "azure-kvset.json",
              "Shop:Pool@prod|Shop;Pool;label=prod;team=billing|Shop:Pool||32",
              "Shop:Pool@staging|Shop;Pool;label=staging|Shop:Pool||8"),
          items(
              "one-tag-of-two-words.csv",
              "1|Science Fiction|Star Barge",
              "2|Science Fiction;Humour|Moon Mill"),
          items(
              "goodreads-same-title.csv",
              "11|poetry;owned;read|Collected Poems|Fine|{\"Author\":\"A."
                  + " Example\",\"ISBN\":\"0000000001\"}|2024-03-01T00:00:00Z",
              "12|poetry;to-read|Collected Poems||{\"Author\":\"B."
                  + " Sample\",\"ISBN\":\"0000000002\"}|2024-03-02T00:00:00Z"),
          items("raindrop.csv", "101|Kitchen;Drinks;hot drink|Tea|My note|" + TEA + "|" + MARCH),
          items("instapaper.csv", TEA + "|Kitchen;hot drink|Tea|A quoted line||" + NOVEMBER),
          items(
              "zotero.csv",
              "AAAA1111|hot drinks;review;Tea, Green|On Tea|An abstract|" + TEA + "|" + MARCH),
          items(
              "diigo.csv", TEA + "||Tea|Steps:\none, two, three, four, five, six, seven||" + MARCH),
          items("excel-1252.csv", "coffee|café;hot|Crème brûlée||4 €"),
          items("pocket.zip", TEA + "|drink;hot drink|Tea|||" + NOVEMBER),
          items("sheet.xlsx", "tea|drink;hot|||2.50"),
          items("pocket-url-line-break.csv", TEA + "?a=1&b=2||Tea|||" + NOVEMBER),
          items("url-list.txt", TEA, "https://example.org/cake"),
          items("comment-line.jsonl", "tea|drink", "cake|food"),
          items("total-and-units-rows.csv", "tea|drink|||2.50", "cake|food|||4.00"),
          items("roundtrip-bracket-tags.jsonl", "a|[]|||x", "b|['x']|||x"),
          items("crlf-in-value.csv", "script||||line 1\r\nline 2", "pad||||  x  "));

  private static final Map<String, String> REFUSALS =
      Map.of(
          "azure-default.json", "PUT it to /values/TAGS. If it is a map, path=/",
          "mixed-encoding.tsv", "UTF-8 with a damaged byte. Line 2 has the byte 0xE2");

  private static Map.Entry<String, List<String>> items(String file, String... items) {
    return Map.entry(file, List.of(items));
  }

  static Stream<String> cases() {
    return Stream.of(CASES.toFile().list());
  }

  private static Read read(String file) throws IOException {
    return Read.of(Files.readAllBytes(CASES.resolve(file)));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void eachCaseGivesItsRightResult(String file) throws IOException {
    if (REFUSALS.containsKey(file)) {
      assertThatThrownBy(() -> read(file)).hasMessageContaining(REFUSALS.get(file));
    } else {
      assertThat(read(file).items()).isEqualTo(ITEMS.get(file));
      assertThat(read(file).failures()).isEmpty();
    }
  }

  @Test
  void theReplySaysWhatWasPassedOverOrChosenAndNoMore() throws IOException {
    assertThat(read("diigo.csv").remarks()).isEmpty();
    assertThat(read("total-and-units-rows.csv").remarks().toString())
        .contains("line 2", "units", "line 5", "totals");
    assertThat(read("consul.json").remarks().toString()).contains("shop/prod/", "ignored flags");
    assertThat(read("comment-line.jsonl").remarks())
        .containsExactly("Line 1 is a comment and was not imported");
    assertThat(read("excel-1252.csv").findings().charset()).isEqualTo("windows-1252");
    assertThat(read("one-tag-of-two-words.csv").findings().columns())
        .contains(new Findings.Use("tags", "tags", "commas"));
  }

  /** With ~ for a line feed and ` for a double quote. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '^',
      quoteCharacter = '§',
      textBlock =
          """
          Delicious ^ [{`title`:`T`,`tags`:[``],`url`:`u:1`,`description`:`D`,`created`:`1700000000`,`others`:9,`private`:`1`}] ^ u:1|private|T|D||2023-11-14T22:13:20Z
          wallabag ^ [{`id`:4,`title`:`T`,`url`:`u:1`,`is_archived`:0,`is_starred`:1,`tags`:[`a b`],`annotations`:[{`quote`:`Q`}],`created_at`:`2016-09-08T11:55:58+0200`}] ^ 4|starred;a b|T|Q|u:1|2016-09-08T09:55:58Z
          wallabag ^ Title;URL;Content;Tags;`MIME Type`;`Creation date`~T;u:1;<p>;`a b`;text/html;`01/02/2024 10:00:00` ^ u:1|a b|T|||2024-02-01T10:00:00Z
          Omnivore ^ [{`id`:`x`,`slug`:`s`,`title`:`T`,`description`:`D`,`url`:`u:1`,`labels`:[`a b`],`savedAt`:`2024-03-01T10:00:00.000Z`}] ^ x|a b|T|D|u:1|2024-03-01T10:00:00Z
          Linkwarden ^ {`name`:`me`,`collections`:[{`id`:2,`name`:`In`,`parentId`:1,`links`:[{`id`:7,`name`:`T`,`url`:`u:1`,`tags`:[{`name`:`a`}]}]},{`id`:1,`name`:`Out`,`links`:[]}]} ^ u:1|Out;In;a|T
          Karakeep ^ {`bookmarks`:[{`title`:`T`,`lists`:[`b`],`content`:{`url`:`u:1`}}],`lists`:[{`id`:`b`,`name`:`In`,`parentId`:`a`},{`id`:`a`,`name`:`Out`}]} ^ u:1|Out;In|T
          Readwise Reader ^ Title,URL,Document tags,Saved date,Location~T,u:1,`[``don't``, 'a, b']`,2023-11-17 04:51:21.394000+00:00,later ^ u:1|don't;a, b;later|T|||2023-11-17T04:51:21.394Z
          GoodLinks ^ [{`url`:`u:1`,`summary`:`D`,`tags`:[`a/b`],`starred`:true,`addedAt`:1700000000.25}] ^ u:1|a/b;starred||D||2023-11-14T22:13:20.250Z
          Diigo ^ title,url,tags,description,comments,annotations~T,u:1,`a,``b c```,D,,Highlight:H ^ u:1|a;b c|T|D~~Highlight:H
          Calibre ^ author_sort,comments,timestamp,tags,title,uuid~A,D,2018-08-30T09:41:25-06:00,a b,T,u ^ u|a b|T|D|{`author_sort`:`A`}|2018-08-30T15:41:25Z
          StoryGraph ^ Title,Authors,ISBN/UID,Read Status,Date Added,Review,Tags~T,A,1,to-read,2021/05/10,D,a b ^ 1|to-read;a b|T|D|{`Authors`:`A`}|2021-05-10T00:00:00Z
          LibraryThing ^ Book Id,Title,Review,Comment,Tags,Collections,Entry Date~5,T,R,C,a b,Mine,[2006-07-25] ^ 5|a b;Mine|T|R~~C||2006-07-25T00:00:00Z
          LibraryThing ^ {`5`:{`books_id`:`5`,`title`:`T`,`tags`:[`a`],`entrydate`:`2014-01-21`}} ^ 5|a|T||{`key`:`5`}|2014-01-21T00:00:00Z
          Netscape bookmarks ^ <title>Instapaper: Export</title><h1>Starred</h1><ol><li><a href=u:1>T<li></ol> ^ u:1|Starred|T
          """)
  void eachProgramIsRecognised(String program, String file, String item) {
    Read read = Read.of(file.replace('~', '\n').replace('`', '"'));

    assertThat(read.items()).containsExactly(item.replace('~', '\n').replace('`', '"'));
    assertThat(read.findings().program()).isEqualTo(program);
  }

  @Test
  void anExportInPartsIsReadWholeAndItsOtherFilesAreNamed() {
    String header = "title,url,time_added,tags,status\n";
    Read read =
        Read.of(
            Archives.zip(
                "part_1.csv",
                header + "B,u:2,,,unread",
                "annotations/a.json",
                "[]",
                "part_0.csv",
                header + "A,u:1,,,unread"));

    assertThat(read.items()).containsExactly("u:1||A", "u:2||B");
    assertThat(read.remarks().toString()).contains("annotations/a.json");
    assertThatThrownBy(() -> Read.of(Archives.zip("a.yml", "a: 1")))
        .hasMessageContaining("format=spring");
    assertThatThrownBy(() -> Read.of(Archives.zip("a.csv", "\n".repeat(5 << 20))))
        .hasMessageContaining("unpacks to more");
  }
}
