package io.multikey.store.sql;

import io.multikey.store.Blob;
import io.multikey.store.BlobLedger;
import io.multikey.store.Failures;
import io.multikey.store.Holds;
import io.multikey.store.Transaction;
import java.sql.Connection;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/**
 * The table {@code value_blob}. Each step is one conditional statement, decided under the row's
 * lock.
 */
final class SqlLedger implements BlobLedger {
  private static final String ROW = " WHERE section_id = ? AND id = ?";
  private static final String SET_STATE = "UPDATE value_blob SET state = ?";

  private final SqlDatabase database;

  SqlLedger(SqlDatabase database) {
    this.database = database;
  }

  /** Does {@link Transaction#hold}. */
  static void hold(Connection connection, long section, Holds holds, Sql now, Duration grace) {
    if (holds.cleared()) {
      Sql.of(
              SET_STATE + ", holders = 0 WHERE section_id = ? AND state = ?",
              State.CONDEMNED.code,
              section,
              State.TAKEN.code)
          .update(connection);
    }
    holds
        .gained()
        .forEach(
            (blob, holders) -> {
              int changed =
                  leasing(now, grace)
                      .add(
                          ", state = ?, holders = holders + ?" + ROW,
                          State.TAKEN.code,
                          holders,
                          section,
                          blob)
                      .add(" AND state IN (?, ?)", State.SEALED.code, State.TAKEN.code)
                      .update(connection);
              if (changed == 0 && holders > 0) {
                throw Failures.uploadLost();
              }
            });
  }

  /**
   * Keeps a blob from being condemned until the transaction ends. Refuses one that takes no chunks.
   */
  static void lockForWriting(Connection connection, Blob blob) {
    if (!move(connection, blob, State.WRITING, State.WRITING)) {
      throw Failures.uploadLost();
    }
  }

  @Override
  public void open(Blob blob, Duration lease) {
    database.change(
        false,
        connection ->
            Sql.of(
                    "INSERT INTO value_blob (section_id, id, state, holders, kept_until) VALUES (?,"
                        + " ?, ?, 0, ",
                    blob.section(),
                    blob.id(),
                    State.WRITING.code)
                .add(database.now())
                .add(" + ?)", lease.toMillis())
                .update(connection));
  }

  @Override
  public boolean seal(Blob blob) {
    return database.change(true, connection -> move(connection, blob, State.WRITING, State.SEALED));
  }

  @Override
  public void renew(List<Blob> blobs, Duration lease) {
    updateEach(
        blobs,
        blob ->
            leasing(database.now(), lease)
                .add(ROW + " AND holders = 0", blob.section(), blob.id()));
  }

  @Override
  public void renewReleased(long section, Duration lease) {
    database.change(
        false,
        leasing(database.now(), lease)
                .add(
                    " WHERE section_id = ? AND holders = 0 AND state = ?",
                    section,
                    State.TAKEN.code)
            ::update);
  }

  @Override
  public void abandon(List<Blob> blobs) {
    updateEach(
        blobs,
        blob ->
            condemning(blob).add(" AND state IN (?, ?)", State.WRITING.code, State.SEALED.code));
  }

  /**
   * The verdict is durable before any chunk goes, or a crash could bring back a blob without its
   * bytes.
   */
  @Override
  public List<Blob> condemned(int limit) {
    Sql due =
        Sql.of(" holders = 0 AND (state = ? OR kept_until < ", State.CONDEMNED.code)
            .add(database.now())
            .add(")");
    return database
        .query(
            Sql.of("SELECT section_id, id FROM value_blob WHERE").add(due).add(" LIMIT ?", limit),
            row -> new Blob(row.getLong(1), row.getLong(2)))
        .stream()
        .filter(blob -> database.change(true, condemning(blob).add(" AND").add(due)::update) == 1)
        .toList();
  }

  @Override
  public void forget(Blob blob) {
    database.change(
        false,
        Sql.of(
                "DELETE FROM value_blob" + ROW + " AND state = ?",
                blob.section(),
                blob.id(),
                State.CONDEMNED.code)
            ::update);
  }

  /** Locks rows in the order that {@link #hold} does, so that the two cannot deadlock. */
  private void updateEach(List<Blob> blobs, Function<Blob, Sql> statement) {
    database.change(
        false,
        connection ->
            blobs.stream()
                .sorted(Comparator.comparingLong(Blob::id))
                .mapToInt(blob -> statement.apply(blob).update(connection))
                .sum());
  }

  private static boolean move(Connection connection, Blob blob, State from, State to) {
    return Sql.of(SET_STATE + ROW + " AND state = ?", to.code, blob.section(), blob.id(), from.code)
            .update(connection)
        == 1;
  }

  private static Sql condemning(Blob blob) {
    return Sql.of(SET_STATE + ROW, State.CONDEMNED.code, blob.section(), blob.id());
  }

  private static Sql leasing(Sql now, Duration lease) {
    return Sql.of("UPDATE value_blob SET kept_until = ").add(now).add(" + ?", lease.toMillis());
  }
}
