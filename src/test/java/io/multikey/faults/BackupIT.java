package io.multikey.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.kit.ExportContract;
import io.multikey.testing.ClickHouse;
import io.multikey.testing.Client;
import io.multikey.testing.MariaDb;
import io.multikey.testing.Required;
import io.multikey.testing.Scratch;
import io.multikey.testing.Service;
import io.multikey.testing.Shell;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The procedures of docs/backup.md for the engines of one process. */
class BackupIT {
  private final Path backup = Scratch.folder().resolve("the backup");
  private final Shell shell = new Shell().with("BACKUP", backup);

  @Test
  void exportsOfEverySectionRestoreClickHouseAndAFailureLeavesNoBackup() {
    Required.program("curl");
    Required.program("jq");
    try (ClickHouse server = new ClickHouse()) {
      server.start();
      try (Service from = guarded(server.serviceOn(server.newDatabase())).launch();
          Service to = guarded(server.serviceOn(server.newDatabase())).start()) {
        Client source = from.awaitReady().client().with("Authorization", "Bearer backup-secret");
        Client target = to.client().with("Authorization", "Bearer backup-secret");
        // More than a page of them, and the longest name.
        IntStream.range(0, 50).forEach(n -> new TestSection(source, "a" + n).with("k"));
        TestSection varied = ExportContract.varied(new TestSection(source, "z".repeat(256)));

        assertThat(shell.with("URL", source.base()).failToFollow("Export every section"))
            .contains("401");
        assertThat(backup).doesNotExist();
        shell.with("TOKEN", "backup-secret").run("rmdir \"$BACKUP.part\"");
        CompletableFuture<Void> dropped =
            CompletableFuture.runAsync(
                () -> {
                  Together.until(
                      "the first page is being exported",
                      () ->
                          Files.exists(Path.of(backup + ".part", "1.jsonl"))
                              || Files.exists(backup));
                  source.delete("/v2/sections/a9?force=true").is(204);
                });
        int written = Ledger.during(source, () -> shell.follow("Export every section"));
        dropped.join();
        shell.with("URL", target.base()).follow("Import every section");

        Ledger.assertWhole(target, written);
        assertThat(target.get("/v2/sections?limit=100").each("sections", "name"))
            .hasSizeBetween(51, 52)
            .containsAll(source.get("/v2/sections?limit=100").each("sections", "name"));
        assertThat(new TestSection(target, varied.name()).contents()).isEqualTo(varied.contents());
        assertThat(shell.failToFollow("Import every section")).contains("section-conflict");
      }
    }
  }

  @Test
  void anSqliteBackupEndsUnderWritesAndRestoresAfterAKill() throws IOException {
    Required.program("sqlite3");
    try (Service service = new Service().start()) {
      shell.with("FILE", service.folder().resolve("data/multikey.db"));
      byte[] value = noise(30 << 20);
      TestSection section = TestSection.fresh(service.client());
      section.v1().post("large", value).is(200);
      int written = Ledger.during(service.client(), () -> shell.follow("Back up SQLite"));
      section.with("lost", "later");
      service.kill();

      shell.run("cp \"$BACKUP\" \"$FILE\"");
      assertThat(service.refusal()).contains("is not the one that", "multikey.db-wal");
      shell.run("cmp \"$BACKUP\" \"$FILE\"");
      Path empty = Files.createFile(backup.resolveSibling("empty"));
      assertThat(shell.with("BACKUP", empty).failToFollow("Restore SQLite"))
          .contains("no such table");
      shell.with("BACKUP", backup).follow("Restore SQLite");

      Ledger.assertWhole(service.start().client(), written);
      assertThat(section.v1().get("large").bytes()).isEqualTo(value);
      section.with("after").value("later").is(404);
    }
  }

  @Test
  void aMariaDbDumpMadeUnderWritesRestoresIntoANewDatabase() throws IOException {
    Required.program("mariadb-dump");
    try (MariaDb server = new MariaDb()) {
      server.start();
      String database = server.newDatabase();
      shell
          .with("OPTIONS", server.optionFile())
          .with("DATABASE", database)
          .with("RESTORED", "back");
      try (Service from = server.serviceOn(database).start();
          Service to = server.serviceOn("back")) {
        TestSection section = ExportContract.varied(TestSection.fresh(from.client()));
        section.v1().post("large", noise(5 << 20)).is(200);
        List<String> contents = section.contents();
        int written = Ledger.during(from.client(), () -> shell.follow("Back up MariaDB"));
        section.with("lost", "later");
        shell.follow("Restore MariaDB");

        Ledger.assertWhole(to.start().client(), written);
        TestSection restored = new TestSection(to.client(), section.name());
        assertThat(restored.contents().equals(contents)).as("the section is as it was").isTrue();
        restored.with("after", "later");
        assertThat(shell.failToFollow("Restore MariaDB")).contains("database exists");
      }
    }
  }

  private static Service guarded(Service service) {
    String token = "mkstorage.auth.tokens.backup.";
    return service.set(token + "secret=backup-secret", token + "read=*", token + "write=*");
  }

  private static byte[] noise(int size) {
    byte[] bytes = new byte[size];
    new Random(1).nextBytes(bytes);
    return bytes;
  }
}
