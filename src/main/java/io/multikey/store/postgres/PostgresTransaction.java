package io.multikey.store.postgres;

import io.multikey.index.Outline;
import io.multikey.index.TagIndex;
import io.multikey.model.Deadline;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.store.Delta;
import io.multikey.store.postgres.entity.ItemTag;
import io.multikey.store.sql.Sql;
import io.multikey.store.sql.SqlTransaction;
import java.sql.Connection;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One section within one PostgreSQL transaction. */
final class PostgresTransaction extends SqlTransaction {
  /** Dropping a large section is the one statement that may keep the server silent for long. */
  private static final Duration DROP_TIMEOUT = Duration.ofHours(1);

  private final Head head;
  private final Deque<Long> savedTagCounts = new ArrayDeque<>();

  private long tagCount;
  private @Nullable Head committed;

  PostgresTransaction(Connection connection, long sectionId, Head head) {
    super(connection, sectionId);
    this.head = head;
    this.tagCount = head.tags();
  }

  @Nullable Head committed() {
    return committed;
  }

  @Override
  public Head head() {
    return head;
  }

  @Override
  public List<Item> items(List<Long> ids) {
    if (ids.size() == 1) {
      return io.multikey.store.postgres.entity.Item.read(sectionId, ids.get(0)).stream().toList();
    }
    return ItemRows.byIds(ItemRows.SELECT_ITEMS, sectionId, ids).list(connection, ItemRows::item);
  }

  @Override
  public List<Entry> entries(List<Long> ids) {
    return ItemRows.byIds(ItemRows.SELECT_ENTRIES, sectionId, ids)
        .list(connection, ItemRows::entry);
  }

  @Override
  public List<Item> scan(long after, int limit) {
    return page(ItemRows.SELECT_ITEMS, after, limit).list(connection, ItemRows::item);
  }

  @Override
  public List<Outline> outlines(long after, int limit) {
    return page(ItemRows.SELECT_OUTLINES, after, limit).list(connection, ItemRows::outline);
  }

  @Override
  public Optional<TagIndex> index(Deadline deadline) {
    return Optional.of(
        new SqlIndex(
            new DeadlineStatements(connection, deadline), sectionId, head.items(), tagCount));
  }

  @Override
  public void savepoint() {
    super.savepoint();
    savedTagCounts.push(tagCount);
  }

  @Override
  public void release(boolean keep) {
    super.release(keep);
    long saved = savedTagCounts.pop();
    tagCount = keep ? tagCount : saved;
  }

  @Override
  public void commit(Head next) {
    committed = next;
  }

  @Override
  protected void clearItems() {
    PostgresStore.allowSilence(connection, DROP_TIMEOUT);
    ItemTag.delete("sectionId", sectionId);
    io.multikey.store.postgres.entity.Item.delete("sectionId", sectionId);
    Sql.of("DELETE FROM tag WHERE section_id = ?", sectionId).update(connection);
    tagCount = 0;
  }

  @Override
  protected void writeItems(List<Item> removed, List<Delta.Written> written) {
    ItemRows.delete(connection, sectionId, removed);
    ItemRows.update(
        connection, sectionId, written.stream().filter(each -> each.before() != null).toList());
    TagRows tags = new TagRows();
    ItemRows.insert(
        connection,
        sectionId,
        written.stream().filter(each -> each.before() == null).toList(),
        () -> tags.gather(removed, written));
    tagCount += tags.write(connection, sectionId);
  }

  private Sql page(String select, long after, int limit) {
    // With stale statistics the planner would rather sort the rest of the section for each page.
    return Sql.of("SET LOCAL enable_sort = off; " + select)
        .add(
            " FROM item WHERE section_id = ? AND id > ? ORDER BY id LIMIT ?",
            sectionId,
            after,
            limit)
        .add("; SET LOCAL enable_sort = on");
  }
}
