package io.multikey.store.memory;

import io.multikey.index.TagIndex;
import io.multikey.model.Deadline;
import io.multikey.model.Declaration;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.store.Delta;
import io.multikey.store.LogEntry;
import io.multikey.store.Transaction;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads and edits a private version of a section's contents. */
final class MemoryTransaction implements Transaction {
  private final Deque<SectionContents> savepoints = new ArrayDeque<>();
  private SectionContents contents;
  private @Nullable SectionContents committed;

  MemoryTransaction(SectionContents contents) {
    this.contents = contents;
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

  @Override
  public List<Item> scan(long after, int limit) {
    return contents.items().after(after, limit).stream().map(SectionContents.Stored::item).toList();
  }

  @Override
  public List<LogEntry> log(long revision, int position, int limit) {
    return contents.log().tailMap(new SectionContents.LogKey(revision, position)).values().stream()
        .limit(limit)
        .map(SectionContents.Logged::entry)
        .toList();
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
