package io.multikey.store.jdbc;

import io.multikey.store.CannotOpen;
import io.multikey.store.sql.Sql;
import java.sql.Connection;
import java.util.List;

/** Brings a database to the current format. A released step never changes; add the next one. */
final class JdbcMigrations {
  private JdbcMigrations() {}

  /**
   * Step n takes a database from format n to n + 1. Some databases commit each definition by
   * itself, so a step that was cut short must be able to run again.
   */
  private static List<List<String>> steps(Dialect dialect) {
    String bytes = dialect.bytesType() + " NOT NULL";
    String create = "CREATE TABLE IF NOT EXISTS ";
    String byId = ", PRIMARY KEY (section_id, id))";
    String ids = " (section_id BIGINT NOT NULL, id BIGINT NOT NULL, ";
    return List.of(
        List.of(
            create
                + "section (id BIGINT NOT NULL PRIMARY KEY, name VARCHAR(256) NOT NULL,"
                + " revision BIGINT NOT NULL, stamp BIGINT NOT NULL, present SMALLINT NOT NULL,"
                + " declarations_stamp BIGINT NOT NULL, last_id BIGINT NOT NULL,"
                + " items BIGINT NOT NULL, bytes BIGINT NOT NULL, tags BIGINT NOT NULL)"
                + dialect.tableOptions(true),
            create + "item" + ids + "record " + bytes + byId + dialect.tableOptions(true),
            // Apart from the items, so that loading an index or retagging touches no value.
            create
                + "item_value"
                + ids
                + "first_byte INTEGER NOT NULL, bytes "
                + bytes
                + ", PRIMARY KEY (section_id, id, first_byte))"
                + dialect.tableOptions(false),
            create + "declaration" + ids + "record " + bytes + byId + dialect.tableOptions(true),
            create
                + "change_log (section_id BIGINT NOT NULL, revision BIGINT NOT NULL,"
                + " last_position INTEGER NOT NULL, written_at BIGINT NOT NULL, record "
                + bytes
                + ", PRIMARY KEY (section_id, revision, last_position))"
                + dialect.tableOptions(false)));
  }

  static void migrate(Connection connection, Dialect dialect) {
    Sql.of(
            "CREATE TABLE IF NOT EXISTS multikey_format (version INTEGER NOT NULL PRIMARY KEY)"
                + dialect.tableOptions(false))
        .run(connection);
    int found =
        Sql.of("SELECT MAX(version) FROM multikey_format")
            .first(connection, row -> row.getInt(1))
            .orElse(0);
    List<List<String>> steps = steps(dialect);
    if (found > steps.size()) {
      throw CannotOpen.newerFormat(dialect.describe(), found, steps.size());
    }
    for (int version = found; version < steps.size(); version++) {
      steps.get(version).forEach(statement -> Sql.of(statement).run(connection));
      Sql.of("INSERT INTO multikey_format (version) VALUES (?)", version + 1).update(connection);
    }
  }
}
