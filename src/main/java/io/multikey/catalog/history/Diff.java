package io.multikey.catalog.history;

import static java.util.Objects.requireNonNull;

import io.multikey.catalog.history.Candidates.Pair;
import io.multikey.catalog.view.Page;
import io.multikey.catalog.view.Paging;
import io.multikey.catalog.view.View;
import io.multikey.model.At;
import io.multikey.model.Entry;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Limits;
import io.multikey.model.ValueLimits;
import io.multikey.model.Weights;
import io.multikey.store.Snapshot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lists the items that differ between two points. Only the first page counts them all, and hands
 * the total on in its cursor.
 *
 * @param values present if values come along
 */
public record Diff(Paging paging, @Nullable ValueLimits values) {
  private static final String KIND = "diff";

  /** An item at two points, at one of which it may be absent. */
  public record Difference(Key key, @Nullable Shown before, @Nullable Shown after) {}

  public Page<Difference> between(View now, Past from, Past to) {
    boolean forward = from.point().revision() <= to.point().revision();
    Past older = forward ? from : to;
    Past newer = forward ? to : from;
    List<Long> cursor =
        paging
            .after(KIND, 2)
            .map(parts -> parts.stream().map(part -> paging.number(part, Long.MAX_VALUE)).toList())
            .orElse(List.of());
    Candidates candidates =
        new Candidates(
            older,
            newer.index(now.index(), now.deadline()),
            now.deadline(),
            cursor.isEmpty() ? 0 : cursor.get(0));
    now.retain(Math.min(2L * Weights.PAGE, older.sizeInBytes()));
    List<Pair> listed = new ArrayList<>();
    long counted = 0;
    for (List<Pair> page = candidates.next(); !page.isEmpty(); ) {
      List<Pair> differing =
          differing(page, older.snapshot(now.stored()), newer.snapshot(now.stored()));
      counted += differing.size();
      differing.stream().limit(paging.limit() + 1L - listed.size()).forEach(listed::add);
      page = cursor.isEmpty() || listed.size() <= paging.limit() ? candidates.next() : List.of();
    }
    long total = cursor.isEmpty() ? counted : cursor.get(1);
    Page<Pair> page =
        paging
            .within(listed, this::weight)
            .page(total, listed, KIND, pair -> List.of(pair.order(), total));
    now.retain(
        2 * Math.min(Limits.LIST_WEIGHT, page.entries().stream().mapToLong(this::weight).sum()));
    Function<@Nullable Hit, @Nullable Shown> olderOf =
        shown(now, older, page.entries(), Pair::older);
    Function<@Nullable Hit, @Nullable Shown> newerOf =
        shown(now, newer, page.entries(), Pair::newer);
    return page.with(
        page.each(
            pair -> {
              Key key = (pair.older() != null ? pair.older() : requireNonNull(pair.newer())).key();
              Shown first = olderOf.apply(pair.older());
              Shown second = newerOf.apply(pair.newer());
              return forward
                  ? new Difference(key, first, second)
                  : new Difference(key, second, first);
            }));
  }

  private long weight(Pair pair) {
    return Stream.of(pair.older(), pair.newer())
        .filter(Objects::nonNull)
        .mapToLong(hit -> Weights.of(hit) + (values == null ? 0 : values.listed(hit.size())))
        .sum();
  }

  private static List<Pair> differing(List<Pair> pairs, Snapshot older, Snapshot newer) {
    Set<Long> alike = new HashSet<>();
    Weights.forEachPage(
        pairs.stream().filter(Pair::mayBeAlike).toList(),
        Pair::weight,
        some -> {
          Map<Long, Item> later = Candidates.read(some, Pair::newer, newer::items);
          Candidates.read(some, Pair::older, older::items)
              .forEach(
                  (id, item) -> {
                    if (Candidates.areAlike(item, requireNonNull(later.get(id)))) {
                      alike.add(id);
                    }
                  });
        });
    return pairs.stream().filter(pair -> !alike.contains(pair.order())).toList();
  }

  private Function<@Nullable Hit, @Nullable Shown> shown(
      View now, Past past, List<Pair> pairs, Function<Pair, @Nullable Hit> side) {
    Snapshot stored = past.snapshot(now.stored());
    Map<Long, Item> items = Candidates.read(pairs, side, stored::items);
    Map<Long, Entry> entries = new HashMap<>();
    if (values != null) {
      stored
          .withValues(items.values().stream().filter(item -> !item.isErased()).toList())
          .forEach(entry -> entries.put(entry.item().id(), entry));
    }
    At at = new At.Revision(past.point().revision());
    return hit ->
        hit == null
            ? null
            : new Shown(requireNonNull(items.get(hit.id())), entries.get(hit.id()), at);
  }
}
