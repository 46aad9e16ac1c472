package io.multikey.faults;

import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import java.util.ArrayList;
import java.util.List;

/**
 * One request of a history, on a group of two items whose state is their two values.
 *
 * @param end {@link #NEVER} if the outcome is unknown: the write may take effect at any later time,
 *     or not at all
 * @param seen the status, and for a read what it gave
 */
record Operation(
    Kind kind, int item, String value, String expected, long start, long end, String seen) {
  static final long NEVER = Long.MAX_VALUE;
  static final String ABSENT = "-";

  /** Ends a value that a rollback has brought back, and that so has another ETag than it had. */
  private static final String AGAIN = "'";

  enum Kind {
    PUT,
    COMPARE_AND_SET,
    DELETE,
    /** By the tags of one item. */
    GET,
    /** By the tag that both items have. */
    GET_EITHER,
    SEARCH,
    /** Of a value that is stored in chunks. */
    PUT_LARGE,
    PUT_EXPIRING,
    /** Waits while the item has the ETag of the expected value. */
    WATCH,
    /** Reads the item at the revision that wrote the expected value. */
    GET_PAST,
    /** Brings the item back to that revision. */
    ROLL_BACK,
    /** No request: the service deletes the value at some time after it is due. */
    EXPIRE;

    static final List<Kind> PLAIN = List.of(values()).subList(0, PUT_LARGE.ordinal());

    boolean expects() {
      return this == COMPARE_AND_SET || this == WATCH || this == GET_PAST || this == ROLL_BACK;
    }
  }

  boolean isPut() {
    return kind == Kind.PUT
        || kind == Kind.PUT_LARGE
        || kind == Kind.PUT_EXPIRING
        || kind == Kind.COMPARE_AND_SET;
  }

  boolean isWrite() {
    return isPut() || kind == Kind.DELETE || kind == Kind.ROLL_BACK;
  }

  /** The state afterwards, or null if the request cannot have given what it did in this state. */
  List<String> apply(List<String> state) {
    List<String> values = state.stream().map(each -> each.replace(AGAIN, "")).toList();
    String own = values.get(item);
    boolean unchanged = state.get(item).equals(expected);
    List<String> present = values.stream().filter(each -> !each.equals(ABSENT)).toList();
    String read = own.equals(ABSENT) ? "404" : "200 " + own;
    String answer =
        switch (kind) {
          case PUT, PUT_LARGE, PUT_EXPIRING -> own.equals(ABSENT) ? "201" : "200";
          case COMPARE_AND_SET -> unchanged ? "200" : "412";
          case DELETE -> own.equals(ABSENT) ? "404" : "204";
          case GET -> read;
          case GET_EITHER ->
              present.isEmpty() ? "404" : present.size() == 2 ? "409" : "200 " + present.get(0);
          case SEARCH -> "200 " + values;
          case WATCH -> unchanged ? "304" : read;
          case GET_PAST -> "200 " + expected;
          case ROLL_BACK -> own.equals(expected) ? "200 0" : "200 1";
          case EXPIRE -> "";
        };
    if (end != NEVER && !answer.equals(seen)) {
      return null;
    }
    List<String> next = new ArrayList<>(state);
    if (isPut() && answer.startsWith("2")) {
      next.set(item, value);
    } else if (kind == Kind.DELETE || (kind == Kind.EXPIRE && own.equals(value))) {
      next.set(item, ABSENT);
    } else if (kind == Kind.ROLL_BACK && !own.equals(expected)) {
      next.set(item, expected + AGAIN);
    }
    return next;
  }
}
