package io.multikey.ui;

import io.multikey.model.Order;
import io.multikey.model.Query;
import io.multikey.model.Text;
import io.multikey.model.Words;
import io.multikey.syntax.QueryParser;
import io.multikey.syntax.QueryPrinter;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.QueryParam;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the list of items is asked to show.
 *
 * @param query of tags only, so that it can be printed
 */
public record Search(Query query, @Nullable String type, @Nullable String name, Order order) {
  static final Search ALL = new Search(Query.all(), null, null, Order.OLDEST);

  /** The search form, as it was filled in. */
  @RegisterForReflection
  public record Form(
      @QueryParam("q") @Nullable String q,
      @QueryParam("type") @Nullable String type,
      @QueryParam("name") @Nullable String name,
      @QueryParam("sort") @DefaultValue("oldest") String sort) {}

  static Search of(Form form) {
    String text = Text.filled(form.q());
    return new Search(
        text == null ? Query.all() : QueryParser.parse(text),
        Text.filled(form.type()),
        Text.filled(form.name()),
        Words.parse("sort", form.sort(), Order.values()));
  }

  Query withFilter() {
    return Query.and(
        Stream.of(
                query,
                type == null ? Query.all() : new Query.HasType(type),
                name == null ? Query.all() : new Query.NameContains(name))
            .toList());
  }

  Search asking(Query other) {
    return new Search(other, type, name, order);
  }

  Search and(Query condition) {
    return query.conjuncts().contains(condition) ? this : asking(Query.and(query, condition));
  }

  Search without(Query condition) {
    return asking(
        Query.and(query.conjuncts().stream().filter(part -> !part.equals(condition)).toList()));
  }

  Search ofType(@Nullable String other) {
    return new Search(query, other, name, order);
  }

  Search named(@Nullable String other) {
    return new Search(query, type, other, order);
  }

  Search in(Order other) {
    return new Search(query, type, name, other);
  }

  /** Adds the parameters that /v2 understands in the same way. */
  Href filtering(Href href) {
    return href.with("q", QueryPrinter.print(query)).with("type", type).with("name", name);
  }

  /** The route that retags or deletes all results. It takes no search that is empty. */
  String route(SectionPaths place) {
    Href items = new Href(place.api() + "/items");
    return (withFilter().equals(Query.all()) ? items.with("q", "* OR -*") : filtering(items))
        .text();
  }

  Href href(SectionPaths place) {
    return filtering(new Href(place.home()))
        .with("sort", order == Order.OLDEST ? null : Words.of(order));
  }
}
