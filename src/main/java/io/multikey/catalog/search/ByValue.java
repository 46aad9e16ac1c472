package io.multikey.catalog.search;

import io.multikey.catalog.view.Dimension;
import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.view.Leaders;
import io.multikey.model.Hit;
import io.multikey.model.Limits;
import io.multikey.model.Order;
import io.multikey.model.Position;
import io.multikey.model.Query;
import io.multikey.model.Tag;
import io.multikey.model.ValueOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Walks the matches of a query by their values of one dimension. An item with several stands at the
 * first of them, those with one value go by age, and those without any that fits come last.
 */
final class ByValue {
  /**
   * An item in the walk.
   *
   * @param value null among those without one
   */
  record Placed(Hit hit, @Nullable Tag value) {}

  private final IndexView view;
  private final Query query;
  private final Dimension dimension;
  private final ValueOrder order;
  private final Comparator<Position> direction;
  private final int limit;
  private final List<Placed> found = new ArrayList<>();
  private boolean anyMisfit;

  ByValue(IndexView view, Query query, Dimension dimension, boolean highestFirst, int limit) {
    this.view = view;
    this.query = query;
    this.dimension = dimension;
    this.order = dimension.orderAmong(view, query, ValueOrder.Guess::forAll);
    this.direction = highestFirst ? Comparator.reverseOrder() : Comparator.naturalOrder();
    this.limit = limit;
  }

  List<Placed> first() {
    return from(null, 0);
  }

  /**
   * Those after the item with this id and value, which is empty among those without one. Null if
   * that is no value.
   */
  @Nullable List<Placed> after(String tag, long id) {
    if (tag.isEmpty()) {
      anyMisfit = true;
      return withRest(id);
    }
    Position position =
        tag.startsWith(dimension.prefix())
            ? order.position(tag.substring(dimension.prefix().length()))
            : null;
    return position == null ? null : from(position, id);
  }

  private List<Placed> from(@Nullable Position start, long startId) {
    Position reached = start;
    long id = startId;
    while (true) {
      Leaders leaders = leadersFrom(reached);
      for (Map.Entry<Position, Set<Tag>> group : leaders.groups().entrySet()) {
        Position position = group.getKey();
        Query carrying =
            Query.and(query, new Query.AnyOf(view.rules().inference().expand(group.getValue())));
        add(
            carrying,
            reached != null && position.compareTo(reached) == 0 ? id : 0,
            position,
            Collections.min(group.getValue()));
      }
      if (leaders.isComplete() || found.size() == limit) {
        return withRest(0);
      }
      reached = leaders.groups().lastKey();
      id = Long.MAX_VALUE;
    }
  }

  private Leaders leadersFrom(@Nullable Position start) {
    Leaders leaders = new Leaders(direction, limit + 1);
    dimension.forEachValue(
        view,
        query,
        tag -> {
          Position position = order.position(dimension.valueOf(tag));
          anyMisfit |= position == null;
          if (position != null && (start == null || direction.compare(position, start) >= 0)) {
            leaders.add(position, tag);
          }
        });
    return leaders;
  }

  private List<Placed> withRest(long after) {
    add(
        anyMisfit ? query : Query.and(query, new Query.Not(new Query.Prefix(dimension.prefix()))),
        after,
        null,
        null);
    return found;
  }

  /** Adds those of the candidates that stand at this position. */
  private void add(Query candidates, long after, @Nullable Position position, @Nullable Tag value) {
    long last = after;
    while (found.size() < limit && last < Long.MAX_VALUE) {
      view.deadline().check();
      int wanted = Math.max(limit - found.size(), Limits.DEFAULT_PAGE);
      List<Hit> page = view.index().find(candidates, Order.OLDEST, last, wanted);
      page.stream()
          .filter(hit -> Comparator.nullsLast(direction).compare(positionOf(hit), position) == 0)
          .limit((long) limit - found.size())
          .forEach(hit -> found.add(new Placed(hit, value)));
      last = page.size() < wanted ? Long.MAX_VALUE : page.get(wanted - 1).id();
    }
  }

  private @Nullable Position positionOf(Hit hit) {
    return view.rules().inference().carriedWith(hit.tags()).stream()
        .filter(dimension::has)
        .map(tag -> order.position(dimension.valueOf(tag)))
        .filter(Objects::nonNull)
        .min(direction)
        .orElse(null);
  }
}
