package io.multikey.store.postgres;

import io.multikey.store.CannotOpen;
import io.multikey.store.sql.Sql;
import io.multikey.store.sql.SqlFailure;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.MigrationInfo;

/** Brings a PostgreSQL database to the current format. */
public final class Migrations {
  private static final String WHERE = "The PostgreSQL database";

  private Migrations() {}

  public static void run(Flyway flyway, DataSource dataSource) {
    try {
      checkEncoding(dataSource);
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
      if (found < known) {
        flyway.migrate();
      }
    } catch (SQLException | SqlFailure | FlywayException e) {
      throw new CannotOpen(WHERE + " cannot be opened", e);
    }
  }

  private static void checkEncoding(DataSource dataSource) throws SQLException {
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
    }
  }
}
