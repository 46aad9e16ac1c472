package io.multikey.store.sql;

import java.sql.SQLException;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A statement failed. The engine decides what that means for the request. */
public final class SqlFailure extends RuntimeException {
  public SqlFailure(SQLException cause) {
    super(cause.getMessage(), cause);
  }

  /**
   * The first SQL exception behind a failure, or null. JTA files that of a commit as suppressed.
   */
  public static @Nullable SQLException behind(Throwable failure) {
    if (failure instanceof SQLException sql) {
      return sql;
    }
    return Stream.concat(Stream.ofNullable(failure.getCause()), Stream.of(failure.getSuppressed()))
        .map(SqlFailure::behind)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }
}
