package io.multikey.store.clickhouse;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jboss.logging.Logger;

/**
 * Deletes the rows that no snapshot can read any more.
 *
 * <p>The server does this in the background, one part of the table after another. Each row that
 * goes is one that readers already pass over, so they see no difference at any point in between.
 */
final class RowSweeper {
  /** Keeps a statement well below the server's limits. */
  static final int SECTIONS_AT_ONCE = 50;

  /**
   * Deleting rewrites parts that all sections share, so it waits for a tenth as much waste as data.
   */
  private static final int DATA_PER_WASTE = 10;

  private static final Duration OVERDUE = Duration.ofHours(1);
  private static final Logger LOG = Logger.getLogger(RowSweeper.class);

  private RowSweeper() {}

  /** The markers as of which to sweep; none if it is not yet worth it. */
  static List<CommitMarker> due(CommitMarkers markers) {
    List<CommitMarker> due = new ArrayList<>();
    long size = 0;
    long waste = 0;
    for (CommitMarker newest : markers.all()) {
      CommitMarker oldest = markers.oldestInUse(newest.section());
      size += newest.size();
      if (oldest.waste() > newest.swept()) {
        waste += oldest.waste() - newest.swept();
        due.add(oldest);
      }
    }
    return waste >= size / DATA_PER_WASTE ? due : List.of();
  }

  static boolean isRunning(ClickHouseClient client) {
    long seconds =
        client.number(
            "SELECT now() - create_time + 1 FROM system.mutations WHERE database ="
                + " currentDatabase() AND table = 'multikey_rows' AND is_done = 0 ORDER BY"
                + " create_time LIMIT 1");
    if (seconds > OVERDUE.toSeconds()) {
      LOG.warnf(
          "%s has been deleting old versions for %d minutes; see system.mutations there",
          client.describe(), seconds / 60);
    }
    return seconds > 0;
  }

  /** Starts to delete what is superseded as of these markers. */
  static void start(ClickHouseClient client, List<CommitMarker> markers) {
    String visible = anyOf(markers, CommitMarker::visible);
    // A tombstone goes in a later sweep than what it hides, which would otherwise show again.
    // No subquery in FROM, which old servers accept here and then fail on for ever.
    String superseded =
        "SELECT section, kind, id, arrayJoin(arraySlice(arrayReverseSort(groupUniqArray(version)),"
            + (" if(max(piece) = "
                + VersionedRow.TOMBSTONE
                + ", 1, 2))) FROM multikey_rows WHERE "
                + visible)
            + (" AND kind != " + VersionedRow.LOG + " GROUP BY section, kind, id");
    String relogged =
        "SELECT section, kind, id, piece,"
            + " arrayJoin(arraySlice(arrayReverseSort(groupUniqArray(version)), 2)) FROM"
            + " multikey_rows WHERE "
            + (visible + " AND kind = " + VersionedRow.LOG + " GROUP BY section, kind, id, piece");
    client.run(
        "ALTER TABLE multikey_rows DELETE WHERE "
            + anyOf(markers, CommitMarker::written)
            + (" AND (NOT " + visible)
            + (" OR (section, kind, id, piece, version) IN (" + relogged + ")")
            + (" OR (section, kind, id, version) IN (" + superseded + "))"));
  }

  private static String anyOf(
      List<CommitMarker> markers, Function<CommitMarker, String> condition) {
    return markers.stream().map(condition).collect(Collectors.joining(") OR (", "((", "))"));
  }
}
