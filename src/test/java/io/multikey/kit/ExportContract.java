package io.multikey.kit;

import static io.multikey.testing.Client.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.model.Digest;
import io.multikey.testing.TestSection;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Export and restore. */
public interface ExportContract extends Contract {
  /** Fills a section with one of everything, and with text that formats tend to spoil. */
  static TestSection varied(TestSection section) {
    section
        .with("=1+1", "-x", "two words", "a,b", "5\"")
        .with("untagged")
        .with(" padded ", "'=quoted", "oak");
    section
        .v2()
        .put(
            "/items/full",
            json(
                "{'tags':'z a','name':'@SUM(A1)','description':' line\\r"
                    + "\\n"
                    + "line ','type':'+t','value':'\\t=cmd'}"))
        .is(201);
    section.v1().with("Content-Type", "image/png").post("binary", new byte[] {-5, 0, 1}).is(200);
    section.v1().post("empty", null).is(200);
    section.link("oak", "implies", "tree").is(201);
    section
        .v2()
        .post("/links", json("{'tag':'oak','relation':'icon','dataBase64':'/wA=','context':'c'}"))
        .is(201);
    section.v2().put("/pins/tree", null).is(201);
    section.v2().patch("", json("{'guard':'distinct','maxTagLength':99}")).is(200);
    return section;
  }

  @Test
  default void anExportRestoresWholeInOneRevision() {
    TestSection source = varied(section());
    TestSection copy = section();
    byte[] export = source.v2().get("/export").bytes();
    copy.v2().post("/import?dryRun=true", export).is(200);
    copy.v2().get("").is(404);
    assertThat(copy.v2().post("/import", export).is(200).json().get("revision").asInt())
        .isEqualTo(1);
    assertThat(copy.contents()).isEqualTo(source.contents()).hasSize(10);
    copy.put("rival", "tree").refused(409, "pinned");
    copy.v2().post("/import", export).refused(409, "section-conflict");
  }

  @Test
  default void aCutOffOrEditedExportChangesNothing() {
    String export = varied(section()).v2().get("/export").value();
    TestSection target = section();
    for (int length :
        List.of(
            export.length() - 3,
            export.lastIndexOf("{\"end\""),
            export.length() / 2,
            export.indexOf('\n'))) {
      assertThat(
              target
                  .v2()
                  .post("/import", export.substring(0, length))
                  .detail(400, "unreadable-file"))
          .contains("cut off");
    }
    assertThat(
            target
                .v2()
                .post("/import", export.replace("untagged", "UNTAGGED"))
                .detail(400, "unreadable-file"))
        .contains("edited");
    assertThat(
            target
                .v2()
                .post("/import", export.replace("\"version\":2", "\"version\":99"))
                .detail(400, "unreadable-file"))
        .contains("version 99");
    target.v2().get("").is(404);
    target
        .v2()
        .post("/import", export.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16))
        .is(200);
  }

  @Test
  default void csvStartsNoFormulaAndComesBackUnchanged() {
    TestSection source = varied(section());
    String csv = source.v2().get("/export?format=csv").value();
    assertThat(csv).doesNotContainPattern("(^|\n|\",)\"[-=+@\t]").contains("\"'=1+1\"");
    TestSection copy = section();
    copy.v2().post("/import", csv).is(200);
    assertThat(copy.contents())
        .filteredOn(line -> line.startsWith("{\"key\""))
        .isEqualTo(source.contents().stream().filter(line -> line.startsWith("{\"key\"")).toList());
  }

  @Test
  default void theMatchesOfAQueryMergeIntoAnySection() {
    TestSection target = section().with("own", "o");
    target
        .v2()
        .post("/import", varied(section()).v2().get("/export?q=tree+OR+binary").bytes())
        .is(200);
    assertThat(target.search("").keys()).hasSize(3).startsWith("own", " padded ");
    section().v2().get("/export").refused(404, "not-found");
  }

  @Test
  default void anExportIsOneRevisionWhileWritesGoOn() throws IOException {
    TestSection section = section();
    String value = "v".repeat(4000);
    section
        .v2()
        .post(
            "/import",
            "key,tags,value\n"
                + IntStream.range(0, 5000)
                    .mapToObj(i -> i + ",old," + value + "\n")
                    .collect(Collectors.joining()))
        .is(200);
    try (BufferedReader export =
        new BufferedReader(new InputStreamReader(section.v2().open("/export"), UTF_8))) {
      assertThat(export.readLine()).contains("multikey-export");
      section.v2().delete("/items?q=old&force=true").is(200);
      section.with("late");
      assertThat(export.lines().filter(line -> line.startsWith("{\"key\"")).count())
          .isEqualTo(5000);
    }
  }

  @Test
  default void anExportWhoseDateDriftedBeforeTheYear1StillRestores() {
    String lines =
        """
        {"format":"multikey-export","version":1,"scope":"section","section":"s","revision":9}
        {"key":"k","tags":[],"createdAt":"0000-12-28T00:00:00.000Z","updatedAt":"2026-01-01T00:00:00.000Z","value":"v"}
        """;
    String sum = HexFormat.of().formatHex(Digest.sha256().digest(lines.getBytes(UTF_8)));
    TestSection section = section();

    section
        .v2()
        .post("/import", lines + "{\"end\":{\"lines\":2,\"sha256\":\"" + sum + "\"}}\n")
        .is(200);

    assertThat(section.item("k").get("createdAt").asText()).isEqualTo("0001-01-01T00:00:00.000Z");
  }
}
