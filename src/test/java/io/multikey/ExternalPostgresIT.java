package io.multikey;

import io.multikey.kit.DurableConformanceKit;
import io.multikey.testing.Service;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** The kit on a database of your own, such as a Citus cluster. It leaves its sections there. */
@EnabledIfSystemProperty(named = "postgres.url", matches = ".+")
class ExternalPostgresIT extends DurableConformanceKit {
  @Override
  protected Service newService() {
    return Service.on(
        System.getProperty("postgres.url"),
        "mkstorage.cache.size=" + System.getProperty("postgres.cache", "200M"));
  }
}
