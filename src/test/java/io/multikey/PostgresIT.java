package io.multikey;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.kit.CookingSurvivesAKill;
import io.multikey.kit.DurableConformanceKit;
import io.multikey.testing.Answered;
import io.multikey.testing.Postgres;
import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import io.multikey.testing.Wire;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PostgresIT extends DurableConformanceKit implements CookingSurvivesAKill {
  private final String database = Postgres.shared().newDatabase();

  @Override
  protected Service newService() {
    return Service.on(Postgres.shared().url(database));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLargeValueInJsonThatWaitsForTheDatabaseHoldsUpNoOtherRequest(boolean inBatch)
      throws SQLException {
    TestSection section = section();
    String value = "x".repeat(300_000);
    CompletableFuture<Answered> write;
    try (Connection holder = DriverManager.getConnection(Postgres.shared().url(database))) {
      holder.setAutoCommit(false);
      holder.createStatement().execute("LOCK TABLE value_blob IN SHARE MODE");
      write =
          CompletableFuture.supplyAsync(
              () ->
                  inBatch
                      ? section.batch("{'op':'put','key':'k','value':'" + value + "'}")
                      : section.v2().put("/items/k", Map.of("value", value)));
      String waiting =
          "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type ="
              + " 'Lock' AND query LIKE 'INSERT INTO value_blob%'";
      Together.until(
          "the write waits", () -> !Postgres.shared().query(database, waiting).isEmpty());
      // New connections are dealt out to the event loops in turn.
      for (int i = 0; i < 2 * Runtime.getRuntime().availableProcessors(); i++) {
        try (Wire probe = new Wire(client(), "GET", "/q/health/live", -1)) {
          assertThat(probe.head()).startsWith("HTTP/1.1 200");
        }
      }
    }
    write.join().ok();
    assertThat(section.v2().get("/items/k/value").value()).isEqualTo(value);
  }
}
