package io.multikey.store;

import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Refusal;

/** The ways in which a database lets a request down, worded once for all engines. */
public final class Failures {
  private Failures() {}

  public static Refusal unavailable(Throwable cause) {
    return new Refusal(
        ErrorCode.UNAVAILABLE, "The storage is unavailable or full; nothing was changed", cause);
  }

  /** With a reason that the client may see, so one without paths, hosts or data. */
  public static Refusal unavailable(String reason, Throwable cause) {
    return new Refusal(ErrorCode.UNAVAILABLE, reason + ". Nothing was changed", cause);
  }

  public static Refusal outcomeUnknown(Throwable cause) {
    return new Refusal(
        ErrorCode.OUTCOME_UNKNOWN,
        "The storage failed during the commit; read the item to learn whether the write was"
            + " applied",
        cause);
  }

  public static Refusal full(Throwable cause) {
    return new Refusal(ErrorCode.UNAVAILABLE, "The storage is full; nothing was changed", cause);
  }

  /** The chunks of an upload were swept away, or a crash of the database lost some. */
  public static Refusal uploadLost() {
    return new Refusal(
            ErrorCode.UNAVAILABLE,
            "The storage was interrupted, and lost part of the upload; nothing was changed")
        .with(Fact.OF_ONE_WRITE, true);
  }
}
