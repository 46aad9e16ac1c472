package io.multikey.store.postgres;

import io.multikey.model.Digest;
import io.multikey.model.Query;
import io.multikey.model.Tag;
import io.multikey.store.sql.Sql;
import java.util.Collection;
import java.util.List;

/**
 * Turns a query into a condition on the item row {@code i}. It reads only that row, so the planner
 * has no join to get wrong. Comparisons must have been spelt out as the tags that pass them.
 */
final class SqlConditions {
  /** Above this many tags, hashing them beats comparing each with each. */
  static final int FEW_TAGS = 16;

  private static final String SOME_TAG = "EXISTS (SELECT FROM unnest(i.tags) t WHERE ";
  private static final String MILLIS = "extract(epoch FROM i.updated_at) * 1000";

  private SqlConditions() {}

  static String[] names(Collection<Tag> tags) {
    return tags.stream().map(Tag::name).toArray(String[]::new);
  }

  static Sql of(Query query) {
    if (query instanceof Query.And and) {
      return joined(and.parts(), " AND ", "true");
    }
    if (query instanceof Query.Or or) {
      return joined(or.parts(), " OR ", "false");
    }
    if (query instanceof Query.Not not) {
      // A missing type or name makes a condition null, and its negation must then hold.
      return Sql.of("(").add(of(not.part())).add(") IS NOT TRUE");
    }
    if (query instanceof Query.AnyOf any) {
      // IS TRUE keeps the subquery from becoming a join, so it is hashed once.
      return Sql.of(
          any.tags().size() <= FEW_TAGS
              ? "i.tags && ?"
              : SOME_TAG + "(t IN (SELECT unnest(?))) IS TRUE)",
          (Object) names(any.tags()));
    }
    if (query instanceof Query.Within within) {
      return Sql.of("i.tags <@ ?", (Object) names(within.tags()));
    }
    if (query instanceof Query.Prefix pattern) {
      return Sql.of(SOME_TAG).add(prefixed("t", pattern.prefix())).add(")");
    }
    return onField(query);
  }

  /** That the tag in this column has the prefix, as a range that an index can serve. */
  static Sql prefixed(String column, String prefix) {
    return Sql.of(column + " >= ? AND " + column + " < ?", prefix, new Query.Prefix(prefix).end());
  }

  private static Sql onField(Query query) {
    if (query instanceof Query.HasKey has) {
      return Sql.of("i.key_hash = ?", Digest.of(has.key().text()));
    }
    if (query instanceof Query.HasType has) {
      return Sql.of("i.type = ?", has.type());
    }
    if (query instanceof Query.HasContentType has) {
      return Sql.of("i.content_essence = ?", has.essence());
    }
    if (query instanceof Query.NameContains name) {
      return Sql.of("strpos(coalesce(i.search_name, ''), ?) > 0", name.text());
    }
    if (query instanceof Query.Unchanged unchanged) {
      return Sql.of("i.revision <= ?", unchanged.since());
    }
    Query.Updated updated = (Query.Updated) query;
    return Sql.of(MILLIS + " BETWEEN ? AND ?", updated.earliest(), updated.latest());
  }

  private static Sql joined(List<Query> parts, String operator, String ifNone) {
    if (parts.isEmpty()) {
      return Sql.of(ifNone);
    }
    Sql sql = Sql.of("((");
    for (int i = 0; i < parts.size(); i++) {
      sql.add(i == 0 ? "" : ")" + operator + "(").add(of(parts.get(i)));
    }
    return sql.add("))");
  }
}
