package io.multikey.http.v2;

import io.multikey.model.ContentType;
import io.multikey.model.Query;
import io.multikey.model.Refusal;
import io.multikey.model.Text;
import io.multikey.syntax.QueryParser;
import io.multikey.syntax.TimeSyntax;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.QueryParam;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** The parameters that choose items. */
@RegisterForReflection
public record ItemFilter(
    @QueryParam("q") @Parameter(ref = "q") @Nullable String q,
    @QueryParam("type") @Parameter(description = "Only items of this type.") @Nullable String type,
    @QueryParam("name") @Parameter(description = "Only items whose name contains this.")
        @Nullable String name,
    @QueryParam("contentType")
        @Parameter(description = "Only items of this media type; its parameters are ignored.")
        @Nullable String contentType,
    @QueryParam("updatedAfter")
        @Parameter(description = "Only items changed after this ISO 8601 date or time.")
        @Nullable String updatedAfter,
    @QueryParam("updatedBefore")
        @Parameter(description = "Only items changed before this ISO 8601 date or time.")
        @Nullable String updatedBefore) {

  private record Part(String parameter, @Nullable String text, Function<String, Query> reader) {}

  /** What the parameters ask for together. A blank one asks for nothing. */
  public Query query() {
    List<Query> conditions = new ArrayList<>();
    for (Part part : parts()) {
      String text = Text.filled(part.text());
      if (text != null) {
        conditions.add(part.reader().apply(text));
      }
    }
    return Query.and(conditions);
  }

  /**
   * As {@link #query}, for a write: nothing may be blank, since an unset variable would widen it.
   *
   * @param need what is said if nothing is given
   */
  Query explicitQuery(String need) {
    List<Part> given = parts().stream().filter(part -> part.text() != null).toList();
    if (given.isEmpty()) {
      throw Refusal.badRequest(need);
    }
    for (Part part : given) {
      if (Text.filled(part.text()) == null) {
        throw Refusal.badRequest(
            "'" + part.parameter() + "' is empty, which would widen the write");
      }
    }
    return query();
  }

  private List<Part> parts() {
    return List.of(
        new Part("q", q, QueryParser::parse),
        new Part("type", type, Query.HasType::new),
        new Part("name", name, Query.NameContains::new),
        new Part("contentType", contentType, ItemFilter::ofMediaType),
        new Part(
            "updatedAfter",
            updatedAfter,
            text ->
                new Query.Updated(time("updatedAfter", text).toEpochMilli() + 1, Long.MAX_VALUE)),
        new Part(
            "updatedBefore",
            updatedBefore,
            text ->
                new Query.Updated(
                    Long.MIN_VALUE, time("updatedBefore", text).minusNanos(1).toEpochMilli())));
  }

  private static Query ofMediaType(String text) {
    if (text.contains("*")) {
      throw Refusal.badRequest("contentType takes a whole type such as text/plain, without '*'");
    }
    return new Query.HasContentType(new ContentType(text).essence());
  }

  private static Instant time(String name, String text) {
    return TimeSyntax.parse("'" + name + "'", TimeSyntax.fromQuery(text));
  }
}
