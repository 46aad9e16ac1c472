package io.multikey.store.postgres;

import io.multikey.store.sql.Sql;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Whether a database holds the whole and current data.
 *
 * <p>A restore drops the indexes first, and makes each again only after its table is filled, also
 * with several jobs. So the data is whole exactly while all indexes are there. Names are resolved
 * in the present, but {@code pg_index} is read in the transaction's snapshot, so a snapshot from
 * before the end of a restore, in which the new tables are empty, finds the indexes missing too.
 */
enum DatabaseState {
  FIT("is ready"),
  STANDBY("is a standby, which may lag behind. Promote it, or name the primary in the URL"),
  INCOMPLETE(
      "lacks some of Multikey's tables or indexes. If it is being restored, wait for the end;"
          + " if a restore was cut short, run it again");

  /** The tables of each format, since they are also looked for before a migration. */
  private static final List<List<String>> TABLES =
      List.of(
          List.of("section", "item", "item_tag", "tag", "declaration", "change_log"),
          List.of(
              "section_head",
              "item",
              "item_tag",
              "tag",
              "declaration",
              "change_log",
              "value_blob",
              "value_chunk",
              "journal"));

  private static final List<String> INDEXES = List.of("item_by_key", "item_by_last_tag");

  /**
   * The query whose row {@link #read} takes. A dump of the first format that is restored over the
   * current one leaves the newer tables as they were, and shows only in its own table {@code
   * section}.
   */
  static final String QUERY =
      query(TABLES.get(TABLES.size() - 1)) + " AND to_regclass('section') IS NULL";

  private final String words;

  DatabaseState(String words) {
    this.words = words;
  }

  /** The state of the database if it is taken for the first format, the second, and so on. */
  static List<DatabaseState> asEachFormat(Connection connection) {
    return TABLES.stream()
        .map(tables -> Sql.of(query(tables)).first(connection, DatabaseState::read).orElseThrow())
        .toList();
  }

  /** The tables that a database has in any format. */
  static String[] tables() {
    return TABLES.stream().flatMap(List::stream).toArray(String[]::new);
  }

  static DatabaseState read(ResultSet row) throws SQLException {
    if (row.getBoolean(1)) {
      return STANDBY;
    }
    return row.getBoolean(2) ? FIT : INCOMPLETE;
  }

  String describe() {
    return "The PostgreSQL database " + words;
  }

  private static String query(List<String> tables) {
    return "SELECT pg_is_in_recovery(), (SELECT count(*) FROM pg_index WHERE indisprimary AND"
        + " indrelid"
        + (" = ANY(" + ids(tables) + ")) + (SELECT count(*) FROM pg_index WHERE indexrelid")
        + (" = ANY(" + ids(INDEXES) + ")) = " + (tables.size() + INDEXES.size()));
  }

  private static String ids(List<String> names) {
    return names.stream()
        .map(name -> "to_regclass('" + name + "')")
        .collect(Collectors.joining(", ", "ARRAY[", "]::oid[]"));
  }
}
