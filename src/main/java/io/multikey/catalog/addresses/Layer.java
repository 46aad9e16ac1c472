package io.multikey.catalog.addresses;

import io.multikey.catalog.graph.Inference;
import io.multikey.catalog.view.Rules;
import io.multikey.model.Hit;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * An item that fits a context, and what orders it among the others. Of two layers, the one with the
 * higher rank wins; with equal ranks, the one whose tags contain the other's.
 *
 * @param rank for each dimension of the precedence, strongest first: where the layer's values stand
 *     in the context, last first, and then a 0
 * @param tags under their canonical names
 */
public record Layer(Hit hit, List<Integer> rank, Set<Tag> tags) {
  /** Every layer comes after those that it is above. The time of writing plays no part. */
  private static final Comparator<Layer> WEAKEST_FIRST =
      Comparator.<Layer, Layer>comparing(layer -> layer, Layer::compareRank)
          .thenComparingInt(layer -> layer.tags.size())
          .thenComparing(layer -> layer.hit.key().text());

  private record Standing(int dimension, int place) {}

  /** The layers of these hits, weakest first. The context must be in the section's case. */
  public static List<Layer> of(Rules rules, TagList context, List<Hit> fits) {
    return of(rules, rules.settings().dimensions().precedence(), context, fits);
  }

  /** The same under another precedence than the section's. */
  public static List<Layer> of(
      Rules rules, List<String> precedence, TagList context, List<Hit> fits) {
    Inference inference = rules.inference();
    Map<Tag, Standing> standing = new HashMap<>();
    List<Layer> layers = new ArrayList<>(fits.size());
    for (Hit hit : fits) {
      TagList tags = inference.isEmpty() ? hit.tags() : hit.tags().map(inference::canonical);
      List<Standing> places = new ArrayList<>(tags.size());
      tags.forEach(
          tag ->
              places.add(
                  standing.computeIfAbsent(
                      tag, own -> standingOf(own, precedence, context, inference))));
      places.sort(Comparator.comparingInt(Standing::place).reversed());
      List<Integer> rank = new ArrayList<>();
      for (int dimension = precedence.size() - 1; dimension >= 0; dimension--) {
        for (Standing place : places) {
          if (place.dimension() == dimension) {
            rank.add(place.place());
          }
        }
        rank.add(0);
      }
      layers.add(new Layer(hit, rank, Set.copyOf(tags)));
    }
    layers.sort(WEAKEST_FIRST);
    return layers;
  }

  /** Those that no other is above. */
  static List<Layer> topmost(List<Layer> layers) {
    return layers.stream()
        .filter(layer -> layers.stream().noneMatch(other -> other.isAbove(layer)))
        .toList();
  }

  public boolean isAbove(Layer other) {
    int order = compareRank(other);
    return order > 0
        || (order == 0 && tags.size() > other.tags.size() && tags.containsAll(other.tags));
  }

  private int compareRank(Layer other) {
    for (int i = 0; i < Math.min(rank.size(), other.rank.size()); i++) {
      int order = rank.get(i).compareTo(other.rank.get(i));
      if (order != 0) {
        return order;
      }
    }
    return 0;
  }

  /**
   * The strongest listed dimension that the tag has under any name, or -1; and its place in the
   * context. A tag that the context only implies stands just before the last that does.
   */
  private static Standing standingOf(
      Tag tag, List<String> precedence, TagList context, Inference inference) {
    Set<Tag> names = inference.synonyms(tag);
    int dimension = -1;
    for (Tag name : names) {
      int equals = name.name().indexOf('=');
      dimension =
          Math.max(
              dimension, equals <= 0 ? -1 : precedence.indexOf(name.name().substring(0, equals)));
    }
    int named = 0;
    int implied = 0;
    for (int i = 0; dimension >= 0 && i < context.size(); i++) {
      named = names.contains(context.get(i)) ? 2 * i + 2 : named;
      implied = inference.expand(tag).contains(context.get(i)) ? 2 * i + 1 : implied;
    }
    return new Standing(dimension, named > 0 ? named : implied);
  }
}
