package io.multikey.catalog;

import io.multikey.testing.Postgres;
import io.quarkus.test.common.QuarkusTestResourceLifecycleManager;
import java.util.Map;

/** Points the tests that run inside Quarkus at an embedded PostgreSQL. */
public class PostgresResource implements QuarkusTestResourceLifecycleManager {
  private Postgres server;

  @Override
  public Map<String, String> start() {
    server = new Postgres().start();
    return Map.of(
        "mkstorage.storage.url",
        server.newUrl(),
        "quarkus.http.test-port",
        "0",
        "quarkus.http.host",
        "127.0.0.1");
  }

  @Override
  public void stop() {
    server.close();
  }
}
