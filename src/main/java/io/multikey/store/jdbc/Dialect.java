package io.multikey.store.jdbc;

import io.multikey.model.Refusal;
import io.multikey.store.sql.Sql;
import io.multikey.store.sql.SqlDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** What {@link JdbcStore} has to know about one database product, and how to reach one database. */
public interface Dialect extends AutoCloseable {
  /** Why it is time to {@link #tidy}. */
  enum Occasion {
    ROUTINE,
    DROP,
    ERASURE
  }

  /** Names the database in messages, without any password. */
  String describe();

  /** Makes sure that no other process uses the database until {@link #close}. */
  void claim() throws SQLException;

  /** Runs once, when the database is claimed and of the current format. */
  default void opened() {}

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

  /** What lets a statement that adds a column run again, where a script is not one transaction. */
  String ifAbsent();

  /** What follows the column list of a table whose rows are small, or may be large. */
  String tableOptions(boolean smallRows);

  /** What follows a table's name to make a query use this index. */
  String usingIndex(String name);

  /** The answer to a failure of the database, or null if it was sent a wrong statement. */
  @Nullable Refusal refusal(SQLException failure);

  /** Whether a commit that failed in this way is sure not to stand. */
  default boolean rollsBack(SQLException failure) {
    return false;
  }

  /** See {@link SqlDatabase#checkRoom}. */
  default void checkRoom() {}

  /** Throws a refusal if the database is known to be damaged. */
  default void checkSound() {}

  /**
   * Gets deleted data off the disk, where the database does not see to that. It runs between
   * transactions, now and then and after each drop and erasure, and a failure fails no request.
   */
  default void tidy(Connection writer, Occasion occasion) {}

  @Override
  void close();
}
