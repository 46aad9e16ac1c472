package io.multikey.transfer.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.multikey.testing.Archives;
import io.multikey.transfer.rows.Row;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as people save them. Each form gives the rows of the clean file, or says what is wrong. */
class RowReaderTest {
  private static final String CSV =
      "id,title,tags\n1,Cr\u00e8me br\u00fbl\u00e9e,dessert 2024\n2,\"Two, \"\"quoted\"\"\",\n";
  private static final String JSONL =
      "{\"id\":1,\"title\":\"Cr\u00e8me br\u00fbl\u00e9e\",\"tags\":[\"dessert\",2024]}\n"
          + "{\"Key\":\"2\",\"name\":\"Two, \\\"quoted\\\"\",\"tags\":null}\n";
  private static final String BOOKMARKS =
      """
      <!DOCTYPE NETSCAPE-Bookmark-file-1>
      <DL><p>
        <DT><H3>Tax, old</H3>
        <DD>About the folder
        <DL><p>
          <DT><H3>Sub</H3>
          <DL><p>
            <DT><A HREF="https://a.example/?x&amp;y" TAGS="t 1,t2" ADD_DATE="1000000000">Caf\u00e9 &amp; bar</A>
            <DD>Two
      lines
          </DL><p>
          <DT><A HREF="https://b.example/">After the subfolder</A>
        </DL><p>
        <DT><A HREF="place:sort=1">Internal</A>
        <DT><A HREF="https://c.example/">Outside</A>
      </DL><p>
      """;

  private List<Row> rows;
  private List<String> remarks;

  /** Each row as its key, name and tags. */
  private List<String> read(byte[] bytes, String charset) {
    Read read = charset == null ? Read.of(bytes) : Read.of(bytes, "charset=" + charset);
    rows = read.rows();
    remarks = read.remarks();
    return rows.stream()
        .map(
            row ->
                row.key() + "|" + row.details().name() + "|" + String.join("|", row.tags().names()))
        .toList();
  }

  private List<String> read(String text) {
    return read(text.getBytes(UTF_8), null);
  }

  @Test
  void everyFormatSurvivesEveryEncodingAndLineEnd() throws IOException {
    for (String clean : List.of(CSV, JSONL, BOOKMARKS)) {
      read(clean);
      List<Row> expected = List.copyOf(rows);
      List<byte[]> forms = new ArrayList<>(List.of(Archives.gzip(clean.getBytes(UTF_8))));
      for (String text :
          List.of(
              clean,
              "\uFEFF" + clean,
              clean.replace("\n", "\r\n"),
              clean.replace("\n", "\r"),
              "\n\n" + clean + "\n\n",
              clean.strip())) {
        Stream.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")
            .forEach(charset -> forms.add(text.getBytes(Charset.forName(charset))));
      }
      for (byte[] form : forms) {
        read(form, null);
        assertThat(rows).isNotEmpty().isEqualTo(expected);
      }
    }
  }

  @Test
  void tablesAndJsonOfAnyShapeGiveTheSameRows() {
    List<String> expected =
        List.of("1|Cr\u00e8me br\u00fbl\u00e9e|dessert|2024", "2|Two, \"quoted\"|");
    String semicolons = CSV.replaceAll(",(?! )", ";");
    List<String> forms =
        List.of(
            CSV,
            semicolons,
            "sep=;\n" + semicolons,
            CSV.replaceAll(",(?! )", "\t"),
            CSV.replaceAll(",(?! )", " , "),
            CSV.replace("id,title,tags", " ID ,Title,TAG"),
            "My recipes,,\n,,\n" + CSV + ",,\n",
            "Tags\n" + CSV,
            CSV.replace("dessert 2024", "\"[\"\"dessert\"\", \"\"2024\"\"]\""),
            CSV.replace("dessert 2024", "\"['dessert', '2024']\""),
            JSONL,
            "[" + JSONL.replace("}\n{", "},\n{") + "]",
            JSONL.replace("{", "{\n  "));
    forms.forEach(form -> assertThat(read(form)).as(form).isEqualTo(expected));
  }

  @Test
  void aCodePageMayBeNamedOrDeclared() {
    Charset legacy = Charset.forName("windows-1252");
    assertThatThrownBy(() -> read(CSV.getBytes(legacy), "utf-8"))
        .hasMessageContainingAll("Line 2", "0xE8", "charset=");
    assertThat(read(CSV.getBytes(legacy), "windows-1252")).isEqualTo(read(CSV));
    assertThat(
            read(
                BOOKMARKS
                    .replace("-1>", "-1><META CONTENT=\"text/html; charset=ISO-8859-1\">")
                    .getBytes(legacy),
                null))
        .isEqualTo(read(BOOKMARKS));
  }

  @Test
  void aBookmarkHasItsOwnFoldersItsNoteAndItsDate() {
    assertThat(read(BOOKMARKS))
        .containsExactly(
            "https://a.example/?x&y|Caf\u00e9 & bar|Tax, old|Sub|t 1|t2",
            "https://b.example/|After the subfolder|Tax, old",
            "https://c.example/|Outside|");
    assertThat(rows)
        .extracting(row -> row.details().description())
        .containsExactly("Two\nlines", null, null);
    assertThat(rows.get(0).createdAt()).isEqualTo("2001-09-09T01:46:40Z");
    assertThat(String.join("\n", remarks))
        .contains("The note of the folder 'Tax, old'", "place:sort=1");
  }

