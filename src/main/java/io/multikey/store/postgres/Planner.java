package io.multikey.store.postgres;

import io.multikey.model.Order;
import io.multikey.model.Query;
import io.multikey.model.Tag;
import io.multikey.store.postgres.entity.ItemTag;
import io.multikey.store.sql.Sql;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses where a query starts, from the exact counts in the table {@code tag}. PostgreSQL's own
 * statistics know nothing of a tag within one section, and are stale after every import.
 */
final class Planner {
  /** A pattern that matches more tags than this is tested on each item instead. */
  private static final int PATTERN_TAGS = 1000;

  /** And so is a set of more than this, whose counts would cost more than they save. */
  private static final int COUNTED_TAGS = 20_000;

  /** Merging the carriers of several tags pays while they are under one in this many items. */
  private static final int MERGE_SHARE = 4;

  /** One probe of the index costs about as much as reading this many of its rows in order. */
  private static final int ROWS_PER_PROBE = 8;

  /** So many tags leave few blocks to probe for the others. */
  private static final int MERGED_TAGS = 3;

  /**
   * The rows that may match.
   *
   * @param from a FROM clause and the start of its WHERE clause
   * @param id the expression by which the rows come in the order of their ids
   */
  record Selection(Sql from, String id) {}

  private final DeadlineStatements statements;
  private final long sectionId;
  private final long items;
  private final Map<Tag, Long> counts = new HashMap<>();

  /** Fetches the counts of all the tags in these queries. */
  Planner(DeadlineStatements statements, long sectionId, long items, List<Query> queries) {
    this.statements = statements;
    this.sectionId = sectionId;
    this.items = items;
    Set<Tag> tags = new HashSet<>();
    queries.forEach(query -> gather(query, tags));
    if (!tags.isEmpty()) {
      counts.putAll(
          statements.counts(
              Sql.of("SELECT name, items")
                  .add(rowsWith("tag", "name", sectionId, SqlConditions.names(tags))),
              Tag::new));
    }
  }

  /**
   * A FROM clause for the section's rows {@code r} whose column has one of the values. It probes
   * for each, where {@code = ANY} or a multi-load could be planned as a filter on the whole
   * section.
   */
  static Sql rowsWith(String table, String column, long sectionId, Object values) {
    return Sql.of(
        " FROM unnest(?) wanted CROSS JOIN LATERAL (SELECT * FROM "
            + table
            + " WHERE section_id = ? AND "
            + column
            + " = wanted OFFSET 0) r",
        values,
        sectionId);
  }

  /** The items with these ids, as {@link #rowsWith}. */
  static Sql itemsWith(long sectionId, List<Long> ids) {
    return rowsWith("item", "id", sectionId, ids.stream().mapToLong(id -> id).toArray());
  }

  /**
   * A condition for a DELETE. The range bounds the scan even if the planner takes the list for a
   * filter.
   */
  static String among(String column) {
    return "section_id = ? AND " + column + " BETWEEN ? AND ? AND " + column + " = ANY(?)";
  }

  /** The parameters of {@link #among(String)}. */
  static List<Object> among(long sectionId, List<Long> ids) {
    long[] all = ids.stream().mapToLong(id -> id).toArray();
    return new ArrayList<>(List.of(sectionId, Collections.min(ids), Collections.max(ids), all));
  }

  /** Joins the item row {@code i} to each id, in the order of the ids. */
  static Sql itemOf(long sectionId, String id) {
    return Sql.of(
        " CROSS JOIN LATERAL (SELECT * FROM item WHERE section_id = ? AND id = "
            + id
            + " OFFSET 0) i",
        sectionId);
  }

  long count(Set<Tag> tags) {
    return tags.stream().mapToLong(tag -> counts.getOrDefault(tag, 0L)).sum();
  }

  /** The cheapest set of tags of which every match carries one; null if there is none. */
  @Nullable Set<Tag> cover(Query query) {
    if (query instanceof Query.AnyOf any) {
      return any.tags().size() > COUNTED_TAGS ? null : any.tags();
    }
    if (query instanceof Query.And and) {
      return and.parts().stream()
          .map(this::cover)
          .filter(Objects::nonNull)
          .min(Comparator.comparingLong(this::count))
          .orElse(null);
    }
    if (query instanceof Query.Or or) {
      Set<Tag> union = new HashSet<>();
      for (Query part : or.parts()) {
        Set<Tag> cover = cover(part);
        if (cover == null) {
          return null;
        }
        union.addAll(cover);
      }
      return union;
    }
    return query instanceof Query.Prefix pattern ? tagsOf(pattern) : null;
  }

