package io.multikey.store.postgres;

import io.multikey.model.Hit;
import io.multikey.model.Order;
import io.multikey.model.Query;
import io.multikey.model.Tag;
import io.multikey.store.postgres.entity.ItemTag;
import io.multikey.store.sql.Sql;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Many small lookups in one statement, for audits and guards, where a round trip each would cost
 * more than the lookups. A probe walks one tag's carriers and tests each item's row.
 */
final class ProbeBatch {
  private static final String SQL =
      "SELECT "
          + SqlIndex.HIT
          + ", p.query FROM (SELECT query, tag, string_to_array(required, E'\\n"
          + "') required, string_to_array(choices, E'\\t') choices, string_to_array(bounds, E'\\n"
          + "') bounds FROM unnest(?, ?, ?, ?, ?) probe(query, tag, required, choices, bounds)"
          + " OFFSET 0) p CROSS JOIN LATERAL (SELECT i.* FROM (";
  private static final String TEST =
      " WHERE i.tags @> p.required AND (p.bounds = '{}' OR i.tags <@ p.bounds) AND (p.choices ="
          + " '{}' OR NOT EXISTS (SELECT FROM unnest(p.choices) c WHERE NOT i.tags &&"
          + " string_to_array(c, E'\\n"
          + "'))) ORDER BY d.first_id LIMIT ?) i";

  private record Probe(int query, String tag, String required, String choices, String bounds) {}

  private final List<Probe> probes = new ArrayList<>();

  /**
   * Takes a conjunction of small sets of tags, with at most one bound; returns false for the rest.
   */
  boolean add(int number, Query query, Planner planner) {
    List<Tag> required = new ArrayList<>();
    List<String> choices = new ArrayList<>();
    String bounds = "";
    for (Query condition : query.conjuncts()) {
      if (condition instanceof Query.AnyOf any && any.tags().size() == 1) {
        required.addAll(any.tags());
      } else if (condition instanceof Query.AnyOf any
          && any.tags().size() <= SqlConditions.FEW_TAGS) {
        choices.add(lines(any.tags()));
      } else if (condition instanceof Query.Within within
          && !within.tags().isEmpty()
          && bounds.isEmpty()) {
        bounds = lines(within.tags());
      } else {
        return false;
      }
    }
    Set<Tag> cover = planner.cover(query);
    if (cover == null) {
      return false;
    }
    for (Tag tag : cover) {
      probes.add(
          new Probe(number, tag.name(), lines(required), String.join("\t", choices), bounds));
    }
    return true;
  }

  /** The oldest matches of each query that was taken and has any. */
  Map<Integer, List<Hit>> run(DeadlineStatements statements, long sectionId, int limit) {
    Map<Integer, SortedMap<Long, Hit>> found = new HashMap<>();
    if (!probes.isEmpty()) {
      statements.forEach(
          Sql.of(
                  SQL,
                  probes.stream().mapToInt(Probe::query).toArray(),
                  column(Probe::tag),
                  column(Probe::required),
                  column(Probe::choices),
                  column(Probe::bounds))
              .add(
                  ItemTag.spread(
                      Sql.of(
                          "SELECT first_id, bits FROM item_tag WHERE section_id = ? AND tag ="
                              + " p.tag",
                          sectionId),
                      Order.OLDEST))
              .add(") d")
              .add(Planner.itemOf(sectionId, "d.item_id"))
              .add(TEST, limit),
          row ->
              found
                  .computeIfAbsent(row.getInt(7), unused -> new TreeMap<>())
                  .put(row.getLong(1), SqlIndex.hit(row)));
    }
    Map<Integer, List<Hit>> oldest = new HashMap<>();
    found.forEach(
        (number, hits) -> oldest.put(number, hits.values().stream().limit(limit).toList()));
    return oldest;
  }

  private String[] column(Function<Probe, String> field) {
    return probes.stream().map(field).toArray(String[]::new);
  }

  private static String lines(Collection<Tag> tags) {
    return String.join("\n", SqlConditions.names(tags));
  }
}
