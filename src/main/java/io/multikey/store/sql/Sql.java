package io.multikey.store.sql;

import io.multikey.store.BoundedPage;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A statement in the making. Its text comes from the program; everything else is a parameter. */
public final class Sql {
  /** Reads the current row. */
  public interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  /** Takes the current row. */
  public interface RowConsumer {
    void accept(ResultSet row) throws SQLException;
  }

  /** Adjusts a statement before it runs. */
  public interface Tuning {
    void apply(PreparedStatement statement) throws SQLException;
  }

  private static final int FIRST_FETCH = 32;
  private static final int LARGEST_FETCH = 256;

  private final StringBuilder text = new StringBuilder();
  private final List<@Nullable Object> parameters = new ArrayList<>();
  private Tuning tuning = statement -> {};

  public static Sql of(String text, @Nullable Object... parameters) {
    return new Sql().add(text, parameters);
  }

  public Sql add(String more, @Nullable Object... moreParameters) {
    text.append(more);
    Collections.addAll(parameters, moreParameters);
    return this;
  }

  public Sql add(Sql more) {
    text.append(more.text);
    parameters.addAll(more.parameters);
    return this;
  }

  public Sql tuned(Tuning newTuning) {
    tuning = newTuning;
    return this;
  }

  public void run(Connection connection) {
    forEach(connection, row -> {});
  }

  /** Returns how many rows changed. */
  public int update(Connection connection) {
    try (PreparedStatement statement = connection.prepareStatement(text.toString())) {
      bind(statement, parameters);
      return statement.executeUpdate();
    } catch (SQLException e) {
      throw new SqlFailure(e);
    }
  }

  public <T> List<T> list(Connection connection, RowReader<T> reader) {
    List<T> rows = new ArrayList<>();
    forEach(connection, row -> rows.add(reader.read(row)));
    return rows;
  }

  /** Fills the page, and fetches few rows beyond those that fit. Needs a transaction. */
  public <T> List<T> page(Connection connection, BoundedPage<T> page, RowReader<T> reader) {
    tuned(statement -> statement.setFetchSize(FIRST_FETCH))
        .read(
            connection,
            rows -> {
              while (page.hasRoom() && rows.next()) {
                page.add(reader.read(rows));
                if (page.entries().size() % FIRST_FETCH == 0) {
                  rows.setFetchSize(page.room(LARGEST_FETCH));
                }
              }
            });
    return page.entries();
  }

  public <T> Optional<T> first(Connection connection, RowReader<T> reader) {
    return list(connection, reader).stream().findFirst();
  }

  /** Gives each consumer in turn the rows of the next statement that returns columns. */
  public void forEach(Connection connection, RowConsumer... consumers) {
    RowConsumer[] results = new RowConsumer[consumers.length];
    Arrays.setAll(
        results,
        i ->
            rows -> {
              while (rows.next()) {
                consumers[i].accept(rows);
              }
            });
    read(connection, results);
  }

  /** As {@link #forEach}, but each consumer is given its result once, before the first row. */
  private void read(Connection connection, RowConsumer... results) {
    try (PreparedStatement statement = connection.prepareStatement(text.toString())) {
      bind(statement, parameters);
      tuning.apply(statement);
      for (int i = 0; i < results.length; i++) {
        boolean hasRows = i == 0 ? statement.execute() : statement.getMoreResults();
        while (text.indexOf(";") >= 0 && isPrelude(statement, hasRows)) {
          hasRows = statement.getMoreResults();
        }
        if (hasRows) {
          try (ResultSet rows = statement.getResultSet()) {
            results[i].accept(rows);
          }
        }
      }
    } catch (SQLException e) {
      throw new SqlFailure(e);
    }
  }

  /** Runs one statement for each element, as a JDBC batch. */
  public static <T> void batch(
      Connection connection,
      String text,
      Collection<T> elements,
      Function<T, List<? extends @Nullable Object>> parameters) {
    if (elements.isEmpty()) {
      return;
    }
    try (PreparedStatement statement = connection.prepareStatement(text)) {
      for (T element : elements) {
        bind(statement, parameters.apply(element));
        statement.addBatch();
      }
      statement.executeBatch();
    } catch (SQLException e) {
      throw new SqlFailure(e);
    }
  }

  /** Statements that return no column may come first, to save round trips. */
  private static boolean isPrelude(PreparedStatement statement, boolean hasRows)
      throws SQLException {
    return hasRows
        ? statement.getResultSet().getMetaData().getColumnCount() == 0
        : statement.getUpdateCount() >= 0;
  }

  private static void bind(PreparedStatement statement, List<? extends @Nullable Object> parameters)
      throws SQLException {
    for (int i = 0; i < parameters.size(); i++) {
      Object parameter = parameters.get(i);
      // The driver would make strings an array of varchar, which no operator compares with text[].
      statement.setObject(
          i + 1,
          parameter instanceof Object[] array
              ? statement
                  .getConnection()
                  .createArrayOf(array instanceof UUID[] ? "uuid" : "text", array)
              : parameter);
    }
  }
}