  @Test
  void pinboardAndPocketHaveTheirOwnSeparators() {
    String pin =
        "{\"href\":\"%s\",\"description\":\"Title\",\"extended\":\"\",\"time\":\"2016-06-07"
            + " 11:27:08+0200\",\"tags\":\"%s\"}";
    assertThat(
            read("[" + pin.formatted("u:1", "web-dev css") + "," + pin.formatted("u:2", "") + "]"))
        .containsExactly("u:1|Title|web-dev|css", "u:2|Title|");
    assertThat(rows.get(0).createdAt()).isEqualTo("2016-06-07T09:27:08Z");
    assertThat(read("title,url,time_added,tags,status\nT,u:1,1600000000,to read|css,unread"))
        .containsExactly("u:1|T|to read|css");
    assertThat(
            read(
                "<!DOCTYPE html><h1>Unread</h1><ul><li><a href=\"u:1\" time_added=\"1\" tags=\"to"
                    + " read,css\">T</a></li></ul>"))
        .containsExactly("u:1|T|to read|css");
  }

  @Test
  void nothingIsPassedOverInSilence() {
    assertThat(
            read(
                "Report\n"
                    + "key,id,tags,colour,createdAt\n"
                    + "k,1,a;b,red,01/02/2024\n"
                    + "j,2,a,b,c,d\n"
                    + "Total: 2\n"))
        .containsExactly("k|null|a|b");
    assertThat(String.join("\n", remarks))
        .contains(
            "ignored colour",
            "ignored id",
            "Line 1 is above the header",
            "dates=day-first",
            "'01/02/2024'",
            "row 2: The row has 6 cells",
            "row 3: The row has one cell");
  }

  @Test
  void aStrayQuoteIsPlainTextBetweenTabsAndReportedBetweenCommas() {
    assertThat(read("key\tname\n1\t\"Hi\" she said\n2\t5\"\n"))
        .containsExactly("1|\"Hi\" she said|", "2|5\"|");
    read("key\tname\n1\t\"5 inch\n2\t7\"\n");
    assertThat(remarks).singleElement().asString().contains("line 2", "further rows");
    assertThat(read("key,name\n1,fine\n2,\"open\n3,lost\n")).containsExactly("1|fine|");
    assertThat(remarks).singleElement().asString().contains("row 2", "never closed", "not read");
  }

  @Test
  void aBrokenLineFailsAloneAndABrokenArrayFromThereOn() {
    assertThat(read("{\"key\":\n{\"key\":\"b\"}\n7\n{\"key\":\"d\",\"tags\":[1.10]}\n"))
        .containsExactly("b|null|", "d|null|1.10");
    assertThat(remarks).hasSize(2);
    assertThat(read("[{\"key\":\"a\"},{\"key\":\"b\"")).containsExactly("a|null|");
    assertThat(remarks).singleElement().asString().contains("row 2", "not read");
  }

  @Test
  void whatCannotBeImportedIsRefusedWithItsCause() throws IOException {
    byte[] whole = Archives.gzip(CSV.getBytes(UTF_8));
    assertThatThrownBy(() -> read(Arrays.copyOf(whole, whole.length - 9), null))
        .hasMessageContaining("cut off");
    assertThatThrownBy(() -> read(Archives.gzip(new byte[1 << 23]), null))
        .hasMessageContaining("import-size");
    assertThatThrownBy(() -> read("1,a\n2,type\n")).hasMessageContaining("no header row");
    assertThatThrownBy(() -> read("PK\3\4")).hasMessageContaining("damaged");
    assertThatThrownBy(() -> read("key,Key\n1,2")).hasMessageContaining("twice");
    read("key,name\n1,\"" + "x".repeat(1 << 20));
    assertThat(remarks).singleElement().asString().contains("longer than");
  }

  @Test
  void aZipWithAnyOneByteChangedGivesRowsOrARefusal() throws IOException {
    byte[] zip = Files.readAllBytes(Path.of("src/test/resources/import-cases/pocket.zip"));
    for (int place = 0; place < zip.length; place++) {
      byte[] damaged = zip.clone();
      damaged[place] ^= (byte) 0xFF;
      assertThatNoException()
          .as("byte %d", place)
          .isThrownBy(() -> ImportFuzzer.fuzzerTestOneInput(damaged));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void aLineThatIsTooLongFailsAlone(String lineEnd) {
    String longLine = "{\"key\":\"long\",\"value\":\"" + "x".repeat(1 << 20) + "\"}\n";
    assertThat(read((JSONL + longLine + "{\"key\":\"after\"}\n").replace("\n", lineEnd)))
        .hasSize(3)
        .last()
        .asString()
        .startsWith("after|");
    assertThat(remarks).singleElement().asString().contains("row 3", "mkstorage.memory.budget");
  }

  /** A later release must find the items that an earlier one imported. */
  @Test
  void theKeyOfARowWithoutOneNeverChanges() {
    assertThat(read("name,tags,value\nN,b a,v"))
        .containsExactly("11a5f56c-545e-bf56-73af-eaa7d8baeb08|N|b|a");
  }
}
