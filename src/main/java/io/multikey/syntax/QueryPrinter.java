package io.multikey.syntax;

import io.multikey.model.Query;
import io.multikey.model.Tag;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Prints the queries that {@link QueryParser} reads. */
public final class QueryPrinter {
  private QueryPrinter() {}

  /** The query for one tag, quoted if it would otherwise mean something else. */
  public static String print(Tag tag) {
    return word(tag.name());
  }

  /** Prints a query of tags; the filters on other fields have no syntax. */
  public static String print(Query query) {
    if (query instanceof Query.And and) {
      return join(and.parts(), " ", part -> part instanceof Query.Or);
    }
    if (query instanceof Query.Or or) {
      return join(or.parts(), " OR ", part -> part instanceof Query.Or);
    }
    if (query instanceof Query.Not not) {
      return "-"
          + join(List.of(not.part()), "", p -> p instanceof Query.And || p instanceof Query.Or);
    }
    if (query instanceof Query.AnyOf any && any.tags().size() == 1) {
      return print(any.tags().iterator().next());
    }
    if (query instanceof Query.Prefix prefix) {
      return word(prefix.prefix()) + "*";
    }
    if (query instanceof Query.Comparison comparison) {
      return word(comparison.dimension())
          + comparison.operator().symbol()
          + word(comparison.operand());
    }
    throw new IllegalArgumentException("The search language cannot say " + query);
  }

  private static String join(List<Query> parts, String separator, Predicate<Query> bracketed) {
    return parts.stream()
        .map(part -> bracketed.test(part) ? "(" + print(part) + ")" : print(part))
        .collect(Collectors.joining(separator));
  }

  private static String word(String word) {
    boolean plain =
        !word.isEmpty()
            && !QueryParser.isKeyword(word)
            && !word.startsWith("-")
            && !word.startsWith("=")
            && !word.endsWith("*")
            && word.chars().noneMatch(QueryParser::endsWord);
    return plain ? word : Quotes.around(word);
  }
}
