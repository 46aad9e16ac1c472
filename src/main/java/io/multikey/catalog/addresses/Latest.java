package io.multikey.catalog.addresses;

import io.multikey.catalog.graph.Inference;
import io.multikey.catalog.view.Dimension;
import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.view.Leaders;
import io.multikey.catalog.view.Resolution;
import io.multikey.catalog.view.Rules;
import io.multikey.index.TagIndex;
import io.multikey.model.Hit;
import io.multikey.model.Position;
import io.multikey.model.Query;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.ValueOrder;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The items with the highest value of a dimension.
 *
 * <p>The index keeps the top few values among the carriers of the address's rarest tag. Trying
 * those from the highest down mostly ends at the first, however many versions there are. If none
 * fits the whole address, the values of its own matches are read.
 *
 * @param contenders the items that tie, or that have the misfit
 * @param first up to two of them
 * @param misfit a value among the candidates that does not fit the order
 */
record Latest(Query contenders, List<Hit> first, @Nullable Tag misfit, ValueOrder order) {
  private static final int KEPT = 12;

  /**
   * The highest values of some items, the least of their misfits, and whether each list is whole.
   */
  private record Summit(
      List<Set<Tag>> groups, boolean allGroups, List<Tag> misfits, boolean allMisfits) {}

  private record Climb(Dimension dimension, ValueOrder order, boolean prerelease)
      implements TagIndex.Summary<Summit> {
    @Override
    public Summit of(TagIndex index, Query query) {
      return over(
          action -> index.countTags(query, dimension.prefix(), (tag, count) -> action.accept(tag)),
          Inference.NONE);
    }

    Summit over(Consumer<Consumer<Tag>> values, Inference inference) {
      Leaders leaders = new Leaders(Comparator.reverseOrder(), KEPT);
      NavigableSet<Tag> misfits = new TreeSet<>();
      values.accept(
          tag -> {
            Position position = order.position(dimension.valueOf(tag));
            if (position != null && (prerelease || !position.prerelease())) {
              leaders.add(position, tag);
            } else if (inference.synonyms(tag).stream().noneMatch(this::fits)
                && misfits.add(tag)
                && misfits.size() > KEPT) {
              misfits.pollLast();
            }
          });
      return new Summit(
          leaders.groups().values().stream().map(Set::copyOf).toList(),
          leaders.isComplete(),
          List.copyOf(misfits),
          misfits.size() < KEPT);
    }

    private boolean fits(Tag tag) {
      return dimension.has(tag) && order.fits(dimension.valueOf(tag));
    }
  }

  /** The address must be in the section's case. */
  static Latest of(IndexView view, TagList address, Selector selector) {
    Rules rules = view.rules();
    Query among = selector.among(rules, address);
    Dimension dimension = Dimension.named(rules, selector.by());
    Climb climb =
        new Climb(
            dimension,
            dimension.orderAmong(view, among, ValueOrder.Guess::forMost),
            selector.prerelease());
    Summit wide =
        dimension.own() != null && dimension.isPlain(rules)
            ? view.index().summarize(among, climb)
            : null;
    Latest found =
        wide != null && wide.allMisfits() ? probe(view, among, wide, climb.order()) : null;
    if (wide != null && found != null && (!found.first.isEmpty() || wide.allGroups())) {
      return found;
    }
    return probe(
        view,
        among,
        climb.over(action -> dimension.forEachValue(view, among, action), rules.inference()),
        climb.order());
  }

  Resolution resolution() {
    return misfit != null ? new Resolution.Ambiguous(first) : Lookup.only(first);
  }

  private static Latest probe(IndexView view, Query among, Summit summit, ValueOrder order) {
    for (Tag misfit : summit.misfits()) {
      Latest found = carrying(view, among, Set.of(misfit), misfit, order);
      if (!found.first.isEmpty()) {
        return found;
      }
    }
    for (Set<Tag> group : summit.groups()) {
      Latest found = carrying(view, among, group, null, order);
      if (!found.first.isEmpty()) {
        return found;
      }
    }
    return new Latest(among, List.of(), null, order);
  }

  private static Latest carrying(
      IndexView view, Query among, Set<Tag> values, @Nullable Tag misfit, ValueOrder order) {
    Inference inference = view.rules().inference();
    Query contenders =
        Query.and(among, new Query.AnyOf(inference.isEmpty() ? values : inference.expand(values)));
    return new Latest(contenders, view.index().find(contenders, 2), misfit, order);
  }
}
