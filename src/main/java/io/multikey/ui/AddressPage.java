package io.multikey.ui;

import io.multikey.catalog.addresses.Match;
import io.multikey.model.Words;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an address gives. At most one of the outcomes is set, and none before anything is typed.
 *
 * @param problem why the typed text is no address
 */
public record AddressPage(
    String typed,
    String match,
    @Nullable String problem,
    @Nullable String curl,
    @Nullable Found found,
    @Nullable Ambiguous ambiguous,
    @Nullable Missing missing) {

  /** A kind of match in the form's list. */
  public record Choice(String word, String label) {}

  public List<Choice> choices() {
    return Stream.concat(Stream.of(Match.onV2()), Stream.of(Match.SOLE))
        .map(kind -> new Choice(Words.of(kind), AddressTrial.label(kind)))
        .toList();
  }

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

  static AddressPage unanswered(String typed, Match match, @Nullable String problem) {
    return new AddressPage(typed, Words.of(match), problem, null, null, null, null);
  }
}
