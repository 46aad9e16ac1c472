package io.multikey.catalog.layers;

import io.multikey.catalog.addresses.Layer;
import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.view.Rules;
import io.multikey.model.Query;
import io.multikey.model.Settings;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import io.multikey.model.Weights;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * The layers that fit one context, weakest first. Equal stacks merge alike.
 *
 * @param profiles those that the context has, which choose among the documents of a Spring file
 * @param anyCase whether those match in any case, as in a section that lowers its tags
 */
record Stack(List<Layer> layers, Set<String> profiles, boolean anyCase) {
  static final int MAX_LAYERS = 256;

  /**
   * It has one layer more than the limit if there are too many.
   *
   * @param usual the precedence for a section that has none
   */
  static Stack of(IndexView view, TagList typed, List<String> usual) {
    Rules rules = view.rules();
    List<String> own = rules.settings().dimensions().precedence();
    TagList context = rules.settings().fold(typed);
    Set<Tag> carried = rules.inference().carriedWith(context);
    boolean anyCase = rules.settings().letterCase() == Settings.Case.LOWER;
    Set<String> profiles =
        anyCase ? new TreeSet<>(Comparator.comparing(Text::lower)) : new HashSet<>();
    for (Tag tag : carried) {
      if (tag.name().startsWith(Spring.PROFILE)) {
        profiles.add(tag.name().substring(Spring.PROFILE.length()));
      }
    }
    return new Stack(
        Layer.of(
            rules,
            own.isEmpty() ? usual : own,
            context,
            view.index().find(new Query.Within(carried), MAX_LAYERS + 1)),
        profiles,
        anyCase);
  }

  long weight() {
    return layers.stream()
        .mapToLong(layer -> Weights.of(layer.hit().key(), layer.hit().tags(), 0))
        .sum();
  }
}
