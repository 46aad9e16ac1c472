package io.multikey.store.postgres;

import io.multikey.index.Outline;
import io.multikey.index.TagIndex;
import io.multikey.model.Deadline;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Weights;
import io.multikey.store.BoundedPage;
import io.multikey.store.Delta;
import io.multikey.store.SmallEntries;
import io.multikey.store.postgres.entity.Item;
import io.multikey.store.postgres.entity.ItemOutlines;
import io.multikey.store.postgres.entity.ItemTag;
import io.multikey.store.sql.Sql;
import io.multikey.store.sql.SqlJournal;
import io.multikey.store.sql.SqlTransaction;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.hibernate.SessionFactory;
import org.hibernate.StatelessSession;
import org.jspecify.annotations.Nullable;

/** One section within one PostgreSQL transaction. */
final class PostgresTransaction extends SqlTransaction implements AutoCloseable {
  /** Dropping a large section is the one statement that may keep the server silent for long. */
  private static final Duration DROP_TIMEOUT = Duration.ofHours(1);

  /** With stale statistics the planner would rather sort the rest of the section for each page. */
  private static final String NO_SORTING = "SET LOCAL enable_sort = off";

  private static final String SORTING = "SET LOCAL enable_sort = on";

  private static final int LONG_LOG_ROWS = 32;
  private static final int SLICES = 128;

  private final SessionFactory sessions;
  private final EntityTables tables;
  private final Head head;
  private final long packedFrom;
  private final ItemOutlines outlines;
  private final Deque<Long> savedTagCounts = new ArrayDeque<>();

  private @Nullable StatelessSession session;
  private TagChanges unwritten;
  private long tagCount;
  private @Nullable Head committed;

  PostgresTransaction(
      Connection connection,
      SessionFactory sessions,
      EntityTables tables,
      long sectionId,
      Head head,
      long packedFrom) {
    super(connection, sectionId);
    this.sessions = sessions;
    this.tables = tables;
    this.head = head;
    this.packedFrom = packedFrom;
    this.outlines = new ItemOutlines(connection, sectionId);
    this.unwritten = new TagChanges(sectionId, packedFrom);
    this.tagCount = head.tags();
  }

  @Nullable Head committed() {
    return committed;
  }

  @Override
  public Head head() {
    return head;
  }

  /** A session's multi-load has no stable plan: see {@link Planner#rowsWith}. */
  @Override
  public List<io.multikey.model.Item> items(List<Long> ids) {
    List<Item> rows =
        ids.size() == 1
            ? Item.read(session(), sectionId, ids.get(0)).stream().toList()
            : tables
                .items()
                .select(Planner.itemsWith(sectionId, ids))
                .list(connection, tables.items()::read);
    return rows.stream().map(Item::toModel).toList();
  }

  /**
   * Every lookup without the cache ends here. As a session's native query, this raised the CPU time
   * of such a lookup by about half.
   */
  @Override
  public List<Entry> entries(List<Long> ids) {
    return tables.entries(connection, "", sectionId, ids);
  }

  @Override
  public List<io.multikey.model.Item> scan(long after, int limit) {
    return Sql.of(NO_SORTING + "; ")
        .add(
            tables
                .items()
                .select(
                    Sql.of(
                        " FROM item WHERE section_id = ? AND id > ? ORDER BY id LIMIT ?; "
                            + SORTING,
                        sectionId,
                        after,
                        limit)))
        .page(
            connection,
            new BoundedPage<io.multikey.model.Item>(limit, Weights::of),
            row -> tables.items().read(row).toModel());
  }

  /**
   * The server unpacks a compressed value from its start for each slice, so there must be few of
   * them.
   */
  @Override
  public ByteBuffer slice(io.multikey.model.Item item, long offset) {
    int length = (int) Math.max(ROW_BYTES, item.size() / SLICES);
    return Sql.of(
            "SELECT substring(value FROM ? FOR ?) FROM item WHERE section_id = ? AND id = ?",
            (int) offset + 1,
            length,
            sectionId,
            item.id())
        .first(connection, row -> ByteBuffer.wrap(row.getBytes(1)))
        .orElseThrow();
  }

  @Override
  public List<Outline> outlines(long after, int limit) {
    return copyOutlines(after, limit, null);
  }

  @Override
  public List<Outline> outlines(long after, int limit, SmallEntries taker) {
    return copyOutlines(after, limit, taker);
  }

  @Override
  public SqlJournal journal() {
    return new PostgresJournal(connection, sectionId);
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
  public void close() {
    if (session != null) {
      session.close();
    }
  }

  @Override
  protected Sql now() {
    return Sql.of(PostgresStore.NOW);
  }

  @Override
  protected void clearItems() {
    PostgresStore.allowSilence(connection, DROP_TIMEOUT);
    ItemTag.delete("sectionId", sectionId);
    Item.delete("sectionId", sectionId);
    Sql.of("DELETE FROM tag WHERE section_id = ?", sectionId).update(connection);
    tagCount = 0;
  }

  @Override
  protected void writeItems(List<io.multikey.model.Item> removed, List<Delta.Written> written) {
    unwritten = new TagChanges(sectionId, packedFrom);
    new ItemWriter(session(), connection, tables, sectionId).write(unwritten, removed, written);
  }

  /** A short log shares a round trip with the changes of tags. */
  @Override
  protected void appendLog(List<List<Object>> rows) {
    Sql log = new Sql();
    if (unwritten.isEmpty() || rows.isEmpty() || rows.size() >= LONG_LOG_ROWS) {
      super.appendLog(rows);
    } else {
      log.add(
          INSERT_LOG + String.join(", ", Collections.nCopies(rows.size(), LOG_ROW)) + "; ",
          rows.stream().flatMap(List::stream).toArray());
    }
    if (!unwritten.isEmpty()) {
      tagCount += unwritten.finish(connection, log);
    }
  }

  private List<Outline> copyOutlines(long after, int limit, @Nullable SmallEntries taker) {
    Sql.of(NO_SORTING).run(connection);
    List<Outline> page = outlines.after(after, limit, taker);
    Sql.of(SORTING).run(connection);
    return page;
  }

  /** It keeps no entity, so none is stale after COPY or a return to a savepoint. */
  private StatelessSession session() {
    if (session == null) {
      UnaryOperator<String> inspector = Item::keepingValue;
      session =
          sessions
              .withStatelessOptions()
              .connection(connection)
              .statementInspector(inspector)
              .openStatelessSession();
    }
    return session;
  }
}
