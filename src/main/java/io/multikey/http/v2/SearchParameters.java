package io.multikey.http.v2;

import io.multikey.catalog.search.Listing;
import io.multikey.http.Parameters;
import io.multikey.model.ContentType;
import io.multikey.model.Query;
import io.multikey.model.Refusal;
import io.multikey.model.Words;
import io.multikey.syntax.QueryParser;
import io.multikey.syntax.TimeSyntax;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** The parameters that choose items: {@code q} and the filters. */
public final class SearchParameters {
  public static final List<String> FILTERS =
      List.of("q", "type", "name", "contentType", "updatedAfter", "updatedBefore");

  private enum Include {
    VALUE
  }

  private SearchParameters() {}

  /** What the parameters ask for together. A blank one asks for nothing. */
  public static Query query(Parameters parameters) {
    List<Query> parts = new ArrayList<>();
    for (String name : FILTERS) {
      String text = parameters.filled(name);
      if (text != null) {
        parts.add(condition(name, text));
      }
    }
    return Query.and(parts);
  }

  /**
   * As {@link #query}, for a delete: nothing may be blank, since an unset variable would widen it.
   */
  static Query explicitQuery(Parameters parameters) {
    List<String> given = FILTERS.stream().filter(name -> parameters.text(name) != null).toList();
    if (given.isEmpty()) {
      throw Refusal.badRequest(
          "Deleting items needs q or a filter. To delete all, drop the section");
    }
    for (String name : given) {
      if (parameters.filled(name) == null) {
        throw Refusal.badRequest("'" + name + "' is empty, which would widen the delete");
      }
    }
    return query(parameters);
  }

  static Listing listing(Parameters parameters) {
    return new Listing(parameters.paging(), includesValue(parameters));
  }

  static boolean includesValue(Parameters parameters) {
    String include = parameters.filled("include");
    return include != null && Words.parse("include", include, Include.values()) == Include.VALUE;
  }

  private static Query condition(String name, String text) {
    return switch (name) {
      case "q" -> QueryParser.parse(text);
      case "type" -> new Query.HasType(text);
      case "name" -> new Query.NameContains(text);
      case "contentType" -> {
        if (text.contains("*")) {
          throw Refusal.badRequest(
              "contentType takes a whole type such as text/plain, without '*'");
        }
        yield new Query.HasContentType(new ContentType(text).essence());
      }
      case "updatedAfter" -> new Query.Updated(time(name, text).toEpochMilli() + 1, Long.MAX_VALUE);
      default -> new Query.Updated(Long.MIN_VALUE, time(name, text).minusNanos(1).toEpochMilli());
    };
  }

  private static Instant time(String name, String text) {
    // The plus of an offset arrives as a space unless the client encoded it.
    return TimeSyntax.parse(
        "'" + name + "'", text.strip().replaceFirst(" (?=[0-9]{2}:[0-9]{2}$)(?<=T.{5,20})", "+"));
  }
}
