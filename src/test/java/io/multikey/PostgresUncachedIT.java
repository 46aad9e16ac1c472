package io.multikey;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.kit.DurableConformanceKit;
import io.multikey.testing.Postgres;
import io.multikey.testing.Service;
import org.junit.jupiter.api.AfterEach;

/** With no cache, every answer comes from the SQL index. */
class PostgresUncachedIT extends DurableConformanceKit {
  @Override
  protected Service newService() {
    return Service.on(Postgres.shared().newUrl(), "mkstorage.cache.size=0");
  }

  @AfterEach
  void noIndexIsInMemory() {
    assertThat(service().metric("storage_cache_index_bytes")).isZero();
  }
}
