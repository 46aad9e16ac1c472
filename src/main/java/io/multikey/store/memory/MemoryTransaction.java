package io.multikey.store.memory;

import static java.util.Objects.requireNonNull;

import io.multikey.index.TagIndex;
import io.multikey.model.Deadline;
import io.multikey.model.Declaration;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.model.Weights;
import io.multikey.store.BoundedPage;
import io.multikey.store.Delta;
import io.multikey.store.Holds;
import io.multikey.store.Journal;
import io.multikey.store.LogEntry;
import io.multikey.store.LogKey;
import io.multikey.store.Transaction;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads and edits a private version of a section's contents. */
final class MemoryTransaction implements Transaction {
  private final Deque<SectionContents> savepoints = new ArrayDeque<>();
  private final long sizeAtStart;
  private SectionContents contents;
  private @Nullable SectionContents committed;

  MemoryTransaction(SectionContents contents) {
    this.contents = contents;
    this.sizeAtStart = contents.size();
  }

  @Nullable SectionContents committed() {
    return committed;
  }

  @Override
  public Head head() {
    return contents.head();
  }

  @Override
  public List<Declaration> declarations() {
    return List.copyOf(contents.declarations().values());
  }

  @Override
  public List<Item> items(List<Long> ids) {
    return entries(ids).stream().map(Entry::item).toList();
  }

  @Override
  public List<Entry> entries(List<Long> ids) {
    return contents.entries(ids);
  }

  /** A value in RAM costs nothing to load. */
  @Override
  public long largestLoaded() {
    return Long.MAX_VALUE;
  }

  @Override
  public ByteBuffer slice(Item item, long offset) {
    return ByteBuffer.wrap(requireNonNull(contents.items().get(item.id())).value().array())
        .position((int) offset);
  }

  @Override
  public List<Item> scan(long after, int limit) {
    return new BoundedPage<Item>(limit, Weights::of)
        .fill(contents.items().after(after, limit).stream().map(SectionContents.Stored::item))
        .entries();
  }

  @Override
  public List<LogEntry> log(long revision, int position, int limit) {
    return new BoundedPage<>(limit, LogEntry::weight)
        .fill(
            contents.log().tailMap(new LogKey(revision, position)).values().stream()
                .map(SectionContents.Logged::entry))
        .entries();
  }

  @Override
  public Journal journal() {
    return contents.journal();
  }

  @Override
  public Optional<TagIndex> index(Deadline deadline) {
    return Optional.empty();
  }

  @Override
  public void apply(Delta delta) {
    contents = contents.with(delta);
  }

  @Override
  public void hold(Holds holds, Duration grace) {
    // There are no blobs.
  }

  @Override
  public long residentBytes() {
    return Math.max(0, contents.size() - sizeAtStart);
  }

  @Override
  public void savepoint() {
    savepoints.push(contents);
  }

  @Override
  public void release(boolean keep) {
    SectionContents saved = savepoints.pop();
    contents = keep ? contents : saved;
  }

  @Override
  public void commit(Head head) {
    committed = contents.with(head);
  }
}
