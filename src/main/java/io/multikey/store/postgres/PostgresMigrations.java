package io.multikey.store.postgres;

import io.multikey.store.CannotOpen;
import io.multikey.store.sql.Sql;
import io.multikey.store.sql.SqlFailure;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.MigrationInfo;

/** Brings a PostgreSQL database to the current format. */
public final class PostgresMigrations {
  private static final String WHERE = "The PostgreSQL database";

  /**
   * What a database looks like before it is touched.
   *
   * @param asFormat its state, if it is taken for the first format, the second, and so on
   * @param restoring whether pg_restore is connected, whose tables may not be visible yet
   * @param latest whether its last migration is that of the current format
   */
  private record Findings(
      List<DatabaseState> asFormat, boolean hasTables, boolean restoring, boolean latest) {
    boolean isCurrent() {
      return latest && !restoring && asFormat.get(asFormat.size() - 1) == DatabaseState.FIT;
    }
  }

  private PostgresMigrations() {}

  public static void run(Flyway flyway, DataSource dataSource) {
    try {
      // Before Flyway reads the history, since another replica may finish migrating in between.
      Findings before = inspect(dataSource);
      if (before.isCurrent()) {
        // Flyway would take thirty round trips and a second connection to say so.
        return;
      }
      int found = 0;
      int known = 0;
      for (MigrationInfo migration : flyway.info().all()) {
        int version =
            migration.getVersion() == null ? 0 : migration.getVersion().getMajor().intValue();
        found = migration.isApplied() ? Math.max(found, version) : found;
        known = migration.getState().isResolved() ? Math.max(known, version) : known;
      }
      if (found > known) {
        throw CannotOpen.newerFormat(WHERE, found, known);
      }
      if (before.asFormat().contains(DatabaseState.STANDBY)) {
        throw new CannotOpen(DatabaseState.STANDBY.describe() + ".");
      }
      // Another replica may have migrated since, so an earlier format counts too.
      boolean whole = before.asFormat().subList(0, found).contains(DatabaseState.FIT);
      if ((before.hasTables() && !whole) || (before.restoring() && found < known)) {
        throw new CannotOpen(DatabaseState.INCOMPLETE.describe() + ".");
      }
      if (found < known) {
        flyway.migrate();
      }
    } catch (SQLException | SqlFailure | FlywayException e) {
      throw new CannotOpen(WHERE + " cannot be opened", e);
    }
  }

  private static Findings inspect(DataSource dataSource) throws SQLException {
    try (Connection connection = dataSource.getConnection()) {
      String encoding =
          Sql.of("SHOW server_encoding").first(connection, row -> row.getString(1)).orElseThrow();
      if (!encoding.equals("UTF8")) {
        throw new CannotOpen(
            WHERE
                + " has the encoding "
                + encoding
                + ". Tags need one created with ENCODING 'UTF8'.");
      }
      // Before the indexes, which are committed together with the tables.
      boolean hasTables =
          exists(
              connection,
              Sql.of(
                  "pg_tables WHERE schemaname = current_schema() AND tablename = ANY(?)",
                  (Object) DatabaseState.tables()));
      boolean restoring =
          exists(
              connection,
              Sql.of(
                  "pg_stat_activity WHERE datname = current_database() AND application_name ="
                      + " 'pg_restore'"));
      List<DatabaseState> states = DatabaseState.asEachFormat(connection);
      boolean latest =
          exists(
                  connection,
                  Sql.of("to_regclass('flyway_schema_history') found WHERE found IS NOT NULL"))
              && exists(
                  connection,
                  Sql.of(
                      "flyway_schema_history HAVING bool_and(success) AND max(split_part(version,"
                          + " '.', 1)::int) = ?",
                      states.size()));
      return new Findings(states, hasTables, restoring, latest);
    }
  }

  private static boolean exists(Connection connection, Sql rows) {
    return Sql.of("SELECT true FROM ").add(rows).first(connection, row -> true).isPresent();
  }
}
