package io.multikey.kit;

import static io.multikey.testing.Client.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.testing.Archives;
import io.multikey.testing.Client;
import io.multikey.testing.Seeds;
import io.multikey.testing.TestSection;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

/** Merging files into a section. How each form of a file is read is in RowReaderTest. */
public interface ImportContract extends Contract {
  @Test
  default void importingTwiceChangesNothing() {
    TestSection section = section();
    String file =
        "url,title,tags,extra\n"
            + "https://a.example/,A,x y,1\n"
            + ",No key,x,2\n"
            + ",No key either,x,3\n"
            + "https://a.example/,Later,z,4\n";
    JsonNode report = section.v2().post("/import", file).is(200).json();
    assertThat(report.get("imported").asInt()).isEqualTo(4);
    assertThat(report.get("ignoredColumns")).isEqualTo(json("['extra']"));
    assertThat(report.get("notes").toString()).contains("Row 4", "of an earlier row");
    assertThat(section.tagsOf("https://a.example/")).containsExactly("x", "y", "z");
    assertThat(section.value("z").value()).isEqualTo("https://a.example/");
    assertThat(section.search("x").total()).isEqualTo(3);
    section.v2().post("/import", file).is(200);
    assertThat(section.revision()).isEqualTo(1);
  }

  @Test
  default void aRowForAnExistingKeyAddsTagsAndSetsOnlyWhatItHas() {
    TestSection section = section();
    section
        .v2()
        .put(
            "/items/k",
            json("{'tags':'a','name':'Name','type':'t','contentType':'x/y','value':'v'}"))
        .is(201);
    section.v2().post("/import", "key,tags,name,type,value\nk,b,,u,\n").is(200);
    JsonNode item = section.item("k");
    assertThat(
            Stream.of("name", "type", "contentType", "value")
                .map(field -> item.get(field).asText()))
        .containsExactly("Name", "u", "x/y", "v");
    assertThat(section.tagsOf("k")).containsExactly("a", "b");
    section.v2().post("/import", "key,value,url\nk,new,\nk,,https://a.example/\n").is(200);
    assertThat(section.value("b").value()).isEqualTo("new");
    assertThat(section.value("b").header("Content-Type")).isEqualTo("x/y");
  }

  @Test
  default void aSecondValueForOneKeyFailsAlsoManyRowsLaterAndOnEveryRun() {
    TestSection section = section();
    String file =
        "key,value\nk,first\nk,near\n"
            + IntStream.range(0, 5100).mapToObj(i -> i + ",v\n").collect(Collectors.joining())
            + "k,far\nk,first\n";
    for (int run = 0; run < 2; run++) {
      assertThat(section.v2().post("/import", file).is(207).each("errors", "row"))
          .containsExactly("2", "5103");
      assertThat(section.item("k").get("value").asText()).isEqualTo("first");
    }
  }

  @Test
  default void goodRowsAreKeptAndABadOneIsNamed() {
    TestSection section = section();
    String links =
        "<DL><DT><A HREF='https://1.example/' TAGS='a'>1</A><DT><A HREF='https://2.example/' TAGS='"
            + "x".repeat(300)
            + "'>2</A><DT><A HREF='https://3.example/'>3</A></DL>";
    JsonNode report = section.v2().post("/import", links).is(207).json();
    assertThat(report.get("imported").asInt()).isEqualTo(2);
    assertThat(report.at("/errors/0/row").asInt()).isEqualTo(2);
    assertThat(report.at("/errors/0/detail").asText()).contains("300 characters");
    assertThat(section.search("").keys())
        .containsExactly("https://1.example/", "https://3.example/");
  }

  @Test
  default void anImportObeysGuardsAndPinsAndItsDryRunPredictsIt() {
    TestSection section = section().with("kept", "pinned", "x");
    section.v2().put("/pins/pinned", null).is(201);
    section.set("guard", "distinct").is(200);
    String file = "key,tags\n1,a\n2,a\n3,pinned\n4,a b\n";
    JsonNode forecast = section.v2().post("/import?dryRun=true", file).is(207).json();
    assertThat(section.revision()).isEqualTo(3);
    assertThat(Client.each(forecast.get("shadows"), "key")).containsExactly("1");
    JsonNode report = section.v2().post("/import", file).is(207).json();
    assertThat(Client.each(report.get("errors"), "row")).containsExactly("2", "3");
    Stream.of("imported", "created", "errors")
        .forEach(field -> assertThat(forecast.get(field)).isEqualTo(report.get(field)));
    assertThat(section.search("").keys()).containsExactly("kept", "1", "4");
  }

