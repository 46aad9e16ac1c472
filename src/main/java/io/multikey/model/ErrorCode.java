package io.multikey.model;

/** Why a request was not carried out. The codes are part of the API and never change. */
public enum ErrorCode {
  BAD_REQUEST(400, "A parameter, header or field is unknown or wrong"),
  INVALID_SECTION(400, "The section's name is not allowed"),
  INVALID_TAG(400, "The tag is not allowed"),
  INVALID_KEY(400, "The key is not allowed"),
  SYNTAX(400, "The text cannot be parsed"),
  LIMIT_EXCEEDED(400, "Something is too long or too many"),
  UNREADABLE_FILE(400, "An import cannot be read"),
  DIGEST_MISMATCH(400, "The body does not have the digest that came with it"),
  UNAUTHENTICATED(401, "The token is missing or unknown"),
  FORBIDDEN(403, "The token may not do this"),
  NOT_FOUND(404, "Nothing matches"),
  METHOD_NOT_ALLOWED(405, "The route does not take the method"),
  STALLED(408, "The client stopped sending its body"),
  AMBIGUOUS(409, "Several items match"),
  NOT_MERGEABLE(409, "A layer is no document, or the format cannot carry the merged one"),
  GUARDED(409, "The write is against the section's guard"),
  PINNED(409, "The write would break a pin"),
  WRITE_ONCE(409, "The section is write-once, and the item has other bytes"),
  IMPLIED(409, "A `/v1` write reaches an item only through an implication"),
  CYCLE(409, "The link would close a cycle"),
  IDENTIFIER_CONFLICT(409, "Unique identifiers disagree"),
  SETTING_CONFLICT(409, "Stored data breaks the setting"),
  SNAPSHOT_CONFLICT(409, "The name belongs to another revision"),
  SECTION_CONFLICT(
      409, "The section's state forbids it, as in a restore into one that is not empty"),
  GONE(410, "The log or the history no longer has it, or it was erased"),
  PRECONDITION_FAILED(412, "A condition does not hold"),
  TOO_LARGE(413, "The body is over its limit"),
  URI_TOO_LONG(414, "The request line is over 64 kB"),
  RANGE_NOT_SATISFIABLE(416, "The range starts beyond the value"),
  TOO_SLOW(422, "The work ran out of time"),
  INTERNAL(500, "The log has the cause under the request's id"),
  UNAVAILABLE(503, "Not applied; send it again after `Retry-After`"),
  OVERLOADED(503, "As `unavailable`, because a queue or the memory is full"),
  OUTCOME_UNKNOWN(503, "The write may or may not have been committed");

  private final int status;
  private final String meaning;

  ErrorCode(int status, String meaning) {
    this.status = status;
    this.meaning = meaning;
  }

  /** The cause, in words for the API's description. */
  public String meaning() {
    return meaning;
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
    return Words.of(this);
  }
}
