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

  enum Kind {
    PUT,
    COMPARE_AND_SET,
    DELETE,
    /** By the tags of one item. */
    GET,
    /** By the tag that both items have. */
    GET_EITHER,
    SEARCH
  }

  boolean isWrite() {
    return kind == Kind.PUT || kind == Kind.COMPARE_AND_SET || kind == Kind.DELETE;
  }

  /** The state afterwards, or null if the request cannot have given what it did in this state. */
  List<String> apply(List<String> state) {
    String own = state.get(item);
    List<String> present = state.stream().filter(each -> !each.equals(ABSENT)).toList();
    String answer =
        switch (kind) {
          case PUT -> own.equals(ABSENT) ? "201" : "200";
          case COMPARE_AND_SET -> own.equals(expected) ? "200" : "412";
          case DELETE -> own.equals(ABSENT) ? "404" : "204";
          case GET -> own.equals(ABSENT) ? "404" : "200 " + own;
          case GET_EITHER ->
              present.isEmpty() ? "404" : present.size() == 2 ? "409" : "200 " + present.get(0);
          case SEARCH -> "200 " + state;
        };
    if (end != NEVER && !answer.equals(seen)) {
      return null;
    }
    List<String> next = new ArrayList<>(state);
    if (isWrite() && answer.startsWith("2")) {
      next.set(item, kind == Kind.DELETE ? ABSENT : value);
    }
    return next;
  }
}
