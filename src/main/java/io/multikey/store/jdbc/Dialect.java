package io.multikey.store.jdbc;

import io.multikey.store.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;

/** What {@link JdbcStore} has to know about one database product, and how to reach one database. */
public interface Dialect extends AutoCloseable {
  /** Names the database in messages, without any password. */
  String describe();

  /** Makes sure that no other process uses the database until {@link #close}. */
  void claim() throws SQLException;

  /**
   * Begins each write transaction. If the claim can be lost, this keeps it from passing to another
   * process until the transaction ends, or throws a refusal if it has.
   */
  void holdClaim(Connection writer);

  /**
   * Returns once no transaction that wrote the section is open, even one whose connection was lost.
   */
  default void awaitWriter(Connection writer, long sectionId) {
    Sql.of("SELECT id FROM section WHERE id = ? FOR UPDATE", sectionId).run(writer);
  }

  /** A connection whose commits are durable and whose transactions read from one snapshot. */
  Connection connect() throws SQLException;

  /** A writer is alone in its section, so its connection may do without the snapshot. */
  default Connection connectWriter() throws SQLException {
    return connect();
  }

  /** Whether the database takes only one writing transaction at a time. */
  boolean writersTakeTurns();

  /** The column type for bytes, which must hold a mebibyte. */
  String bytesType();

  /** What follows the column list of a table whose rows are small, or may be large. */
  String tableOptions(boolean smallRows);

  /** Whether the database is away, busy or full, as opposed to sent a wrong statement. */
  boolean isOutage(SQLException failure);

  @Override
  void close();
}
