package io.multikey.store.postgres;

import static java.util.Objects.requireNonNullElse;

import io.multikey.model.Refusal;
import io.multikey.store.Failures;
import io.multikey.store.sql.SqlFailure;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** What PostgreSQL's errors mean for a request. */
final class PostgresErrors {
  private PostgresErrors() {}

  /** A serialisation failure or a deadlock, after which the transaction is surely rolled back. */
  static boolean isConflict(RuntimeException failure) {
    SQLException cause = SqlFailure.behind(failure);
    return cause != null
        && ("40001".equals(cause.getSQLState()) || "40P01".equals(cause.getSQLState()));
  }

  static RuntimeException translated(RuntimeException failure) {
    SQLException cause = SqlFailure.behind(failure);
    if (cause == null || failure instanceof Refusal) {
      return failure;
    }
    String state = requireNonNullElse(cause.getSQLState(), "");
    if (state.equals("53100")) {
      return Failures.full(cause);
    }
    String reason = reason(state);
    if (reason != null) {
      return Failures.unavailable(reason, cause);
    }
    // Wrong data or statements are our fault. All else is an outage.
    boolean ours = state.startsWith("22") || state.startsWith("23") || state.startsWith("42");
    return ours ? failure : Failures.unavailable(cause);
  }

  /** For the errors that an operator can do something about. */
  private static @Nullable String reason(String state) {
    return switch (state) {
      case "42P01", "42703" -> DatabaseState.INCOMPLETE.describe();
      case "42501" -> "The PostgreSQL role lacks a privilege on Multikey's tables";
      case "25006" -> "PostgreSQL takes no writes; see its default_transaction_read_only";
      case "25P03" -> "PostgreSQL ended a transaction at its idle_in_transaction_session_timeout";
      case "25P04" -> "PostgreSQL ended a transaction at its transaction_timeout";
      case "57P05" -> "PostgreSQL ended a connection at its idle_session_timeout";
      case "57014" -> "PostgreSQL cancelled a statement, at its statement_timeout or on request";
      case "55P03" ->
          "PostgreSQL's lock_timeout ended the wait for a lock, such as a restore holds";
      default -> null;
    };
  }
}
