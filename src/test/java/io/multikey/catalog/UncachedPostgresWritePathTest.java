package io.multikey.catalog;

import io.multikey.store.Store;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;

/** Without bitmaps, a refused write is undone by a savepoint. */
@QuarkusTest
class UncachedPostgresWritePathTest extends WritePathContract {
  @Inject Store store;

  @Override
  protected Store newStore() {
    return store;
  }

  @Override
  protected long cacheBytes() {
    return 0;
  }
}