  /**
   * Selects the matches that come after an id.
   *
   * @param needsRow whether the caller reads the item row {@code i}
   */
  Selection select(Query query, Order order, long after, boolean needsRow) {
    String beyond = order == Order.OLDEST ? " > ?" : " < ?";
    Set<Tag> cover = cover(query);
    if (cover == null || (cover.size() > 1 && count(cover) > items / MERGE_SHARE)) {
      return wholeSection(query, Sql.of(" AND i.id" + beyond, after));
    }
    Sql range =
        Sql.of(
            " AND d.first_id" + beyond, order == Order.OLDEST ? after - ItemTag.SPAN + 1 : after);
    List<String> plain = new ArrayList<>();
    List<Query> rest = new ArrayList<>();
    for (Query condition : query.conjuncts()) {
      if (condition instanceof Query.AnyOf any && any.tags().size() == 1) {
        plain.add(any.tags().iterator().next().name());
      } else {
        rest.add(condition);
      }
    }
    plain =
        plain.stream()
            .distinct()
            .sorted(Comparator.comparingLong((String name) -> count(name)))
            .toList();
    boolean lookup = !plain.isEmpty() && count(plain.get(0)) <= count(cover);
    Sql blocks =
        lookup
            ? ItemTag.carryingAll(sectionId, plain, alike(plain), order, range)
            : Sql.of("SELECT first_id, bit_or(bits) bits FROM (SELECT r.*")
                .add(rowsWith("item_tag", "tag", sectionId, SqlConditions.names(cover)))
                .add(") d WHERE true")
                .add(range)
                .add(" GROUP BY first_id");
    Query left = lookup ? Query.and(rest) : query;
    Sql from = Sql.of(" FROM (").add(ItemTag.spread(blocks, order)).add(") m");
    if (needsRow || !left.equals(Query.all())) {
      from.add(itemOf(sectionId, "m.item_id"));
    }
    from.add(" WHERE m.item_id" + beyond + " AND ", after).add(SqlConditions.of(left));
    return new Selection(from, "m.first_id");
  }

  private int alike(List<String> rarestFirst) {
    long most = ROWS_PER_PROBE * count(rarestFirst.get(0));
    return (int) rarestFirst.stream().limit(MERGED_TAGS).filter(tag -> count(tag) <= most).count();
  }

  private long count(String tag) {
    return counts.getOrDefault(new Tag(tag), 0L);
  }

  private Selection wholeSection(Query query, Sql range) {
    Sql from = Sql.of(" FROM item i WHERE i.section_id = ?", sectionId);
    for (Query condition : query.conjuncts()) {
      if (condition instanceof Query.Within within) {
        String[] last =
            Stream.concat(Stream.of(""), within.tags().stream().map(Tag::name))
                .toArray(String[]::new);
        from =
            Sql.of(" FROM (SELECT r.*")
                .add(rowsWith("item", "last_tag", sectionId, last))
                .add(") i WHERE true");
      }
    }
    return new Selection(from.add(range).add(" AND ").add(SqlConditions.of(query)), "i.id");
  }

  private @Nullable Set<Tag> tagsOf(Query.Prefix pattern) {
    Map<Tag, Long> found =
        statements.counts(
            Sql.of("SELECT name, items FROM tag WHERE section_id = ? AND ", sectionId)
                .add(SqlConditions.prefixed("name", pattern.prefix()))
                .add(" LIMIT ?", PATTERN_TAGS + 1),
            Tag::new);
    counts.putAll(found);
    return found.size() > PATTERN_TAGS ? null : found.keySet();
  }

  private static void gather(Query query, Set<Tag> tags) {
    if (query instanceof Query.AnyOf any && any.tags().size() <= COUNTED_TAGS) {
      tags.addAll(any.tags());
    } else if (query instanceof Query.And and) {
      and.parts().forEach(part -> gather(part, tags));
    } else if (query instanceof Query.Or or) {
      or.parts().forEach(part -> gather(part, tags));
    }
  }
}
