package io.multikey.model;

import java.util.Locale;

/** Why a request was not carried out. The codes are part of the API and never change. */
public enum ErrorCode {
  BAD_REQUEST(400),
  INVALID_SECTION(400),
  INVALID_TAG(400),
  INVALID_KEY(400),
  SYNTAX(400),
  LIMIT_EXCEEDED(400),
  UNREADABLE_FILE(400),
  UNAUTHENTICATED(401),
  FORBIDDEN(403),
  NOT_FOUND(404),
  METHOD_NOT_ALLOWED(405),
  AMBIGUOUS(409),
  GUARDED(409),
  PINNED(409),
  IMPLIED(409),
  CYCLE(409),
  IDENTIFIER_CONFLICT(409),
  SETTING_CONFLICT(409),
  SECTION_CONFLICT(409),
  GONE(410),
  PRECONDITION_FAILED(412),
  TOO_LARGE(413),
  URI_TOO_LONG(414),
  RANGE_NOT_SATISFIABLE(416),
  TOO_SLOW(422),
  INTERNAL(500),
  /** The request was surely not applied, and may be sent again. */
  UNAVAILABLE(503),
  /** As {@link #UNAVAILABLE}, because a queue is full. */
  OVERLOADED(503),
  /** A write may or may not have been committed. */
  OUTCOME_UNKNOWN(503);

  private final int status;

  ErrorCode(int status) {
    this.status = status;
  }

  /** Whether the cause lies with the service or its database, and not with the request. */
  public boolean isOurs() {
    return status >= 500;
  }

  /** The HTTP status. */
  public int status() {
    return status;
  }

  /** The code as clients see it, such as {@code not-found}. */
  public String code() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
