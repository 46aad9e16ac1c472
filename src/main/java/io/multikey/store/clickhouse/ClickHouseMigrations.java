package io.multikey.store.clickhouse;

import static io.multikey.store.clickhouse.ClickHouseStore.FORMAT;

import io.multikey.model.Refusal;
import io.multikey.store.CannotOpen;

/** Brings a database to the current format. */
final class ClickHouseMigrations {
  /** The server reads this many rows at least. */
  private static final int ROWS = 128;

  private static final int PIECES = 16;

  /** Servers that know these sync nothing without them. */
  private static final String SYNC_SETTINGS =
      ", fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1";

  private ClickHouseMigrations() {}

  /** Returns the server with the settings that the engine relies on. */
  static ClickHouseClient prepare(ClickHouseClient plain) {
    // An asynchronous insert waits for others, or is acknowledged before it is written.
    boolean asynchronous =
        plain.number("SELECT count() FROM system.settings WHERE name = 'async_insert'") > 0;
    ClickHouseClient client = asynchronous ? plain.with("async_insert=0") : plain;
    create(client, "multikey_format (version Int32) ENGINE = MergeTree ORDER BY version", ROWS);
    int found = (int) client.number("SELECT max(version) FROM multikey_format");
    if (found > FORMAT) {
      throw CannotOpen.newerFormat(client.describe(), found, FORMAT);
    }
    if (found == 0) {
      // No partitions, since an insert is atomic only within one. And no ReplacingMergeTree, which
      // would drop old versions under an open snapshot.
      create(
          client,
          "multikey_rows (section Int64, kind Int8, id Int64, version Int64, piece Int32,"
              + " written_at Int64, data String) ENGINE = MergeTree"
              + " ORDER BY (section, kind, id, version, piece)",
          ROWS);
      create(
          client,
          "multikey_claim (epoch Int64, token Int64, beat Int64)"
              + " ENGINE = ReplacingMergeTree(beat) ORDER BY (epoch, token)",
          ROWS);
    }
    if (found < FORMAT) {
      create(
          client,
          "multikey_chunks (section Int64, blob Int64, first_byte Int64, size Int32, data String)"
              + " ENGINE = MergeTree ORDER BY (section, blob, first_byte)",
          PIECES);
      client.run("INSERT INTO multikey_format VALUES (" + FORMAT + ")");
    }
    return client;
  }

  /**
   * Tries the settings rather than look them up, since a user with rights on its own database only
   * may read {@code system.settings}, but not {@code system.merge_tree_settings}.
   */
  private static void create(ClickHouseClient client, String table, int granularity) {
    String statement =
        "CREATE TABLE IF NOT EXISTS " + table + " SETTINGS index_granularity = " + granularity;
    try {
      client.run(statement + SYNC_SETTINGS);
    } catch (Refusal e) {
      if (!String.valueOf(e.getCause()).contains("Unknown setting")) {
        throw e;
      }
      client.run(statement);
    }
  }
}
