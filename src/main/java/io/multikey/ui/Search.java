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
import org.jspecify.annotations.Nullable;

/**
 * What the list of items is asked to show.
 *
 * @param query of tags only, so that it can be printed
 */
public record Search(Query query, @Nullable String type, Order order) {
  static final Search ALL = new Search(Query.all(), null, Order.OLDEST);

  /** The search form, as it was filled in. */
  @RegisterForReflection
  public record Form(
      @QueryParam("q") @Nullable String q,
      @QueryParam("type") @Nullable String type,
      @QueryParam("sort") @DefaultValue("oldest") String sort) {}

  static Search of(Form form) {
    String text = Text.filled(form.q());
    return new Search(
        text == null ? Query.all() : QueryParser.parse(text),
        Text.filled(form.type()),
        Words.parse("sort", form.sort(), Order.values()));
  }

  Query withFilter() {
    return type == null ? query : Query.and(query, new Query.HasType(type));
  }

  Search asking(Query other) {
    return new Search(other, type, order);
  }

  Search and(Query condition) {
    return query.conjuncts().contains(condition) ? this : asking(Query.and(query, condition));
  }

  Search without(Query condition) {
    return asking(
        Query.and(query.conjuncts().stream().filter(part -> !part.equals(condition)).toList()));
  }

  Search ofType(@Nullable String other) {
    return new Search(query, other, order);
  }

  Search in(Order other) {
    return new Search(query, type, other);
  }

  /** Adds the parameters that /v2 understands in the same way. */
  Href filtering(Href href) {
    return href.with("q", QueryPrinter.print(query)).with("type", type);
  }

  Href href(SectionPaths place) {
    return filtering(new Href(place.home()))
        .with("sort", order == Order.OLDEST ? null : Words.of(order));
  }
}
