package io.multikey.store.sql;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A statement failed. The engine decides what that means for the request. */
public final class SqlFailure extends RuntimeException {
  public SqlFailure(SQLException cause) {
    super(cause.getMessage(), cause);
  }

  /** The first SQL exception among the causes of a failure, or null. */
  public static @Nullable SQLException behind(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof SQLException sql) {
        return sql;
      }
    }
    return null;
  }
}
