package io.multikey.store.dummy;

import io.multikey.model.Head;
import io.multikey.model.SectionName;
import io.multikey.store.Snapshot;
import io.multikey.store.Store;
import io.multikey.store.Transaction;
import io.multikey.store.memory.MemoryStore;
import java.time.Instant;
import java.util.Map;
import java.util.function.Function;

/** Gives every request an empty section of its own, and throws it away. */
public final class DummyStore implements Store {
  @Override
  public Reach reach() {
    return Reach.NOWHERE;
  }

  @Override
  public Map<SectionName, Head> sections() {
    return Map.of();
  }

  @Override
  public Head head(SectionName section) {
    return Head.NONE;
  }

  @Override
  public <T> T read(SectionName section, Function<Snapshot, T> work) {
    return new MemoryStore().read(section, work);
  }

  @Override
  public <T> T write(SectionName section, Function<Transaction, T> work) {
    return new MemoryStore().write(section, work);
  }

  @Override
  public void prune(Instant before, long keep) {
    // There is no log.
  }

  @Override
  public void ping() {
    // There is nothing to reach.
  }

  @Override
  public void close() {
    // Nothing is open.
  }
}
