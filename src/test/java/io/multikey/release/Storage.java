package io.multikey.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.store.sql.Sql;
import io.multikey.testing.ClickHouse;
import io.multikey.testing.DatabaseServer;
import io.multikey.testing.MariaDb;
import io.multikey.testing.Postgres;
import io.multikey.testing.Scratch;
import io.multikey.testing.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;

/** A new database on one engine, which can be saved as a fixture or filled from one. */
public interface Storage extends AutoCloseable {
  List<String> ENGINES = List.of("sqlite", "postgres", "mariadb", "clickhouse");

  static Storage on(String engine) {
    return switch (engine) {
      case "sqlite" -> new Sqlite(Scratch.folder().resolve("multikey.db"));
      case "postgres" -> new OnPostgres(Postgres.shared(), Postgres.shared().newDatabase());
      case "mariadb" -> new OnMariaDb();
      case "clickhouse" -> new OnClickHouse();
      default -> throw new IllegalArgumentException(engine);
    };
  }

  Service service();

  /** The number that a query gives, also while the service runs. */
  long number(String query);

  /** The bytes in all chunks of large values. */
  default long chunkBytes() {
    return number("SELECT COALESCE(SUM(end_byte - first_byte), 0) FROM value_chunk");
  }

  /** The service has stopped. {@code classes} is the jar with the release's own code. */
  void save(Release release, Path classes) throws IOException, SQLException;

  void load(Release release) throws IOException;

  @Override
  default void close() {}