  @Test
  default void aFileMayComeInAFormAndGzipped() throws IOException {
    ByteArrayOutputStream form = new ByteArrayOutputStream();
    form.write(
        "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"x.gz\"\r\n\r\n"
            .getBytes(UTF_8));
    try (OutputStream gzip = new GZIPOutputStream(form)) {
      gzip.write("key,tags\nk,a\n".getBytes(UTF_8));
    }
    form.write("\r\n--b--\r\n".getBytes(UTF_8));
    TestSection section = section();
    Client multipart = section.v2().with("Content-Type", "multipart/form-data; boundary=b");
    multipart.post("/import", form.toByteArray()).is(200);
    assertThat(section.tagsOf("k")).containsExactly("a");
    multipart.post("/import", "not a form").refused(400, "bad-request");
    section.v2().post("/import", "").refused(400, "unreadable-file");
  }

  @Test
  default void aPreviewShowsTheStartAndChangesNothing() {
    TestSection section = section();
    String file =
        "Book Id;Shelves;Year\n"
            + IntStream.range(0, 30)
                .mapToObj(i -> i + ";a b, c;2021\n")
                .collect(Collectors.joining())
            + "\"cut";

    JsonNode unmapped = section.v2().post("/import?preview=true", file).is(200).json();
    JsonNode mapped =
        section
            .v2()
            .post("/import?preview=true&columns=Book+Id:key,Shelves:tags,Year:dimension", file)
            .is(200)
            .json();

    assertThat(Client.each(unmapped.get("columns"), "name"))
        .containsExactly("Book Id", "Shelves", "Year");
    assertThat(Client.each(mapped.get("columns"), "becomes"))
        .containsExactly("key", "tags", "dimension");
    assertThat(
            Stream.of("/format", "/charset", "/columns/1/separator")
                .map(path -> mapped.at(path).asText()))
        .containsExactly("csv", "UTF-8", "commas");
    assertThat(mapped.get("items")).hasSize(20);
    assertThat(mapped.at("/items/0/tags")).isEqualTo(json("['a b','c','Year=2021']"));
    assertThat(mapped.get("errors")).isEmpty();
    assertThat(section.revision()).isZero();
    byte[] export = section().with("k", "a").v2().get("/export").bytes();
    assertThat(section.v2().post("/import?preview=true", export).keys()).containsExactly("k");
    assertThat(
            section
                .v2()
                .post("/import?preview=true&format=spring", Archives.zip("a.yml", "n: 1"))
                .keys())
        .containsExactly("a");
  }

  @Test
  default void randomItemsComeBackUnchangedFromEveryFormatOfTheExport() {
    List<String> bits =
        List.of(
            "a",
            "b c",
            " ",
            "[",
            "]",
            "[]",
            "['x']",
            "[\"y\"]",
            "\"",
            "'",
            ",",
            ";",
            "|",
            "=",
            "-1",
            "@",
            "\\",
            "é",
            "\uD83D\uDE00",
            "Total",
            "key",
            "\u00A0",
            "\t",
            "\n",
            "\r\n");
    Seeds.each(
        3,
        random -> {
          Function<Integer, String> text =
              kinds ->
                  random
                      .ints(random.nextInt(4), 0, kinds)
                      .mapToObj(bits::get)
                      .collect(Collectors.joining());
          TestSection source = section();
          List<Map<String, Object>> puts =
              IntStream.range(0, 60)
                  .<Map<String, Object>>mapToObj(
                      i ->
                          Map.of(
                              "op",
                              "put",
                              "key",
                              text.apply(bits.size() - 3) + i + text.apply(bits.size() - 3),
                              "tags",
                              Stream.generate(() -> text.apply(bits.size() - 4))
                                  .limit(random.nextInt(3))
                                  .filter(tag -> !tag.isBlank())
                                  .toList(),
                              "name",
                              text.apply(bits.size()),
                              "description",
                              text.apply(bits.size()),
                              "type",
                              text.apply(bits.size() - 3),
                              "valueBase64",
                              Base64.getEncoder()
                                  .encodeToString(
                                      i % 5 == 0
                                          ? new byte[] {(byte) i, -1, 0}
                                          : text.apply(bits.size()).getBytes(UTF_8))))
                  .toList();
          source.v2().post("/batch", Map.of("operations", puts)).is(200);
          List<String> items =
              source.contents().stream().filter(line -> line.startsWith("{\"key\"")).toList();

          for (String export : List.of("", "?format=csv", "?q=-absent")) {
            TestSection copy = section();
            copy.v2().post("/import", source.v2().get("/export" + export).bytes()).is(200);
            assertThat(copy.contents())
                .as(export)
                .hasSizeGreaterThanOrEqualTo(60)
                .endsWith(items.toArray(String[]::new));
          }
        });
  }

  @Test
  default void progressComesAsJsonLines() {
    String file =
        "key\n" + IntStream.range(0, 11_000).mapToObj(i -> i + "\n").collect(Collectors.joining());
    List<JsonNode> lines =
        section()
            .v2()
            .with("Accept", "application/x-ndjson")
            .post("/import", file)
            .value()
            .lines()
            .map(Client::parse)
            .toList();
    assertThat(Client.each(lines, "imported")).containsExactly("10000", "11000", "11000");
    assertThat(Client.each(lines, "done")).containsExactly("false", "false", "true");
  }
}
