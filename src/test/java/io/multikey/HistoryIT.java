package io.multikey;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Client;
import io.multikey.testing.Required;
import io.multikey.testing.Service;
import io.multikey.testing.Shell;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What the kit cannot show of history: the page's commands, the file on disk, and a stop. */
class HistoryIT {
  private static final String SECRET = "history-test-secret";

  @AutoClose
  private static final Service SERVICE =
      new Service(
          "mkstorage.auth.tokens.deploy.secret=" + SECRET,
          "mkstorage.auth.tokens.deploy.read=*",
          "mkstorage.auth.tokens.deploy.write=*");

  private final TestSection section =
      TestSection.fresh(SERVICE.client().with("Authorization", "Bearer " + SECRET));

  @BeforeAll
  static void start() {
    SERVICE.start();
  }

  @Test
  void theCommandsOfThePageGiveWhatItsCommentsSay() throws IOException {
    Stream.of("curl", "jq").forEach(Required::program);
    String script =
        Pattern.compile("(?s)```sh\n(.*?)```")
            .matcher(Files.readString(Path.of("docs/history.md")))
            .results()
            .map(block -> block.group(1))
            .collect(Collectors.joining());
    String printed =
        new Shell()
            .with("URL", SERVICE.client().base())
            .with("TOKEN", SECRET)
            .run("set -eo pipefail\n" + script);
    assertThat(printed.lines().filter(line -> !line.isEmpty()))
        .hasSizeGreaterThan(5)
        .containsExactlyElementsOf(
            script
                .lines()
                .filter(line -> line.startsWith("# "))
                .map(line -> line.substring(2))
                .toList());
  }

  @Test
  void erasedBytesAreNotInTheFile() throws IOException {
    Client v2 = section.v2();
    for (int i = 0; i < 60; i++) {
      section.with("other" + i, "filler");
      v2.put(
              "/items/k",
              Map.of(
                  "value",
                  "leaked-value".repeat(i % 20 == 0 ? 30_000 : 1 + i * 9),
                  "name",
                  "leaked-name",
                  "description",
                  "leaked-text" + i))
          .ok();
    }
    v2.put("/snapshots/s", null).is(201);
    v2.delete("/items/k").is(204);
    assertThat(leaksInTheFiles())
        .containsExactlyInAnyOrder("leaked-value", "leaked-name", "leaked-text");
    v2.delete("/items/k/history?force=true").is(200);
    assertThat(leaksInTheFiles()).isEmpty();
  }

  @Test
  void anItemThatCameDueDuringAStopExpiresThoughNobodyOpensItsSection() {
    section.v2().put("/values/soon?ttl=1", "v").is(201);
    SERVICE.kill();
    SERVICE.start();
    // The list of sections opens none.
    Together.until(
        "it has expired",
        () ->
            section
                .service()
                .get("/v2/sections")
                .value()
                .contains(section.name() + "\",\"items\":0"));
    assertThat(section.v2().get("/changes").each("changes", "by")).containsExactly("deploy", "");
  }

  private static List<String> leaksInTheFiles() throws IOException {
    StringBuilder all = new StringBuilder();
    try (Stream<Path> files = Files.list(SERVICE.folder().resolve("data"))) {
      for (Path file : files.toList()) {
        all.append(Files.readString(file, StandardCharsets.ISO_8859_1));
      }
    }
    return Stream.of("leaked-value", "leaked-name", "leaked-text")
        .filter(text -> all.indexOf(text) >= 0)
        .toList();
  }
}