  /** The file itself. */
  record Sqlite(Path file) implements Storage {
    @Override
    public long number(String query) {
      try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file)) {
        return Sql.of(query).first(connection, row -> row.getLong(1)).orElseThrow();
      } catch (SQLException e) {
        throw new IllegalStateException(e);
      }
    }

    @Override
    public Service service() {
      return Service.on("jdbc:sqlite:" + file);
    }

    @Override
    public void save(Release release, Path classes) throws IOException {
      assertThat(Path.of(file + "-wal")).doesNotExist();
      Files.write(release.file("sqlite/multikey.db"), Files.readAllBytes(file));
    }

    @Override
    public void load(Release release) throws IOException {
      Files.copy(release.file("sqlite/multikey.db"), file);
    }
  }

  /** The release's own migrations and every row, since the embedded server has no pg_dump. */
  record OnPostgres(Postgres server, String database) implements Storage {
    private static final String HISTORY_TABLE =
        """
        SELECT format('CREATE TABLE flyway_schema_history (%s);', string_agg(concat_ws(' ',
            attname, format_type(atttypid, atttypmod), CASE WHEN attnotnull THEN 'NOT NULL' END,
            'DEFAULT ' || pg_get_expr(adbin, adrelid)), ', ' ORDER BY attnum))
          FROM pg_attribute LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)
          WHERE attrelid = 'flyway_schema_history'::regclass AND attnum > 0
        UNION ALL
        SELECT format('ALTER TABLE flyway_schema_history ADD CONSTRAINT %I %s;',
            conname, pg_get_constraintdef(oid))
          FROM pg_constraint WHERE conrelid = 'flyway_schema_history'::regclass
        """;

    @Override
    public Service service() {
      return Service.on(server.url(database));
    }

    @Override
    public long number(String query) {
      return Long.parseLong(server.query(database, query).get(0));
    }

    @Override
    public void save(Release release, Path classes) throws IOException {
      List<String> dump = new ArrayList<>();
      try (JarFile jar = new JarFile(classes.toFile())) {
        for (JarEntry migration :
            jar.stream()
                .filter(entry -> entry.getName().matches("db/postgres/V\\d+__.*\\.sql"))
                .sorted(
                    Comparator.comparingInt(
                        entry -> Integer.parseInt(entry.getName().replaceAll("^\\D+|__.*", ""))))
                .toList()) {
          dump.add(new String(jar.getInputStream(migration).readAllBytes(), UTF_8));
        }
      }
      dump.addAll(server.query(database, HISTORY_TABLE));
      for (String table :
          server.query(
              database, "SELECT tablename FROM pg_tables WHERE schemaname = 'public' ORDER BY 1")) {
        dump.addAll(
            server.query(
                database,
                "SELECT format('INSERT INTO @ SELECT (%L::@).*;', t::text) FROM @ t"
                    .replace("@", table)));
      }
      release.write("postgres/dump.sql", dump);
    }

    @Override
    public void load(Release release) {
      server.query(database, release.text("postgres/dump.sql"));
    }
  }

  /** A server of its own, whose dump has one statement on each line. */
  abstract class OnServer<S extends DatabaseServer> implements Storage {
    final S server;
    final String database;
    private final String dump;

    OnServer(S server, String engine) {
      this.server = server;
      this.dump = engine + "/dump.sql";
      server.start();
      database = server.newDatabase();
    }

    abstract List<String> statements(String table) throws SQLException;

    @Override
    public Service service() {
      return server.serviceOn(database);
    }

    @Override
    public long number(String query) {
      return Long.parseLong(server.query(database, query).get(0));
    }

    @Override
    public void save(Release release, Path classes) throws IOException, SQLException {
      List<String> statements = new ArrayList<>();
      for (String table : server.query(database, "SHOW TABLES")) {
        statements(table).forEach(each -> statements.add(each.replaceAll("\\s+", " ") + ";"));
      }
      release.write(dump, statements);
    }

    @Override
    public void load(Release release) {
      release.lines(dump).forEach(line -> server.query(database, line.replaceFirst(";$", "")));
    }

    @Override
    public void close() {
      server.close();
    }
  }

  final class OnMariaDb extends OnServer<MariaDb> {
    OnMariaDb() {
      super(new MariaDb(), "mariadb");
    }

    @Override
    List<String> statements(String table) throws SQLException {
      try (Connection connection =
          DriverManager.getConnection(server.url(database), MariaDb.USER, MariaDb.PASSWORD)) {
        List<String> statements =
            new ArrayList<>(
                Sql.of("SHOW CREATE TABLE " + table).list(connection, row -> row.getString(2)));
        List<String> literals =
            Sql.of("SHOW COLUMNS FROM " + table)
                .list(
                    connection,
                    row ->
                        (row.getString(2).contains("blob")
                                ? "CONCAT('X', QUOTE(HEX(`%s`)))"
                                : "QUOTE(`%s`)")
                            .formatted(row.getString(1)));
        Sql.of("SELECT CONCAT_WS(', ', " + String.join(", ", literals) + ") FROM " + table)
            .forEach(
                connection,
                row ->
                    statements.add("INSERT INTO " + table + " VALUES (" + row.getString(1) + ")"));
        return statements;
      }
    }
  }

  final class OnClickHouse extends OnServer<ClickHouse> {
    OnClickHouse() {
      super(new ClickHouse(), "clickhouse");
    }

    @Override
    public long chunkBytes() {
      return number("SELECT sum(size) FROM multikey_chunks");
    }

    @Override
    List<String> statements(String table) {
      List<String> statements = new ArrayList<>();
      statements.add(
          String.join(" ", server.query(database, "SHOW CREATE TABLE " + table + " FORMAT TSVRaw"))
              .replace(database + ".", ""));
      List<String> literals =
          server.query(database, "DESCRIBE TABLE " + table).stream()
              .map(line -> line.split("\t"))
              .map(
                  column ->
                      (column[1].equals("String") ? "concat('unhex(''', hex(%s), ''')')" : "%s")
                          .formatted(column[0]))
              .toList();
      String select = "SELECT " + String.join(", ", literals) + " FROM " + table + " FORMAT TSVRaw";
      List<String> rows =
          server.query(database, select).stream()
              .map(row -> "(" + row.replace("\t", ", ") + ")")
              .toList();
      // Each insert makes a part, and the server refuses more when it has a few hundred.
      for (int from = 0; from < rows.size(); from += 10) {
        List<String> some = rows.subList(from, Math.min(rows.size(), from + 10));
        statements.add("INSERT INTO " + table + " VALUES " + String.join(", ", some));
      }
      return statements;
    }
  }
}
