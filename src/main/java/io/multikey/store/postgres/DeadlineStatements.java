package io.multikey.store.postgres;

import static java.util.Objects.requireNonNull;

import io.multikey.model.Deadline;
import io.multikey.store.sql.Sql;
import io.multikey.store.sql.SqlFailure;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.postgresql.jdbc.PgStatement;

/** Runs an index's statements, and has the server cancel one that outlasts the deadline. */
final class DeadlineStatements {
  private static final String CANCELLED = "57014";
  private static final int TIMER_SLACK_MILLIS = 10;
  private static final int FETCH_SIZE = 10_000;

  private final Connection connection;
  private final Deadline deadline;

  DeadlineStatements(Connection connection, Deadline deadline) {
    this.connection = connection;
    this.deadline = deadline;
  }

  void forEach(Sql sql, Sql.RowConsumer consumer) {
    long millis = deadline.remainingMillis();
    try {
      sql.tuned(
              statement -> {
                statement.unwrap(PgStatement.class).setQueryTimeoutMs(millis);
                statement.setFetchSize(FETCH_SIZE);
              })
          .forEach(connection, consumer);
    } catch (SqlFailure e) {
      boolean cancelled = CANCELLED.equals(requireNonNull(SqlFailure.behind(e)).getSQLState());
      // An operator can cancel a statement too, and then a larger budget is no cure.
      boolean due = cancelled && millis > 0 && deadline.remainingMillis() <= TIMER_SLACK_MILLIS;
      throw due ? deadline.exceeded() : e;
    }
  }

  <T> List<T> list(Sql sql, Sql.RowReader<T> reader) {
    List<T> rows = new ArrayList<>();
    forEach(sql, row -> rows.add(reader.read(row)));
    return rows;
  }

  /** Reads rows of a name and a count. */
  <K> Map<K, Long> counts(Sql sql, Function<String, K> key) {
    Map<K, Long> counts = new HashMap<>();
    forEach(sql, row -> counts.put(key.apply(row.getString(1)), row.getLong(2)));
    return counts;
  }
}
