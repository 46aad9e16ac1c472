package io.multikey.store.sql;

import io.multikey.model.Declaration;
import io.multikey.model.Item;
import io.multikey.store.BoundedPage;
import io.multikey.store.Delta;
import io.multikey.store.Holds;
import io.multikey.store.LogEntry;
import io.multikey.store.Records;
import io.multikey.store.Store;
import io.multikey.store.Transaction;
import java.sql.Connection;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * The part of a transaction that is portable SQL: declarations, the log, the journal and
 * savepoints.
 */
public abstract class SqlTransaction implements Transaction {
  /** The most bytes in a row. */
  public static final int ROW_BYTES = 1 << 20;

  protected static final String INSERT_LOG =
      "INSERT INTO change_log (section_id, revision, last_position, written_at, record) VALUES ";
  protected static final String LOG_ROW = "(?, ?, ?, ?, ?)";

  /** Well within the time after which any engine lets the server end an idle transaction. */
  private static final Duration SIGN_OF_LIFE = Duration.ofSeconds(2);

  protected final Connection connection;
  protected final long sectionId;
  private int savepoints;
  private long lastSignNanos = System.nanoTime();

  protected SqlTransaction(Connection connection, long sectionId) {
    this.connection = connection;
    this.sectionId = sectionId;
  }

  /** See {@link SqlDatabase#now}. */
  protected abstract Sql now();

  /** Deletes all the section's items. */
  protected abstract void clearItems();

  protected abstract void writeItems(List<Item> removed, List<Delta.Written> written);

  /** Does {@link Store#prune} for one section. */
  public static void prune(
      Connection connection, long sectionId, long revision, Instant before, long keep) {
    long oldestKept =
        Sql.of(
                "SELECT revision FROM change_log WHERE section_id = ? AND revision > ? AND"
                    + " written_at >= ? ORDER BY revision LIMIT 1",
                sectionId,
                revision - keep,
                before.toEpochMilli())
            .first(connection, row -> row.getLong(1))
            .orElse(revision + 1);
    Sql.of("DELETE FROM change_log WHERE section_id = ? AND revision < ?", sectionId, oldestKept)
        .update(connection);
  }

  @Override
  public final List<Declaration> declarations() {
    return Sql.of("SELECT record FROM declaration WHERE section_id = ? ORDER BY id", sectionId)
        .list(connection, row -> Records.decodeDeclaration(row.getBytes(1)));
  }

  @Override
  public final List<LogEntry> log(long revision, int position, int limit) {
    return Sql.of(
            "SELECT record FROM change_log WHERE section_id = ? AND revision >= ? AND (revision > ?"
                + " OR last_position >= ?) ORDER BY revision, last_position LIMIT ?",
            sectionId,
            revision,
            revision,
            position,
            limit)
        .page(
            connection,
            new BoundedPage<>(limit, LogEntry::weight),
            row -> Records.decodeLogEntry(row.getBytes(1)));
  }

  @Override
  public abstract SqlJournal journal();

  @Override
  public final void apply(Delta delta) {
    if (delta.cleared()) {
      clearItems();
      journal().clear();
      Sql.of("DELETE FROM declaration WHERE section_id = ?", sectionId).update(connection);
    }
    writeItems(delta.removed(), delta.written());
    Sql.batch(
        connection,
        "DELETE FROM declaration WHERE section_id = ? AND id = ?",
        delta.retracted(),
        id -> List.of(sectionId, id));
    Sql.batch(
        connection,
        "INSERT INTO declaration (section_id, id, record) VALUES (?, ?, ?)",
        delta.declared(),
        declaration -> List.of(sectionId, declaration.id(), Records.encode(declaration)));
    journal().apply(delta.journal());
    Sql.batch(
        connection,
        "UPDATE change_log SET record = ? WHERE section_id = ? AND revision = ? AND last_position ="
            + " ?",
        delta.journal().relogged(),
        entry ->
            List.of(Records.encode(entry), sectionId, entry.version().revision(), entry.end() - 1));
    appendLog(delta.log().stream().map(this::logRow).toList());
  }

  @Override
  public final void hold(Holds holds, Duration grace) {
    SqlLedger.hold(connection, sectionId, holds, now(), grace);
  }

  /** Ends each {@link #apply}. A row holds the parameters of one {@link #LOG_ROW}. */
  protected void appendLog(List<List<Object>> rows) {
    Sql.batch(connection, INSERT_LOG + LOG_ROW, rows, row -> row);
  }

  /**
   * Entries are light enough for any server's limit on a statement: see {@link LogEntry#WEIGHT}.
   */
  private List<Object> logRow(LogEntry entry) {
    return List.of(
        sectionId,
        entry.version().revision(),
        entry.end() - 1,
        entry.at().toEpochMilli(),
        Records.encode(entry));
  }

  @Override
  public final void stillWorking() {
    if (System.nanoTime() - lastSignNanos > SIGN_OF_LIFE.toNanos()) {
      Sql.of("SELECT 1 FROM declaration WHERE section_id = ? AND id = 0", sectionId)
          .run(connection);
      lastSignNanos = System.nanoTime();
    }
  }

  @Override
  public void savepoint() {
    Sql.of("SAVEPOINT s" + ++savepoints).run(connection);
  }

  @Override
  public void release(boolean keep) {
    if (!keep) {
      Sql.of("ROLLBACK TO SAVEPOINT s" + savepoints).run(connection);
    }
    Sql.of("RELEASE SAVEPOINT s" + savepoints--).run(connection);
  }
}
