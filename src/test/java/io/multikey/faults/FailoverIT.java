package io.multikey.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.PostgresCluster;
import io.multikey.testing.Service;
import io.multikey.testing.Shell;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A primary and a streaming standby. */
class FailoverIT {
  private final PostgresCluster primary = new PostgresCluster();
  private final PostgresCluster standby = new PostgresCluster();
  private final Shell shell =
      standby
          .shell()
          .with("PRIMARY", primary.address())
          .with("PRIMARY_DATA", primary.data())
          .with("STANDBY", standby.address())
          .with("STANDBY_DATA", standby.data())
          .with("STANDBY_PORT", standby.port());

  @BeforeEach
  void startPrimary() {
    primary.create();
  }

  @AfterEach
  void stopServers() {
    standby.close();
    primary.close();
  }

  @Test
  void onlyThePrimaryIsUsedAndAPromotionLosesNoWrite() {
    String url =
        "jdbc:postgresql://127.0.0.1:%d,127.0.0.1:%d/postgres?user=postgres"
            .formatted(primary.port(), standby.port());
    try (Service service = Service.on(url).start()) {
      Workload workload = new Workload(service);
      try {
        workload.progress(30);
        setUpStandby();
        TestSection section = TestSection.fresh(service.client()).with("before", "a");

        primary.stop();
        Together.until(
            "the standby is met", () -> section.value("a").is(503).text().contains("standby"));
        service.client().get("/q/health/ready").is(503);
        primary.start();
        workload.progress(50);
        assertThat(
                standby.query(
                    "SELECT count(*) FROM pg_stat_activity WHERE application_name = 'multikey'"))
            .isEqualTo("0");

        shell.follow("Fail over");
        // It comes first in the URL, and never learns of another write.
        primary.start();
        workload.progress(100);
        workload.finish("standby promoted");
        assertThat(section.with("after", "a").search("a").keys())
            .containsExactly("before", "after");
        assertThat(standby.query("SELECT count(*) FROM item WHERE key = 'after'")).isEqualTo("1");
        assertThat(service.log()).doesNotContain(" ERROR ");
      } finally {
        workload.stop();
      }
    }
  }

  @Test
  void aPoolerThatComesToLeadToAStandbyGives503AndNeverAStaleRead() throws IOException {
    setUpStandby();
    try (Bouncer bouncer = new Bouncer(primary.port(), "postgres");
        Service service = Service.on(bouncer.url()).start()) {
      TestSection section = TestSection.fresh(service.client()).with("old", "a");
      String written = primary.query("SELECT pg_current_wal_lsn()");
      Together.until(
          "the standby has the write",
          () -> standby.query("SELECT pg_last_wal_replay_lsn() >= '" + written + "'").equals("t"));
      standby.query("SELECT pg_wal_replay_pause()");
      assertThat(section.with("new", "b").value("b").value()).isEqualTo("new");

      bouncer.pointAt(standby.port());
      Together.until("the standby is met", () -> section.value("b").status() != 200);
      assertThat(section.value("b").detail(503, "unavailable")).contains("is a standby");
      section.put("refused").refused(503, "unavailable");
      service.client().get("/q/health/ready").is(503);

      bouncer.pointAt(primary.port());
      service.awaitReady();
      assertThat(section.with("last").search("").keys()).containsExactly("old", "new", "last");
    }
  }

  private void setUpStandby() {
    shell.follow("Set up a standby");
    Together.until(
        "the standby streams",
        () -> primary.query("SELECT sync_state FROM pg_stat_replication").equals("sync"));
  }
}
