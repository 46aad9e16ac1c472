package io.multikey;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.kit.ExportContract;
import io.multikey.store.sql.Sql;
import io.multikey.testing.Client;
import io.multikey.testing.Postgres;
import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Where settings come from, and what stops the service from starting. */
class SettingsIT {
  @Test
  void argumentsOutrankPropertiesWhichOutrankTheEnvironmentAndTheFile() throws IOException {
    try (Service service = new Service("mkstorage.limits.value-size=10").withoutPortArgument()) {
      Files.writeString(
          service.folder().resolve("application.yml"),
          """
          server:
            port: %d
            tomcat.threads.max: 1000
          logging.level:
            root: INFO
            ru.dmerkushov.mkstorage: TRACE
          mkstorage:
            storage.engine: dummy
            limits.import-size: 40
          """
              .formatted(service.port()));
      service
          .option("-Dmkstorage.limits.value-size=20")
          .option("-Dmkstorage.limits.import-size=20");
      service
          .env("MKSTORAGE_LIMITS_IMPORT_SIZE", "30")
          .env("MKSTORAGE_STORAGE_ENGINE", "memmap")
          .env("MKSTORAGE_SERVICE_HOST", "link");
      Client client = service.start().client().with("X-Request-ID", "id-7");

      assertThat(client.post("/v1/s/a", new byte[11]).detail(413, "too-large"))
          .contains("10 bytes");
      assertThat(client.post("/v2/sections/s/import", new byte[99]).detail(413, "too-large"))
          .contains("20 bytes");
      client.get("/v1/s/a").is(404);
      Together.until("the request is logged", () -> service.log().contains("with 404"));
      assertThat(service.log().lines().filter(line -> line.contains("/v1/s/a")))
          .hasSize(3)
          .allMatch(line -> line.matches(".* (TRACE|DEBUG) \\[id-7] .*"));
      assertThat(service.folder().resolve("data")).doesNotExist();
    }
  }

  @Test
  void theLargestValueComesBackFromAnExportWhateverItsBytes() {
    try (Service service =
        new Service("mkstorage.limits.value-size=2M", "mkstorage.storage.engine=memmap").start()) {
      TestSection source = TestSection.fresh(service.client());
      Stream.of("\1", "\"", "a")
          .forEach(
              character ->
                  source
                      .v1()
                      .post("t" + (int) character.charAt(0), character.repeat(2 << 20))
                      .is(200));
      TestSection copy = TestSection.fresh(service.client());
      copy.v2().post("/import", source.v2().get("/export").bytes()).is(200);
      assertThat(copy.contents().equals(source.contents())).isTrue();
    }
  }

  @Test
  void aMisspeltNameGetsAWarningAndAWrongValueStopsStartUp() {
    try (Service service =
        new Service("mkstorage.value-size=1").env("MKSTORAGE_STORAGE_ENGIN", "memmap").start()) {
      assertThat(
              service
                  .log()
                  .lines()
                  .filter(line -> line.contains("WARN"))
                  .map(line -> line.replaceFirst(".*no setting ", "")))
          .containsExactlyInAnyOrder(
              "mkstorage.storage.engin, so it is ignored. Did you mean mkstorage.storage.engine?",
              "mkstorage.value-size, so it is ignored. Did you mean mkstorage.limits.value-size?");
    }
    assertThat(new Service("mkstorage.storage.engine=memap").refusal())
        .contains("'memap'", "jdbc, memmap, dummy");
  }

  @Test
  void aPodMustBeToldWhereItsDataIs() {
    assertThat(new Service().env("KUBERNETES_SERVICE_HOST", "127.0.0.1").refusal())
        .contains("In Kubernetes there is no default");
  }

  @Test
  void theDummyEngineAnswers200AndKeepsNothing() {
    try (Service service = new Service("mkstorage.storage.engine=dummy").start()) {
      TestSection section = TestSection.fresh(service.client());
      assertThat(section.v1().post("a", "value").value()).isEqualTo("OK");
      assertThat(section.v1().get("a").value()).isEmpty();
      assertThat(section.v1().delete("z").value()).isEqualTo("OK");
      assertThat(section.with("k", "a").search("a").total()).isZero();
    }
  }

  @Test
  void anSqliteFileIsRefusedWhenItIsInUseOrOfANewerFormat() throws SQLException {
    try (Service first = new Service().start()) {
      String url = "jdbc:sqlite:" + first.folder().resolve("data/multikey.db");
      assertThat(Service.on(url).refusal())
          .contains("in use by another Multikey process")
          .doesNotContain("\tat ");
      first.kill();
      try (Connection connection = DriverManager.getConnection(url)) {
        Sql.of("INSERT INTO multikey_format VALUES (99)").update(connection);
      }
      assertThat(Service.on(url).refusal()).contains("format version 99");
    }
  }

  @Test
  void aSectionMovesFromSqliteToPostgresAndANewerDatabaseIsRefused() {
    Postgres postgres = Postgres.shared();
    String database = postgres.newDatabase();
    try (Service from = new Service().launch();
        Service to = new Service("quarkus.datasource.jdbc.url=" + postgres.url(database)).start()) {
      TestSection source = ExportContract.varied(TestSection.fresh(from.awaitReady().client()));
      TestSection copy = TestSection.fresh(to.client());
      copy.v2().post("/import", source.v2().get("/export").bytes()).is(200);
      assertThat(copy.contents()).isEqualTo(source.contents());
      assertThat(postgres.query(database, "SELECT count(*) FROM item")).containsExactly("6");
      assertThat(
              Stream.of("item_quantity", "tag_quantity", "bytes_size")
                  .map(gauge -> to.metric("storage_total_" + gauge)))
          .containsExactly(6.0, 10.0, 28.0);
    }
    postgres.query(
        database,
        "INSERT INTO flyway_schema_history VALUES (99, '99', 'later', 'SQL', 'V99__later.sql', 1,"
            + " 'x', now(), 1, true)");
    assertThat(Service.on(postgres.url(database)).refusal()).contains("format version 99");
  }

  @Test
  void thePackageHoldsNoPostgresBinaries() throws IOException {
    try (Stream<Path> files =
        Files.walk(
            Path.of(
                "target", System.getProperty("native.image.path") == null ? "quarkus-app" : ""))) {
      assertThat(files.map(Path::toString))
          .anyMatch(name -> name.contains("org.postgresql"))
          .noneMatch(name -> name.contains("zonky"));
    }
  }
}
