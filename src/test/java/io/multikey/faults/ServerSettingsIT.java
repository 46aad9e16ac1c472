package io.multikey.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.MariaDb;
import io.multikey.testing.Postgres;
import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Settings that an administrator may have made on the database's side. */
class ServerSettingsIT {
  private static Postgres postgres;
  private static String database;
  private static Service service;

  @BeforeAll
  static void start() {
    postgres = Postgres.shared();
    database = postgres.newDatabase();
    service = Service.on(postgres.url(database), "mkstorage.cache.size=0").start();
  }

  @AfterAll
  static void stop() {
    try (Service stopping = service) {
      assertThat(stopping.log()).doesNotContain(" ERROR ");
    }
  }

  @AfterEach
  void resetTheRole() {
    alterRole("RESET ALL");
  }

  @Test
  void postgresTimeoutsCutNeitherASlowExportNorASlowDrop() throws IOException {
    query(
        "CREATE FUNCTION slow() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(1.2);"
            + " RETURN NULL; END'; CREATE TRIGGER slow AFTER DELETE ON declaration EXECUTE"
            + " FUNCTION slow()");
    alterRole(
        "SET statement_timeout = 300",
        "SET lock_timeout = 50",
        "SET idle_in_transaction_session_timeout = 500",
        "SET transaction_timeout = 1000",
        "SET idle_session_timeout = 1500");
    assertSlowWorkSucceeds(TestSection.fresh(service.client()));
  }

  @Test
  void mariaDbTimeoutsCutNeitherAndTheSettingsThatMatterAreNamed() throws IOException {
    try (MariaDb server = new MariaDb()) {
      server.start();
      String name = server.newDatabase();
      server.query(
          "",
          "SET GLOBAL max_statement_time = 1, GLOBAL wait_timeout = 1, GLOBAL"
              + " idle_transaction_timeout = 1, GLOBAL idle_readonly_transaction_timeout = 1,"
              + " GLOBAL idle_write_transaction_timeout = 1");
      server.query("", "SET GLOBAL sync_binlog = 0");
      try (Service onMariaDb = server.serviceOn(name).start()) {
        assertThat(onMariaDb.log()).contains("sync_binlog=0");
        server.query(
            name,
            "CREATE TRIGGER slow AFTER DELETE ON declaration FOR EACH ROW SET @slept = SLEEP(1.2)");
        TestSection section = TestSection.fresh(onMariaDb.client());
        assertSlowWorkSucceeds(section);

        server.query(name, "RENAME TABLE item TO elsewhere");
        assertThat(section.put("k").detail(503, "unavailable")).contains("lacks one of");
      }
    }
  }

  @Test
  void aReadOnlyRoleReadsAndIsNamedForAWrite() {
    TestSection section = TestSection.fresh(service.client()).with("k", "a");
    alterRole("SET default_transaction_read_only = on");
    assertThat(section.value("a").value()).isEqualTo("k");
    assertThat(section.put("more").detail(503, "unavailable"))
        .contains("default_transaction_read_only");
  }

  @Test
  void aCommitIsSyncedEvenIfTheRoleSaysOffAndAnyOtherLevelIsKept() {
    query(
        "CREATE TABLE levels (level text); CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql"
            + " AS $$BEGIN INSERT INTO levels VALUES (current_setting('synchronous_commit'));"
            + " RETURN NULL; END$$; CREATE TRIGGER note AFTER INSERT ON item EXECUTE FUNCTION"
            + " note()");
    Map.of("off", "on", "local", "local", "remote_apply", "remote_apply")
        .forEach(
            (set, used) -> {
              alterRole("SET synchronous_commit = " + set);
              TestSection.fresh(service.client()).with("k");
              assertThat(query("DELETE FROM levels RETURNING level")).containsExactly(used);
            });
  }

  @Test
  void aRecordOfAnUnknownKindOrADamagedOneIsNamed() {
    TestSection section = TestSection.fresh(service.client()).with("k");
    String ofSection =
        " WHERE section_id = (SELECT id FROM section_head WHERE name = '" + section.name() + "')";
    query("UPDATE change_log SET record = '\\x63'" + ofSection);
    assertThat(section.v2().get("/changes?since=0").detail(503, "unavailable"))
        .contains("of kind 99", "newer release");
    query("UPDATE change_log SET record = '\\x30'" + ofSection);
    assertThat(section.v2().get("/changes?since=0").detail(503, "unavailable")).contains("damaged");
  }

  /** The drop is slow if deleting a declaration is. */
  private static void assertSlowWorkSucceeds(TestSection section) throws IOException {
    // More than the sockets hold, so that the export has to wait before it reads the rest.
    section.v1().post("padding", "x".repeat(24 << 20)).is(200);
    section.with("last", "a").v2().put("/pins/a", null).ok();
    try (InputStream export = section.v2().open("/export")) {
      Together.pause(2000);
      assertThat(new String(export.readAllBytes(), UTF_8).replace("x", ""))
          .contains("\"last\"", "{\"end\":");
    }
    section.v2().delete("?force=true").is(204);
  }

  /** A role's settings hold from a session's start, so this also ends the service's sessions. */
  private static void alterRole(String... changes) {
    for (String change : changes) {
      postgres.query("postgres", "ALTER ROLE postgres IN DATABASE " + database + " " + change);
    }
    postgres.query(
        "postgres",
        "SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE datname = '"
            + database
            + "'");
    // The pool checks a connection that has been idle for a second before it hands it out.
    Together.pause(1100);
  }

  private static List<String> query(String sql) {
    return postgres.query(database, sql);
  }
}
