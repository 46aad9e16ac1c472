package io.multikey.store.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.store.CannotOpen;
import io.multikey.store.sql.Sql;
import io.quarkus.flyway.runtime.QuarkusFlywayClassProvider;
import io.quarkus.flyway.runtime.QuarkusFlywayResourceProvider;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.resource.LoadableResource;
import org.flywaydb.core.internal.resource.classpath.ClassPathResource;

/**
 * Brings a database to the current format, with Flyway.
 *
 * <p>The table {@code multikey_format} says which format that is, since every release reads it, and
 * the first has no Flyway history. Flyway takes such a database's format as its baseline. It runs
 * only if there is something to migrate, because it adds about 0.7 s to a start of 3.8 s on the
 * JVM.
 */
final class JdbcMigrations {
  /**
   * Script n makes format n, and a released one never changes. MariaDB commits each definition by
   * itself, so a script that was cut short must be able to run again. They are listed because a
   * native image cannot scan for them, and Quarkus finds only those of its own datasources.
   */
  static final List<String> SCRIPTS = List.of("db/jdbc/V1__schema.sql", "db/jdbc/V2__values.sql");

  private JdbcMigrations() {}

  static void run(Connection connection, Dialect dialect, List<String> scripts)
      throws SQLException {
    Sql.of(
            "CREATE TABLE IF NOT EXISTS multikey_format (version INTEGER NOT NULL PRIMARY KEY)"
                + dialect.tableOptions(false))
        .run(connection);
    int found = format(connection);
    connection.commit();
    if (found > scripts.size()) {
      throw CannotOpen.newerFormat(dialect.describe(), found, scripts.size());
    }
    if (found < scripts.size()) {
      Flyway flyway = flyway(dialect, scripts, found);
      // On MariaDB a script that failed, as on a full disk, would otherwise bar every later start.
      flyway.repair();
      flyway.migrate();
    }
  }

  static int format(Connection connection) {
    return Sql.of("SELECT MAX(version) FROM multikey_format")
        .first(connection, row -> row.getInt(1))
        .orElse(0);
  }

  private static Flyway flyway(Dialect dialect, List<String> scripts, int baseline) {
    ClassLoader loader = JdbcMigrations.class.getClassLoader();
    List<LoadableResource> resources =
        scripts.stream()
            .<LoadableResource>map(script -> new ClassPathResource(null, script, loader, UTF_8))
            .toList();
    return Flyway.configure()
        .dataSource(new DialectDataSource(dialect))
        .resourceProvider(new QuarkusFlywayResourceProvider(resources))
        .javaMigrationClassProvider(new QuarkusFlywayClassProvider<>(List.of()))
        .placeholders(
            Map.of(
                "bytes",
                dialect.bytesType(),
                "ifAbsent",
                dialect.ifAbsent(),
                "smallRows",
                dialect.tableOptions(true),
                "largeRows",
                dialect.tableOptions(false)))
        .baselineOnMigrate(true)
        .baselineVersion(Integer.toString(baseline))
        .load();
  }
}
