package io.multikey.store.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.multikey.store.sql.Sql;
import io.multikey.store.sql.SqlFailure;
import io.multikey.testing.DatabaseServer;
import io.multikey.testing.MariaDb;
import io.multikey.testing.Scratch;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.flywaydb.core.api.FlywayException;
import org.junit.jupiter.api.Test;

/** A later format, which only this test has, on databases that Flyway has never seen. */
class JdbcMigrationsIT {
  private static final List<String> FIRST = JdbcMigrations.SCRIPTS.subList(0, 1);
  private static final List<String> LATER = List.of(FIRST.get(0), "db/later/V2__later.sql");

  @Test
  void everyScriptIsListed() {
    assertThat(new File("src/main/resources/db/jdbc").list())
        .extracting(name -> "db/jdbc/" + name)
        .containsExactlyInAnyOrderElementsOf(JdbcMigrations.SCRIPTS);
  }

  @Test
  void anSqliteFileOfTheFirstReleaseIsAdopted() throws IOException, SQLException {
    Path file = Scratch.folder().resolve("multikey.db");
    Files.copy(Path.of("src/test/resources/releases/1/sqlite/multikey.db"), file);
    assertAdopted(new SqliteDialect(SqliteDialect.SCHEME + file));
  }

  @Test
  void aMariaDbDatabaseWithoutAHistoryIsAdopted() throws SQLException {
    try (MariaDb server = new MariaDb()) {
      server.start();

      Dialect dialect =
          new MariaDbDialect(
              server.url(server.newDatabase()),
              Optional.of(DatabaseServer.USER),
              Optional.of(DatabaseServer.PASSWORD),
              () -> {});
      try (Connection connection = dialect.connect()) {
        connection.setAutoCommit(false);
        JdbcMigrations.run(connection, dialect, FIRST);
        Sql.of("DROP TABLE flyway_schema_history").run(connection);
      }
      assertAdopted(dialect);
    }
  }

  private static void assertAdopted(Dialect dialect) throws SQLException {
    Sql history = Sql.of("SELECT type, version FROM flyway_schema_history ORDER BY installed_rank");
    try (Connection connection = dialect.connect()) {
      connection.setAutoCommit(false);
      JdbcMigrations.run(connection, dialect, FIRST);
      assertThatThrownBy(() -> history.run(connection))
          .as("Flyway stays off a current database")
          .isInstanceOf(SqlFailure.class);

      assertThatThrownBy(() -> JdbcMigrations.run(connection, dialect, LATER))
          .isInstanceOf(FlywayException.class);
      assertThat(JdbcMigrations.format(connection)).isEqualTo(1);

      Sql.of("CREATE TABLE ready (id BIGINT)").run(connection);
      JdbcMigrations.run(connection, dialect, LATER);
      assertThat(JdbcMigrations.format(connection)).isEqualTo(2);
      assertThat(history.list(connection, row -> row.getString(1) + " " + row.getString(2)))
          .containsExactly("BASELINE 1", "SQL 2");
    }
  }
}
