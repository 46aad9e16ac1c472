package io.multikey.ui;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an address gives. At most one of the outcomes is set, and none before anything is typed.
 *
 * @param problem why the typed text is no address
 * @param others if it fails, the kinds of match that would answer
 */
public record AddressPage(
    String typed,
    Asking asking,
    @Nullable String problem,
    @Nullable String curl,
    @Nullable Found found,
    @Nullable Ambiguous ambiguous,
    @Nullable Missing missing,
    @Nullable MergedView merged,
    List<Other> others) {

  /** Another kind of match, and what it gives. */
  public record Other(Anchor kind, String gives) {}

  /** The one item. Only an address that gives it without the help of a ranking can be pinned. */
  public record Found(Card card, Preview preview, @Nullable String pinApi, boolean pinned) {}

  /** Several items, and the ways to choose one. */
  public record Ambiguous(
      String why,
      long total,
      List<Anchor> splits,
      List<Candidate> candidates,
      @Nullable String search) {}

  /** One of several items; {@code address} is null if only its key reaches it. */
  public record Candidate(Card card, @Nullable Anchor address) {}

  /** No item, and the addresses nearby that have one. */
  public record Missing(String why, List<Unknown> unknown, List<Suggestion> suggestions) {}

  /** A tag that no item carries, with the address under each near spelling of it. */
  public record Unknown(String name, List<Anchor> spellings) {}

  /** A part of the address that some items carry. */
  public record Suggestion(Anchor address, long total) {}

  static AddressPage unanswered(String typed, Asking asking, @Nullable String problem) {
    return new AddressPage(typed, asking, problem, null, null, null, null, null, List.of());
  }
}
