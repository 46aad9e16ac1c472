package io.multikey.ui;

import static java.util.Objects.requireNonNullElse;

import io.multikey.catalog.search.Cloud;
import io.multikey.catalog.search.ListedItem;
import io.multikey.catalog.search.Listing;
import io.multikey.catalog.search.TagCount;
import io.multikey.catalog.search.TagListing;
import io.multikey.catalog.view.Page;
import io.multikey.catalog.view.Paging;
import io.multikey.catalog.view.View;
import io.multikey.model.Head;
import io.multikey.model.Limits;
import io.multikey.model.Order;
import io.multikey.model.Query;
import io.multikey.model.Refusal;
import io.multikey.model.TagList;
import io.multikey.syntax.QueryPrinter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A search within a section.
 *
 * @param problem why the typed query cannot be read
 * @param route for retagging or deleting all results
 * @param conditions the parts of the search, each with a link that takes it away
 * @param cloud shown while nothing is searched, and {@code related} afterwards
 */
public record ItemsPage(
    Head head,
    String typed,
    @Nullable String problem,
    @Nullable String type,
    @Nullable String name,
    boolean newestFirst,
    String reversed,
    String export,
    String route,
    Offers offers,
    List<Anchor> conditions,
    List<Card> cards,
    Pager pager,
    List<TypeChoice> types,
    List<Weighted> cloud,
    List<Related> related,
    @Nullable Anchor soleTag) {
  private static final int SIZE = 25;
  private static final int TYPES = 20;
  private static final int CLOUD = 50;
  private static final int RELATED = 20;

  /** Many tags are rare, so the logarithm would make all the common ones equally large. */
  private static final Cloud SIZES = new Cloud(6, Cloud.Distribution.LINEAR);

  /** A type to filter by. The link of the chosen one lifts the filter. */
  public record TypeChoice(String name, long count, String href, boolean chosen) {}

  /** A tag in the cloud. */
  public record Weighted(String name, long count, int weight, String href) {}

  /** A tag that some of the results carry. */
  public record Related(String name, long count, String narrow, String exclude) {}

  static ItemsPage of(View view, SectionPaths place, Search.Form form, Trail trail) {
    Search search = Search.ALL;
    String problem = null;
    try {
      search = Search.of(form);
    } catch (Refusal unreadable) {
      problem = unreadable.detail();
    }
    return of(view, place, search, trail, requireNonNullElse(form.q(), ""), problem);
  }

  private static ItemsPage of(
      View view,
      SectionPaths place,
      Search search,
      Trail trail,
      String typed,
      @Nullable String problem) {
    Page<ListedItem> found =
        new Listing(trail.paging(SIZE), null).search(view, search.withFilter(), search.order());
    boolean searching = !search.query().equals(Query.all()) || search.name() != null;
    boolean newestFirst = search.order() == Order.NEWEST;
    return new ItemsPage(
        view.head(),
        typed,
        problem,
        search.type(),
        search.name(),
        newestFirst,
        search.in(newestFirst ? Order.OLDEST : Order.NEWEST).href(place).text(),
        search.filtering(new Href(place.api() + "/export")).with("format", "csv").text(),
        search.route(place),
        Offers.of(view, place, search, found.total() > 0),
        conditions(place, search),
        found.entries().stream().map(each -> Card.of(place, each.item(), search)).toList(),
        trail.pager(search.href(place), found, SIZE),
        types(view, place, search),
        searching ? List.of() : cloud(view, place, search),
        searching ? related(view, place, search, found.total()) : List.of(),
        search.query() instanceof Query.AnyOf one ? place.tag(one.tags().iterator().next()) : null);
  }

  private static List<Anchor> conditions(SectionPaths place, Search search) {
    List<Anchor> conditions = new ArrayList<>();
    for (Query part : search.query().conjuncts()) {
      conditions.add(new Anchor(QueryPrinter.print(part), search.without(part).href(place).text()));
    }
    if (search.type() != null) {
      conditions.add(new Anchor("type: " + search.type(), search.ofType(null).href(place).text()));
    }
    if (search.name() != null) {
      conditions.add(new Anchor("name: " + search.name(), search.named(null).href(place).text()));
    }
    return conditions;
  }

  private static List<TypeChoice> types(View view, SectionPaths place, Search search) {
    return TagListing.types(view, search.ofType(null).withFilter(), new Paging(TYPES, null))
        .entries()
        .stream()
        .map(
            each -> {
              boolean chosen = each.getKey().equals(search.type());
              String href = search.ofType(chosen ? null : each.getKey()).href(place).text();
              return new TypeChoice(each.getKey(), each.getValue(), href, chosen);
            })
        .toList();
  }

  private static List<Weighted> cloud(View view, SectionPaths place, Search search) {
    return mostUsed(view, search, CLOUD)
        .sorted(Comparator.comparing(TagCount::tag))
        .map(
            each ->
                new Weighted(
                    each.tag().name(),
                    each.count(),
                    each.weight(),
                    search.and(Query.tag(each.tag())).href(place).text()))
        .toList();
  }

  private static List<Related> related(View view, SectionPaths place, Search search, long total) {
    return mostUsed(view, search, RELATED + Limits.TAGS)
        // A tag that every result carries narrows nothing.
        .filter(each -> each.count() < total)
        .limit(RELATED)
        .map(
            each ->
                new Related(
                    each.tag().name(),
                    each.count(),
                    search.and(Query.tag(each.tag())).href(place).text(),
                    search.and(new Query.Not(Query.tag(each.tag()))).href(place).text()))
        .toList();
  }

  private static Stream<TagCount> mostUsed(View view, Search search, int limit) {
    return new TagListing(
            search.withFilter(),
            TagList.EMPTY,
            "",
            null,
            0,
            TagListing.Sort.COUNT,
            SIZES,
            new Paging(limit, null))
        .list(view).entries().stream();
  }
}
