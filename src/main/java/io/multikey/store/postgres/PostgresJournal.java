package io.multikey.store.postgres;

import io.multikey.store.postgres.entity.CopyStream;
import io.multikey.store.sql.Sql;
import io.multikey.store.sql.SqlJournal;
import java.sql.Connection;
import java.util.Collections;
import java.util.List;

/** Where PostgreSQL needs other statements for the journal than the portable ones. */
final class PostgresJournal extends SqlJournal {
  /** COPY takes two round trips, but an INSERT costs the server more for each row. */
  private static final int MANY_ROWS = 8;

  PostgresJournal(Connection connection, long sectionId) {
    super(connection, sectionId, "");
  }

  /**
   * Given a plain range of places, the planner may walk the whole journal to find a rare subject.
   * Given only the pairs, it expects a quarter of all rows, and does the same.
   */
  @Override
  protected Sql ofSubject(long subject, long after, long before) {
    return Sql.of(
        " AND subject BETWEEN ? AND ? AND (subject, place) > (?, ?) AND (subject, place) < (?, ?)",
        subject,
        subject,
        subject,
        after,
        subject,
        before);
  }

  /** The range bounds the scan even if the planner takes the list for a filter. */
  @Override
  protected Sql ofPlaces(List<Long> places) {
    return Sql.of(" AND place BETWEEN ? AND ?", Collections.min(places), Collections.max(places))
        .add(super.ofPlaces(places));
  }

  @Override
  protected void insert(String target, List<List<Object>> rows) {
    if (rows.size() < MANY_ROWS) {
      super.insert(target, rows);
    } else {
      CopyStream.into(connection, target, rows);
    }
  }
}
