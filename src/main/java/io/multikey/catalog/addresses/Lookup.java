package io.multikey.catalog.addresses;

import io.multikey.catalog.graph.Inference;
import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.view.Resolution;
import io.multikey.catalog.view.Rules;
import io.multikey.index.Ranked;
import io.multikey.index.Ranking;
import io.multikey.model.Hit;
import io.multikey.model.Order;
import io.multikey.model.Query;
import io.multikey.model.Rank;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The kinds of {@link Match}. */
public final class Lookup {
  /** A configuration has about this many layers at most; more take the longer way. */
  private static final int FEW_FITS = 32;

  private Lookup() {}

  public static Resolution resolve(IndexView view, TagList typed, Match match) {
    return resolve(view, typed, Selector.of(match));
  }

  public static Resolution resolve(IndexView view, TagList typed, Selector selector) {
    Rules rules = view.rules();
    TagList address = rules.settings().fold(typed);
    return switch (selector.match()) {
      case SOLE -> only(view, rules.carrying(address));
      case UNIQUE -> unique(view, address);
      case EXACT -> only(view, rules.exactly(address));
      case BEST -> best(view, address);
      case SPECIFIC ->
          rules.settings().dimensions().precedence().isEmpty()
              ? mostSpecific(view, address)
              : strongest(view, address);
      case LATEST -> Latest.of(view, address, selector).resolution();
      case NEWEST ->
          only(
              view.index()
                  .find(selector.among(rules, address), Order.NEWEST, Order.NEWEST.start(), 1));
    };
  }

  /** Whether the match is usually quick. A ranking may read a million rows. */
  public static boolean isBrief(Match match) {
    return switch (match) {
      case SOLE, UNIQUE, EXACT, SPECIFIC, LATEST, NEWEST -> true;
      case BEST -> false;
    };
  }

  /** The items among which a match chooses. The address must be in the section's case. */
  static Query contenders(IndexView view, TagList address, Selector selector) {
    Rules rules = view.rules();
    return switch (selector.match()) {
      case SOLE, UNIQUE -> rules.carrying(address);
      case EXACT -> rules.exactly(address);
      case BEST -> ranking(rules, address).entrants();
      case SPECIFIC -> rules.within(address);
      case LATEST -> Latest.of(view, address, selector).contenders();
      case NEWEST -> selector.among(rules, address);
    };
  }

  /**
   * Ranks by the address, and leaves out items that have one of its dimensions with other values
   * only.
   */
  public static Ranking ranking(Rules rules, TagList address) {
    Map<String, List<Query>> dimensions = new LinkedHashMap<>();
    for (Tag tag : address) {
      String dimension = tag.dimension();
      if (dimension != null) {
        dimensions.computeIfAbsent(dimension, unused -> new ArrayList<>()).add(Query.tag(tag));
      }
    }
    List<Query> agreeing = new ArrayList<>();
    dimensions.forEach(
        (dimension, values) ->
            agreeing.add(
                Query.or(List.of(new Query.Not(new Query.Prefix(dimension)), Query.or(values)))));
    return new Ranking(terms(rules, address), rules.interpret(Query.and(agreeing)), true);
  }

  /** For each tag, the stored tags that match it. Two names for one tag count once. */
  public static List<Set<Tag>> terms(Rules rules, TagList tags) {
    Inference inference = rules.inference();
    return tags.map(inference::canonical).stream().map(inference::expand).toList();
  }

  private static Resolution only(IndexView view, Query query) {
    return only(view.index().find(query, 2));
  }

  static Resolution only(List<Hit> hits) {
    if (hits.size() == 1) {
      return new Resolution.Found(hits.get(0));
    }
    return hits.isEmpty() ? new Resolution.Missing() : new Resolution.Ambiguous(hits);
  }

  private static Resolution unique(IndexView view, TagList address) {
    Resolution sole = only(view, view.rules().carrying(address));
    return sole instanceof Resolution.Ambiguous ? tieBreak(view, address, sole) : sole;
  }

  private static Resolution tieBreak(IndexView view, Collection<Tag> tags, Resolution otherwise) {
    Resolution exact = only(view, view.rules().exactly(tags));
    return exact instanceof Resolution.Found ? exact : otherwise;
  }

  private static Resolution best(IndexView view, TagList address) {
    List<Ranked> first = view.index().rank(ranking(view.rules(), address), Rank.TOP, 1);
    return first.isEmpty() ? new Resolution.Missing() : new Resolution.Found(first.get(0).hit());
  }

  /**
   * Holds only the layers that may yet win, and of those with the same tags two, which make a tie.
   */
  private static Resolution strongest(IndexView view, TagList context) {
    List<Layer> top = new ArrayList<>();
    view.forEachPage(
        view.rules().within(context),
        fits -> {
          view.deadline().check();
          for (Layer layer : Layer.of(view.rules(), context, fits)) {
            if (top.stream().noneMatch(other -> other.isAbove(layer))
                && top.stream().filter(other -> other.tags().equals(layer.tags())).count() < 2) {
              top.removeIf(layer::isAbove);
              top.add(layer);
            }
          }
        });
    return only(top.stream().map(Layer::hit).toList());
  }

  /** An item that contains every other fit has exactly the tags of all the fits together. */
  private static Resolution mostSpecific(IndexView view, TagList context) {
    Query fitting = view.rules().within(context);
    List<Hit> fits = view.index().find(fitting, FEW_FITS);
    if (fits.size() <= 1) {
      return fits.isEmpty() ? new Resolution.Missing() : new Resolution.Found(fits.get(0));
    }
    Set<Tag> together = new HashSet<>();
    if (fits.size() < FEW_FITS) {
      fits.forEach(fit -> together.addAll(fit.tags()));
    } else {
      view.index().countTags(fitting, "", (tag, count) -> together.add(tag));
    }
    return tieBreak(view, together, new Resolution.Ambiguous(fits));
  }
}
