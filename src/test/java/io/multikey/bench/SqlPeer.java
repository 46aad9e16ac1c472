package io.multikey.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.store.sql.Sql;
import io.multikey.testing.Postgres;
import io.multikey.testing.Programs;
import io.multikey.testing.Required;
import io.multikey.testing.Scratch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Plain PostgreSQL: a table with a GIN index on an array of tags, and a join table for ranking. */
final class SqlPeer {
  private static final int SPARE_ROWS = 100_000;
  private static final int CHECKED = 2000;

  private final Postgres postgres = Postgres.shared();
  private final String database = postgres.newDatabase();
  private final Dataset data;
  private int lookups;

  SqlPeer(Dataset data) {
    this.data = data;
    query(
        "CREATE TABLE item (id serial PRIMARY KEY, tags text[] COLLATE \"C\", value text); CREATE"
            + " TABLE lookup (id int PRIMARY KEY, tags text[]); CREATE TABLE spare (id int PRIMARY"
            + " KEY, tags text[])");
    copy(
        "item (tags, value)",
        IntStream.range(0, data.size)
            .mapToObj(i -> array(data.items.get(i)) + "\t" + Dataset.value(i)));

    copy(
        "spare",
        IntStream.range(0, Math.min(data.size, SPARE_ROWS))
            .mapToObj(i -> i + "\t" + array(data.newItem())));
    // IMMUTABLE has the planner see each query's own tags, as if the client had sent them.
    query(
        "CREATE INDEX ON item USING gin (tags); CREATE FUNCTION tags_of(n int) RETURNS text[]"
            + " IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN (SELECT tags FROM lookup WHERE id = n);"
            + " END'");
    query("VACUUM ANALYZE");
    query("CHECKPOINT");
  }

  /** Checks the first answers, and returns a run of so many seconds. */
  IntFunction<Figure> lookups(List<List<String>> queries) {
    int first = lookups;
    lookups += queries.size();
    copy(
        "lookup",
        IntStream.range(0, queries.size()).mapToObj(i -> first + i + "\t" + array(queries.get(i))));
    List<String> found =
        query(
            "SELECT (SELECT coalesce(string_agg((id - 1)::text, ', ' ORDER BY id), '') FROM item"
                + " WHERE tags @> l.tags) FROM lookup l WHERE id >= "
                + first
                + " ORDER BY id LIMIT "
                + CHECKED);
    assertThat(found.stream().map(ids -> "[" + ids + "]"))
        .isEqualTo(
            queries.stream().limit(CHECKED).map(tags -> data.matches(tags).toString()).toList());
    // No LIMIT: it tempts the planner into a scan of the whole table.
    return seconds ->
        pgbench(
            4,
            seconds,
            queries.size(),
            "SELECT value FROM item WHERE tags @> tags_of(" + first + " + :n);");
  }

  IntFunction<Figure> inserts() {
    String insert =
        "INSERT INTO item (tags, value) SELECT tags, repeat('x', 256) FROM spare WHERE id = :n;";
    return seconds -> pgbench(32, seconds, Math.min(data.size, SPARE_ROWS), insert);
  }

  void addJoinTable() {
    query(
        "CREATE TABLE item_tag AS SELECT tag, id, place - 1 AS place FROM item, unnest(tags) WITH"
            + " ORDINALITY t(tag, place); CREATE INDEX ON item_tag (tag, id) INCLUDE (place)");
    query("VACUUM ANALYZE item_tag");
    query("CHECKPOINT");
  }

  /** On one open connection, as the other side of the comparison has. */
  Figure timed(Plan plan, String statement) {
    try (Connection connection = DriverManager.getConnection(postgres.url(database))) {
      return plan.timed(() -> Sql.of(statement).run(connection));
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  List<String> query(String sql) {
    return postgres.query(database, sql);
  }

  static String array(List<String> tags) {
    return "{" + String.join(",", tags) + "}";
  }

  private void copy(String table, Stream<String> rows) {
    query("COPY " + table + " FROM '" + data.file("rows.tsv", rows).toAbsolutePath() + "'");
  }

  private Figure pgbench(int clients, int seconds, int choices, String statement) {
    Path script =
        data.file("script.sql", Stream.of("\\set n random(0, " + (choices - 1) + ")", statement));
    Path logs = Scratch.folder();
    String output =
        Programs.run(
            Required.program("pgbench").toString(),
            "-n",
            "-h",
            "127.0.0.1",
            "-p",
            "" + postgres.port(),
            "-U",
            "postgres",
            "-c",
            "" + clients,
            // On a busy machine, connecting can take all of the tiny form's one second.
            seconds == 1 ? "--transactions=20" : "--time=" + seconds,
            "-f",
            script.toString(),
            "-l",
            "--log-prefix=" + logs.resolve("log"),
            database);
    try (Stream<String> lines = Files.lines(logs.toFile().listFiles()[0].toPath())) {
      long[] micros =
          lines.mapToLong(line -> Long.parseLong(line.split(" ")[2])).sorted().toArray();
      return new Figure(
          Double.parseDouble(output.replaceFirst("(?s).*tps = ([0-9.]+).*", "$1")),
          "/s",
          micros[micros.length * 99 / 100] / 1000.0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
