package io.multikey.transfer.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.multikey.model.Key;
import io.multikey.testing.Archives;
import io.multikey.transfer.rows.OwnCsv;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Files of no known program: what their names and cells show, and the parameters that settle the
 * rest.
 */
class UnknownFilesTest {
  private static final String CELL = "<c r='%s' s='%d' t='%s'>%s</c>";

  @Test
  void aColumnHasOneSeparator() {
    assertThat(Read.of("key,tags\n1,a b\n2,c").tags()).containsExactly("a/b", "c");
    assertThat(Read.of("key,tags\n1,a b\n2,\"c, d; e\"").tags()).containsExactly("a b", "c, d/e");
    assertThat(Read.of("key,tags\n1,a b\n2,c|d").tags()).containsExactly("a b", "c/d");
    assertThat(Read.of("key,tags\n1,a b", "split=commas").tags()).containsExactly("a b");
    assertThat(Read.of("key,tags\n1,\"a,b c\"", "split=spaces").tags()).containsExactly("a,b/c");
    String pairs =
        IntStream.range(0, 100)
            .mapToObj(i -> i + ",a" + i / 10 + " b" + i % 10 + "\n")
            .collect(Collectors.joining());
    Read stray = Read.of("key,tags\n" + pairs + "odd,c|d");
    assertThat(stray.tags()).startsWith("a0/b0").endsWith("c|d");
    assertThat(stray.remarks().toString()).contains("Row 101", "split=");
    assertThat(Read.of("key,tags\n1,app os=linux v=1\n2,app os=mac\n3,\"a b, c\"").tags())
        .containsExactly("app/os=linux/v=1", "app/os=mac", "a b/c");
    assertThat(Read.of("key,tags\n1,Science Fiction\n2,Crime Fiction\n3,\"Art, War\"").tags())
        .containsExactly("Science Fiction", "Crime Fiction", "Art/War");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-03-13T15:04:00Z",
        "2024-03-13 16:04:00+01",
        "2024-03-13 15:04",
        "2024/3/13 15:04:00 UTC",
        "13.03.2024 15:04",
        "3/13/24 3:04 PM",
        "13/03/2024 15:04",
        "13 Mar 2024 15:04",
        "March 13th, 2024 at 3:04 pm",
        "Wed, 13 Mar 2024 15:04:00 GMT",
        "13-Mar-24 15:04",
        "1710342240",
        "1710342240000",
        "45364.6277777778"
      })
  void aDateMayBeSpeltInAnyUsualWay(String date) {
    assertThat(Read.of("key;Date Added\nk;" + date).rows().get(0).createdAt())
        .isEqualTo("2024-03-13T15:04:00Z");
  }

  @Test
  void theOrderOfDayAndMonthIsTheColumnsOrElseIsAskedFor() {
    assertThat(Read.of("key,created\na,01/02/2024\nb,13/02/2024").rows().get(0).createdAt())
        .isEqualTo("2024-02-01T00:00:00Z");
    assertThat(Read.of("key,created\na,01/02/2024", "dates=month-first").rows().get(0).createdAt())
        .isEqualTo("2024-01-02T00:00:00Z");
    Read open = Read.of("key,created\na,01/02/2024\nb,soon");
    assertThat(open.items()).containsExactly("a", "b");
    assertThat(open.remarks().toString()).contains("dates=day-first", "'soon'");
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1252, Größe für Müller",
    "windows-1252, año señal canción",
    "windows-1250, Příliš žluťoučký kůň",
    "windows-1250, Zażółć gęślą jaźń",
    "windows-1254, çağdaş ışık şölen",
    "IBM850, été à la forêt",
    "x-MacRoman, été à la forêt",
    "windows-1251, Съешь же ещё этих мягких французских булок да выпей чаю",
    "windows-31j, 日本の祝日と休日のお知らせです。みなさんどうぞよろしくお願いします",
    "GB18030, 我们在这里学习中文的时候可以发现很多有意思的问题和不同的生活方式"
  })
  void aCodePageIsFound(String charset, String text) {
    Read read = Read.of(("key,name\nk," + text).getBytes(Charset.forName(charset)));

    assertThat(read.items()).containsExactly("k||" + text);
    assertThat(read.findings().charset()).isEqualTo(charset);
  }

  @Test
  void aCodePageThatCouldBeAnotherIsNotGuessed() {
    assertThatThrownBy(() -> Read.of("key,name\nk,čaj".getBytes(Charset.forName("windows-1250"))))
        .hasMessageContainingAll(
            "charset=windows-1252 gives 'k,èaj'", "charset=windows-1250 gives 'k,čaj'");
    byte[] damaged = "key,name\nk,é?é".getBytes(UTF_8);
    damaged[damaged.length - 3] = (byte) 0xFF;
    assertThat(Read.of(damaged, "replaceDamaged=true").items()).containsExactly("k||é\uFFFDé");
  }

  @Test
  void columnsMayBeMappedByNameOrPlace() {
    String file = "Book Id,\"Shelves, mine\",Genre,Year,Notes,id\n7,a,b,2021,n,9";
    Read read =
        Read.of(
            file, "columns=book id:key,Shelves, mine:tags,Genre:tags,Year:dimension,Notes:ignore");

    assertThat(read.items()).containsExactly("7|a;b;Year=2021");
    assertThat(read.findings().ignored()).containsExactlyInAnyOrder("Notes", "id");
    assertThat(Read.of("7;a\n8;b", "columns=@1:key,@2:tags").items()).containsExactly("7|a", "8|b");
    assertThatThrownBy(() -> Read.of(file, "columns=Yaer:dimension"))
        .hasMessageContainingAll("'Yaer'", "'Year'");
    assertThatThrownBy(() -> Read.of(file, "columns=Year:dimention"))
        .hasMessageContaining("dimension");
    assertThatThrownBy(() -> Read.of(file, "columns=Year:key,Genre:key"))
        .hasMessageContaining("two");
    assertThatThrownBy(() -> Read.of("Book,Shelf\n7,a")).hasMessageContaining("columns=");
  }

  @Test
  void rowsThatDifferGetTwoKeysAndTheFirstKeepsThatOfTheFirstRelease() {
    List<String> keys =
        Read.of("name,tags,value,author\nN,b a,v,X\nN,b a,v,Y\nN,b a,v,X\nM,\"c, d\",v,X")
            .rows()
            .stream()
            .map(row -> row.key().text())
            .toList();

    assertThat(keys.get(0))
        .isEqualTo("11a5f56c-545e-bf56-73af-eaa7d8baeb08")
        .isEqualTo(keys.get(2))
        .isNotEqualTo(keys.get(1));
  }

  @Test
  void aRowsKeyDependsOnAllItsContentAndNotOnItsPlace() {
    List<Key> keys =
        Read.of("name,notes\nDune,book\nDune,film").rows().stream().map(row -> row.key()).toList();

    assertThat(Read.of("name,notes\nDune,film\nDune,book").rows())
        .extracting(row -> row.key())
        .containsExactly(keys.get(1), keys.get(0))
        .doesNotHaveDuplicates();
  }

  @Test
  void aStrayMarkDoesNotJoinWordsAndADoubtIsNoted() {
    assertThat(Read.of("key,tags\na,env=prod region=eu\nb,\"env=dev, region=us\"").tags())
        .containsExactly("env=prod/region=eu", "env=dev/region=us");
    assertThat(Read.of("key,tags\na,red big\nb,blue small\nc,R&D;x\nd,old new").tags())
        .startsWith("red/big");
    assertThat(Read.of("key,tags\na,\"red, big\"\nb,a|b").remarks().toString())
        .contains("'red, big' is one tag", "split=");
    assertThat(Read.of("name,category\nTea,Hot drinks\nCola,Cold drinks").tags())
        .containsExactly("Hot drinks", "Cold drinks");
    assertThat(Read.of("Task,Category\nBuy milk,Home").remarks().toString()).contains("columns=");
  }

  @Test
  void anExportIsKnownBesideAFurtherColumn() {
    assertThat(Read.of("mine," + String.join(",", OwnCsv.COLUMNS) + "\nx,k,a|b c,,,,,'-5").items())
        .containsExactly("k|a|b;c|||-5");
  }

  @Test
  void withoutAHeaderTheSeparatorIsTheOneThatEveryLineHas() {
    assertThat(Read.of("a;x, y, z, w\nb;v\nc;u", "columns=@1:key,@2:name").items())
        .containsExactly("a||x, y, z, w", "b||v", "c||u");
  }

  @Test
  void aDateIsNotGuessed() {
    assertThat(Read.of("key,created\na,20240301103000\nb,202403011030").items())
        .allMatch(item -> item.endsWith("2024-03-01T10:30:00Z"));
    assertThat(Read.of("key,created\na,24-03-01").remarks().toString()).contains("its year");
  }

  @Test
  void aJsonObjectIsAnItemAWrappingOrRefused() {
    assertThat(
            Read.of("{\"id\":\"a\",\"title\":\"T\",\"authors\":[{\"id\":1,\"name\":\"x\"}]}")
                .items())
        .containsExactly("a||T");
    assertThat(Read.of("{\"key\":\"k\",\"value\":[{\"id\":1}]}").items())
        .containsExactly("k||||[{\"id\":1}]");
    Read wrapped = Read.of("{\"id\":1,\"data\":{\"rows\":[{\"key\":\"k\"}]}}");
    assertThat(wrapped.items()).containsExactly("k");
    assertThat(wrapped.remarks().toString()).contains("'id' is outside");
    String two = "{\"a\":[{\"key\":\"1\"}],\"b/c\":[{\"key\":\"2\"}]}";
    assertThatThrownBy(() -> Read.of(two)).hasMessageContainingAll("path=/a", "path=/b~1c");
    assertThat(Read.of(two, "path=/b~1c").items()).containsExactly("2");
    assertThatThrownBy(() -> Read.of(two, "path=/d")).hasMessageContaining("path=/d");
    Stream.of("{}", "{\"id\":1,\"colour\":\"red\"}", "{\"Name\":\"x\",\"Pool\":\"3\"}")
        .forEach(
            map -> assertThatThrownBy(() -> Read.of(map)).hasMessageContaining("no list of items"));
    assertThat(Read.of("{\"Name\":\"x\",\"Pool\":3}", "path=/").items())
        .containsExactly("Name||||x", "Pool||||3");
  }

  @Test
  void aWorkbookHasDatesAsDatesAndItsFormulasAreNotEvaluated() {
    String rows =
        "<row r='1'>"
            + CELL.formatted("A1", 0, "s", "<v>0</v>")
            + CELL.formatted("C1", 0, "s", "<v>1</v>")
            + CELL.formatted("D1", 0, "inlineStr", "<is><t>created</t></is>")
            + "</row><row r='3'>"
            + CELL.formatted("A3", 2, "n", "<v>7</v>")
            + CELL.formatted("C3", 0, "n", "<f>1+1</f><v>0.30000000000000004</v>")
            + CELL.formatted("D3", 1, "n", "<v>45352.5</v>")
            + "</row><row r='4'>"
            + CELL.formatted("A4", 1, "n", "<v>45352</v>")
            + CELL.formatted("C4", 0, "n", "<f>1+1</f>")
            + CELL.formatted("D4", 0, "e", "<v>#N/A</v>")
            + "</row>";

    Read read = Read.of(workbook("", rows));

    assertThat(read.items()).containsExactly("007||||0.3|2024-03-01T12:00:00Z", "2024-03-01");
    assertThat(read.remarks().toString()).contains("'C4' has a formula", "#N/A", "'Hidden'");
    assertThat(Read.of(workbook("<workbookPr date1904='1'/>", rows)).items())
        .last()
        .isEqualTo("2028-03-02");
    assertThatThrownBy(() -> Read.of(workbook("", rows), "sheet=None"))
        .hasMessageContaining("'Data'");
    Stream.of(
            "<row>",
            "<row><c t='s'><v>2</v></c></row>",
            "<a>".repeat(100),
            "<row><c><v>&x;</v></c></row>",
            "<row><c r='ZZZZ1'><v>1</v></c></row>")
        .forEach(
            broken ->
                assertThatThrownBy(() -> Read.of(workbook("", broken)))
                    .hasMessageContaining("workbook is cut off or damaged"));
  }

  private static byte[] workbook(String settings, String rows) {
    return Archives.zip(
        "xl/workbook.xml",
            "<workbook>"
                + settings
                + "<sheets><sheet name='Hidden' id='h' state='hidden'/><sheet name='Data'"
                + " id='d'/></sheets></workbook>",
        "xl/_rels/workbook.xml.rels",
            "<r><r Id='d' Target='/xl/d.xml'/><r Id='t' Type='x/sharedStrings' Target='t.xml'/><r"
                + " Id='s' Type='x/styles' Target='s.xml'/></r>",
        "xl/t.xml",
            "<sst><si><t>key</t></si><si><r><t>val</t></r><r><t>_x0075_e</t></r><rPh><t>no</t></rPh></si></sst>",
        "xl/s.xml",
            "<s><numFmts><numFmt numFmtId='164' formatCode='000'/></numFmts><cellXfs><xf"
                + " numFmtId='0'/><xf numFmtId='22'/><xf numFmtId='164'/></cellXfs></s>",
        "xl/d.xml", "<worksheet><sheetData>" + rows + "</sheetData></worksheet>");
  }
}
