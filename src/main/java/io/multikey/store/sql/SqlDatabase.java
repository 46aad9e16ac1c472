package io.multikey.store.sql;

import io.multikey.store.Blobs;
import java.sql.Connection;
import java.util.List;
import java.util.function.Function;

/**
 * How the tables of blobs are reached. Each call is a transaction of its own, and fails with a
 * refusal.
 */
public interface SqlDatabase {
  /** An expression for the present in epoch milliseconds, by a clock that all replicas share. */
  Sql now();

  <T> List<T> query(Sql sql, Sql.RowReader<T> reader);

  /**
   * Commits the work. Unless that is {@code durable}, a crash of the server may undo it, and all
   * after it.
   */
  <T> T change(boolean durable, Function<Connection, T> work);

  /** Inserts large rows, at least one, into a table that is given with its columns. */
  default void insert(Connection connection, String target, List<List<Object>> rows) {
    Sql.batch(
        connection,
        "INSERT INTO " + target + " VALUES (?" + ", ?".repeat(rows.get(0).size() - 1) + ")",
        rows,
        row -> row);
  }

  /** Refuses more chunks where they would take the room that deleting needs. */
  default void checkRoom() {}

  default Blobs blobs() {
    return new Blobs(new SqlLedger(this), new SqlChunks(this));
  }
}
