package io.multikey.store.memory;

import static java.util.Objects.requireNonNullElse;

import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.SectionName;
import io.multikey.store.SectionLocks;
import io.multikey.store.Snapshot;
import io.multikey.store.Store;
import io.multikey.store.Transaction;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/** Keeps sections in RAM. Each has its own lock, which only writers take. */
public final class MemoryStore implements Store {
  private final Map<SectionName, SectionContents> sections = new ConcurrentHashMap<>();
  private final SectionLocks locks = new SectionLocks();
  private final AtomicLong resident = new AtomicLong();

  @Override
  public Reach reach() {
    return Reach.MEMORY;
  }

  @Override
  public Map<SectionName, Head> sections() {
    Map<SectionName, Head> heads = new HashMap<>();
    sections.forEach((name, contents) -> heads.put(name, contents.head()));
    heads.values().removeIf(head -> !head.present());
    return heads;
  }

  @Override
  public Head head(SectionName section) {
    return contents(section).head();
  }

  @Override
  public List<Entry> entries(SectionName section, List<Long> ids) {
    return contents(section).entries(ids);
  }

  @Override
  public <T> T read(SectionName section, Function<Snapshot, T> work) {
    return work.apply(new MemoryTransaction(contents(section)));
  }

  @Override
  public <T> T write(SectionName section, Function<Transaction, T> work) {
    return locks.holding(
        section,
        () -> {
          MemoryTransaction transaction = new MemoryTransaction(contents(section));
          T result = work.apply(transaction);
          SectionContents committed = transaction.committed();
          if (committed != null) {
            replace(section, committed);
          }
          return result;
        });
  }

  @Override
  public void prune(Instant before, long keep) {
    for (SectionName section : sections.keySet()) {
      locks.holding(section, () -> replace(section, contents(section).pruned(before, keep)));
    }
  }

  @Override
  public long residentBytes() {
    return resident.get();
  }

  @Override
  public void ping() {
    // RAM is always there.
  }

  @Override
  public void close() {
    sections.clear();
  }

  private SectionContents contents(SectionName section) {
    return sections.getOrDefault(section, SectionContents.EMPTY);
  }

  /** The caller holds the section's lock. */
  private long replace(SectionName section, SectionContents next) {
    SectionContents last = requireNonNullElse(sections.put(section, next), SectionContents.EMPTY);
    return resident.addAndGet(next.size() - last.size());
  }
}
