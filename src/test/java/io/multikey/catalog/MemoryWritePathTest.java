package io.multikey.catalog;

import io.multikey.store.Store;
import io.multikey.store.memory.MemoryStore;

class MemoryWritePathTest extends WritePathContract {
  @Override
  protected Store newStore() {
    return new MemoryStore();
  }
}
