package io.multikey;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.MariaDb;
import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import org.junit.jupiter.api.Test;

class MariaDbIT extends ServerEngineKit<MariaDb> {
  MariaDbIT() {
    super(MariaDb::new);
  }

  @Override
  protected String copyTable(String from, String to) {
    return "CREATE TABLE " + to + " LIKE " + from;
  }

  @Test
  void aServerThatIsSetUpBadlyIsNamedAtTheStart() {
    String database = disturbed.newDatabase();
    try (Service service = disturbed.serviceOn(database)) {
      disturbed.query("", "SET GLOBAL max_allowed_packet = 1048576");
      assertThat(service.refusal()).contains("max_allowed_packet of 1048576 bytes");
      disturbed.query(
          "", "SET GLOBAL max_allowed_packet = 4194304, GLOBAL innodb_flush_log_at_trx_commit = 2");
      assertThat(service.start().log()).contains("innodb_flush_log_at_trx_commit=2");
    } finally {
      disturbed.kill();
      disturbed.start();
    }
  }

  @Test
  void writersOfNeighbouringSectionsDoNotDeadlock() {
    Together.run(
        8,
        writer -> {
          TestSection section = section();
          for (int round = 0; round < 15; round++) {
            section.with("a").with("a", "again").set("maxTagLength", 100 + round).is(200);
            section.v2().delete("?force=true").is(204);
          }
          return writer;
        });
  }
}
