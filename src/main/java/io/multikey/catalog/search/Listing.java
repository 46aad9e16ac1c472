package io.multikey.catalog.search;

import static java.util.Objects.requireNonNull;

import io.multikey.catalog.addresses.Lookup;
import io.multikey.catalog.view.Dimension;
import io.multikey.catalog.view.Page;
import io.multikey.catalog.view.Paging;
import io.multikey.catalog.view.Rules;
import io.multikey.catalog.view.View;
import io.multikey.index.Ranked;
import io.multikey.index.Ranking;
import io.multikey.model.Hit;
import io.multikey.model.Limits;
import io.multikey.model.Order;
import io.multikey.model.Query;
import io.multikey.model.Rank;
import io.multikey.model.TagList;
import io.multikey.model.ValueLimits;
import io.multikey.model.Weights;
import io.multikey.model.Words;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Lists of items. Queries are taken as users wrote them.
 *
 * @param values present if values come along. A page ends early rather than grow huge
 */
public record Listing(Paging paging, @Nullable ValueLimits values) {

  public Page<ListedItem> search(View view, Query typed, Order order) {
    Query query = view.rules().interpret(typed);
    String kind = Words.of(order);
    List<Hit> hits =
        view.index().find(query, order, paging.afterId(kind, order.start()), paging.limit() + 1);
    long total;
    if (paging.cursor() == null && hits.size() <= paging.limit()) {
      total = hits.size();
    } else {
      total = query.equals(Query.all()) ? view.head().items() : view.index().count(query);
    }
    return page(view, total, hits, Map.of(), kind, hit -> List.of(hit.id()));
  }

  /** As {@link #search}, by the values of a dimension. */
  public Page<ListedItem> sorted(View view, Query typed, String by, boolean highestFirst) {
    Query query = view.rules().interpret(typed);
    String kind = highestFirst ? "highest" : "lowest";
    ByValue walk =
        new ByValue(
            view, query, Dimension.named(view.rules(), by), highestFirst, paging.limit() + 1);
    List<String> cursor = paging.after(kind, 2).orElse(null);
    List<ByValue.Placed> places =
        cursor == null
            ? walk.first()
            : walk.after(cursor.get(0), paging.number(cursor.get(1), Long.MAX_VALUE));
    if (places == null) {
      throw paging.foreign();
    }
    Map<Long, String> valuesById = new HashMap<>();
    places.forEach(each -> valuesById.put(each.hit().id(), Objects.toString(each.value(), "")));
    return page(
        view,
        view.index().count(query),
        places.stream().map(ByValue.Placed::hit).toList(),
        Map.of(),
        kind,
        hit -> List.of(requireNonNull(valuesById.get(hit.id())), hit.id()));
  }

  /** The items that carry any tag of the address, best match first. */
  public Page<ListedItem> matches(View view, TagList address) {
    return ranked(view, Lookup.ranking(view.rules(), view.rules().settings().fold(address)));
  }

  /** The items that pass the filter and carry any of these tags, those with most first. */
  public Page<ListedItem> sharing(View view, TagList tags, Query filter) {
    Rules rules = view.rules();
    return ranked(
        view,
        new Ranking(
            Lookup.terms(rules, rules.settings().fold(tags)), rules.interpret(filter), false));
  }

  private Page<ListedItem> ranked(View view, Ranking ranking) {
    Rank after =
        paging
            .after("rank", 3)
            .map(
                parts ->
                    new Rank(
                        (int) paging.number(parts.get(0), Limits.TAGS),
                        (int) paging.number(parts.get(1), Integer.MAX_VALUE),
                        paging.number(parts.get(2), Long.MAX_VALUE)))
            .orElse(Rank.TOP);
    List<Ranked> places = view.index().rank(ranking, after, paging.limit() + 1);
    Map<Long, Rank> ranks = new HashMap<>();
    places.forEach(place -> ranks.put(place.hit().id(), place.rank()));
    return page(
        view,
        view.index().count(ranking.entrants()),
        places.stream().map(Ranked::hit).toList(),
        ranks,
        "rank",
        hit -> {
          Rank rank = requireNonNull(ranks.get(hit.id()));
          return List.of(rank.matched(), rank.distance(), rank.id());
        });
  }

  private Page<ListedItem> page(
      View view,
      long total,
      List<Hit> hits,
      Map<Long, Rank> ranks,
      String kind,
      Function<Hit, List<?>> sortKey) {
    Page<Hit> page =
        paging
            .within(hits, hit -> Weights.of(hit) + (values == null ? 0 : values.listed(hit.size())))
            .page(total, hits, kind, sortKey);
    return page.with(
        values == null
            ? view.items(page.entries()).stream()
                .map(item -> new ListedItem(item, null, ranks.get(item.id())))
                .toList()
            : view.entries(page.entries()).stream()
                .map(entry -> new ListedItem(entry.item(), entry, ranks.get(entry.item().id())))
                .toList());
  }
}
