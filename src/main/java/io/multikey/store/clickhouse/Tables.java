package io.multikey.store.clickhouse;

import io.multikey.store.CannotOpen;
import java.util.List;

/** Brings a database to the current format. */
final class Tables {
  private static final int FORMAT = 1;

  /** Servers that know these sync nothing without them. */
  private static final List<String> SYNC_SETTINGS =
      List.of("fsync_after_insert", "fsync_part_directory", "min_rows_to_fsync_after_merge");

  private Tables() {}

  /** Returns the server with the settings that the engine relies on. */
  static Server prepare(Server plain) {
    // An asynchronous insert waits for others, or is acknowledged before it is written.
    Server server = knows(plain, "settings", "async_insert") ? plain.with("async_insert=0") : plain;
    StringBuilder settings = new StringBuilder(" SETTINGS index_granularity = 128");
    for (String name : SYNC_SETTINGS) {
      if (knows(server, "merge_tree_settings", name)) {
        settings.append(", ").append(name).append(" = 1");
      }
    }
    String create = "CREATE TABLE IF NOT EXISTS ";
    server.run(
        create + "multikey_format (version Int32) ENGINE = MergeTree ORDER BY version" + settings);
    int found = (int) server.number("SELECT max(version) FROM multikey_format");
    if (found > FORMAT) {
      throw CannotOpen.newerFormat(server.describe(), found, FORMAT);
    }
    if (found == 0) {
      // No partitions, since an insert is atomic only within one. And no ReplacingMergeTree, which
      // would drop old versions under an open snapshot.
      server.run(
          create
              + "multikey_rows (section Int64, kind Int8, id Int64, version Int64, piece Int32,"
              + " written_at Int64, data String) ENGINE = MergeTree"
              + " ORDER BY (section, kind, id, version, piece)"
              + settings);
      server.run(
          create
              + "multikey_claim (epoch Int64, token Int64, beat Int64)"
              + " ENGINE = ReplacingMergeTree(beat) ORDER BY (epoch, token)"
              + settings);
      server.run("INSERT INTO multikey_format VALUES (" + FORMAT + ")");
    }
    return server;
  }

  private static boolean knows(Server server, String table, String setting) {
    return server.number("SELECT count() FROM system." + table + " WHERE name = '" + setting + "'")
        > 0;
  }
}
