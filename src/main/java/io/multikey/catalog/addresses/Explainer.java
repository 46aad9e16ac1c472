package io.multikey.catalog.addresses;

import io.multikey.catalog.graph.Inference;
import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.view.Resolution;
import io.multikey.catalog.view.Rules;
import io.multikey.index.Ranked;
import io.multikey.index.Ranking;
import io.multikey.model.Hit;
import io.multikey.model.Query;
import io.multikey.model.Rank;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Says why a lookup failed. The work is bounded however many items match. */
public final class Explainer {
  private static final int CANDIDATES = 10;
  private static final int SAMPLE = 1000;
  private static final int SPLITS = 10;
  private static final int SUGGESTIONS = 5;

  private Explainer() {}

  /** Explains the failure as it stands now. If the address works by now, the failure stays bare. */
  public static Answer explain(IndexView view, TagList typed, Selector selector, Answer failure) {
    TagList address = view.rules().settings().fold(typed);
    Resolution resolution = Lookup.resolve(view, address, selector);
    if (resolution instanceof Resolution.Ambiguous several) {
      return new Answer.Ambiguous(
          view.head().version(), several, ambiguity(view, address, selector));
    }
    return resolution instanceof Resolution.Missing
        ? new Answer.Missing(view.head().version(), absence(view, address))
        : failure;
  }

  private static Ambiguity ambiguity(IndexView view, TagList address, Selector selector) {
    Query contenders = Lookup.contenders(view, address, selector);
    List<Hit> sample = view.index().find(contenders, SAMPLE);
    boolean whole = sample.size() < SAMPLE;
    boolean layers =
        switch (selector.match()) {
          case SOLE, UNIQUE, EXACT, BEST, LATEST, NEWEST -> false;
          case SPECIFIC -> true;
        };
    // A layer lies inside the address, so adding tags to that would not lead to it.
    List<Hit> rivals = layers ? topmost(view, address, sample) : sample;
    TagList start = layers ? TagList.EMPTY : address;
    return new Ambiguity(
        whole ? rivals.size() : view.index().count(contenders),
        splitBy(view.rules().inference(), rivals),
        rivals.stream()
            .limit(CANDIDATES)
            .map(hit -> new Ambiguity.Candidate(hit, ShortestAddresses.extending(view, hit, start)))
            .toList(),
        misfit(view, address, selector));
  }

  /** The clash is among the fits that no other is above. */
  private static List<Hit> topmost(IndexView view, TagList context, List<Hit> fits) {
    return Layer.topmost(Layer.of(view.rules(), context, fits)).stream()
        .map(Layer::hit)
        .sorted(Comparator.comparingLong(Hit::id))
        .toList();
  }

  private static Ambiguity.@Nullable Misfit misfit(
      IndexView view, TagList address, Selector selector) {
    Latest latest = selector.match() == Match.LATEST ? Latest.of(view, address, selector) : null;
    return latest == null || latest.misfit() == null
        ? null
        : new Ambiguity.Misfit(latest.misfit(), latest.order());
  }

  /** The tags that nearest to half of the sample carry. */
  private static List<Tag> splitBy(Inference inference, List<Hit> sample) {
    Map<Tag, Integer> counts = new HashMap<>();
    Map<Tag, List<Tag>> carried = new HashMap<>();
    Function<Tag, List<Tag>> closure =
        tag -> inference.carriedWith(List.of(tag)).stream().map(inference::canonical).toList();
    for (Hit hit : sample) {
      hit.tags().stream()
          .flatMap(tag -> carried.computeIfAbsent(tag, closure).stream())
          .distinct()
          .forEach(tag -> counts.merge(tag, 1, Integer::sum));
    }
    return counts.entrySet().stream()
        .filter(count -> count.getValue() < sample.size())
        .sorted(
            Comparator.comparingInt(
                    (Map.Entry<Tag, Integer> count) ->
                        Math.abs(2 * count.getValue() - sample.size()))
                .thenComparing(Map.Entry::getKey))
        .limit(SPLITS)
        .map(Map.Entry::getKey)
        .toList();
  }

  private static Absence absence(IndexView view, TagList address) {
    List<List<Hit>> carriers =
        view.index()
            .findEach(address.stream().map(tag -> view.rules().carrying(List.of(tag))).toList(), 1);
    List<Tag> unknown =
        IntStream.range(0, address.size())
            .filter(i -> carriers.get(i).isEmpty())
            .mapToObj(address::get)
            .toList();
    return new Absence(Spelling.near(view, unknown), suggestions(view, address.minus(unknown)));
  }

  /** The items that share most of the tags show which to keep, without trying any subsets. */
  private static List<Absence.Suggestion> suggestions(IndexView view, TagList known) {
    Rules rules = view.rules();
    Set<TagList> kept = new LinkedHashSet<>();
    if (!known.isEmpty() && !view.index().find(rules.carrying(known), 1).isEmpty()) {
      kept.add(known);
    } else if (!known.isEmpty()) {
      List<Set<Tag>> terms = known.stream().map(rules.inference()::expand).toList();
      List<Ranked> nearest =
          view.index().rank(new Ranking(terms, Query.all(), false), Rank.TOP, SAMPLE);
      for (Ranked near : nearest) {
        if (near.rank().matched() == nearest.get(0).rank().matched() && kept.size() < SUGGESTIONS) {
          Set<Tag> carried = rules.inference().carriedWith(near.hit().tags());
          kept.add(TagList.copyOf(known.stream().filter(carried::contains).toList()));
        }
      }
    }
    return kept.stream()
        .map(part -> new Absence.Suggestion(part, view.index().count(rules.carrying(part))))
        .sorted(Comparator.comparingLong(Absence.Suggestion::total))
        .toList();
  }
}
