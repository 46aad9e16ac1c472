package io.multikey.catalog.addresses;

import io.multikey.model.Hit;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.ValueOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Why an address is ambiguous, and the ways out.
 *
 * @param splitBy the tags that divide the matches most evenly, best first
 */
public record Ambiguity(
    long total, List<Tag> splitBy, List<Candidate> candidates, @Nullable Misfit misfit) {
  /** A value that the candidates have, and that has no place in its dimension's order. */
  public record Misfit(Tag tag, ValueOrder order) {}

  /**
   * One of the matches.
   *
   * @param address gives this item under {@link Match#UNIQUE}; null if only its key does
   */
  public record Candidate(Hit hit, @Nullable TagList address) {}
}
