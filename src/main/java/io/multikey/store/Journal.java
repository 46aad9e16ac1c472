package io.multikey.store;

import io.multikey.model.Order;
import java.util.List;

/**
 * A section's rows of history, as of one {@link Snapshot}. An engine keeps them in two orders and
 * does not look inside. A page may end early, as a {@link BoundedPage} does; only an empty one is
 * the end.
 */
public interface Journal {
  /** A page of the rows above this place, by place, without those born after this revision. */
  List<JournalRow> after(long place, long bornUpTo, int limit);

  /** The rows at these places, in any order. */
  List<JournalRow> at(List<Long> places, boolean withValues);

  /** A page of one subject's rows that lie strictly between two places. */
  List<JournalRow> about(long subject, long after, long before, Order order, int limit);

  /** How many rows the subject has above this place. */
  long count(long subject, long after);

  /** A page of the rows of up to 500 subjects, by subject and then by place. */
  List<JournalRow> aboutAny(List<Long> subjects, int limit);

  /** The first rows from one subject up to another, by subject and then by place. */
  List<JournalRow> between(long first, long last, int limit);
}
