package io.multikey.store.postgres;

import io.multikey.index.Ranked;
import io.multikey.index.Ranking;
import io.multikey.index.TagIndex;
import io.multikey.model.Digest;
import io.multikey.model.Hit;
import io.multikey.model.Key;
import io.multikey.model.Order;
import io.multikey.model.Query;
import io.multikey.model.Rank;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.store.postgres.entity.Item;
import io.multikey.store.postgres.entity.ItemTag;
import io.multikey.store.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.ObjLongConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Answers from the tables. It needs no memory and no warm-up. */
final class SqlIndex implements TagIndex {
  static final String HIT = "i.id, i.stamp, i.key, array_to_string(i.tags, E'\\n'), " + Item.SIZES;

  private final DeadlineStatements statements;
  private final long sectionId;
  private final long items;
  private final long tagCount;
  private final Map<Query.Comparison, Query> compared = new HashMap<>();

  /** The count of items only steers plans, and may be out of date. */
  SqlIndex(DeadlineStatements statements, long sectionId, long items, long tagCount) {
    this.statements = statements;
    this.sectionId = sectionId;
    this.items = items;
    this.tagCount = tagCount;
  }

  /** Reads the columns of {@link #HIT}. */
  static Hit hit(ResultSet row) throws SQLException {
    return new Hit(
        row.getLong(1),
        row.getLong(2),
        new Key(row.getString(3)),
        tagsOnLines(row.getString(4)),
        row.getLong(5),
        row.getInt(6));
  }

  @Override
  public List<Hit> find(Query query, Order order, long after, int limit) {
    Planner.Selection matches = select(query, order, after, true);
    return statements.list(
        Sql.of("SELECT " + HIT)
            .add(matches.from())
            .add(" ORDER BY " + matches.id() + ItemTag.direction(order) + " LIMIT ?", limit),
        SqlIndex::hit);
  }

  @Override
  public List<List<Hit>> findEach(List<Query> given, int limit) {
    List<Query> queries = given.stream().map(this::speltOut).toList();
    Planner planner = planner(queries);
    ProbeBatch batch = new ProbeBatch();
    Map<Integer, List<Hit>> found = new HashMap<>();
    for (int i = 0; i < queries.size(); i++) {
      if (!batch.add(i, queries.get(i), planner)) {
        found.put(i, find(queries.get(i), limit));
      }
    }
    found.putAll(batch.run(statements, sectionId, limit));
    return IntStream.range(0, queries.size())
        .mapToObj(i -> found.getOrDefault(i, List.of()))
        .toList();
  }

  @Override
  public Map<Key, Hit> byKeys(Collection<Key> keys) {
    UUID[] hashes = keys.stream().map(key -> Digest.of(key.text())).toArray(UUID[]::new);
    Map<Key, Hit> hits = new HashMap<>();
    statements.forEach(
        Sql.of("SELECT " + HIT + " FROM (SELECT r.*")
            .add(Planner.rowsWith("item", "key_hash", sectionId, hashes))
            .add(") i"),
        row -> {
          Hit hit = hit(row);
          hits.put(hit.key(), hit);
        });
    return hits;
  }

  @Override
  public long count(Query query) {
    if (query instanceof Query.AnyOf any && any.tags().size() == 1) {
      return planner(List.of(query)).count(any.tags());
    }
    return statements
        .list(Sql.of("SELECT count(*)").add(matches(query, false)), row -> row.getLong(1))
        .get(0);
  }

  @Override
  public List<Ranked> rank(Ranking ranking, Rank after, int limit) {
    Sql levels =
        Sql.of("SELECT item_id, -count(*) missed")
            .add(carriers(ranking.terms()))
            .add(
                " GROUP BY item_id HAVING count(*) <= ? ORDER BY missed, item_id", after.matched());
    Sql distance =
        ranking.positional()
            ? Sql.of(
                    "(SELECT sum(abs(number - position)) FROM (SELECT number,"
                        + " min(array_position(i.tags, tag)) - 1 AS position")
                .add(numbered(ranking.terms()))
                .add(" GROUP BY number) terms)")
            : Sql.of("0");
    // With rows that come by level, the server reads the items of those levels only that it needs.
    String byRank =
        ranking.positional() ? " ORDER BY missed, distance, item_id" : " ORDER BY missed, item_id";
    return statements.list(
        Sql.of("SELECT * FROM (SELECT " + HIT + ", missed, ")
            .add(distance)
            .add(" distance, item_id FROM (")
            .add(levels)
            .add(") r")
            .add(Planner.itemOf(sectionId, "r.item_id"))
            .add(" WHERE ")
            .add(SqlConditions.of(speltOut(ranking.within())))
            .add(
                ranking.positional()
                    ? new Sql()
                    : Sql.of(
                        " AND (missed, 0, item_id) > (?, ?, ?)",
                        -after.matched(),
                        after.distance(),
                        after.id()))
            .add(
                " ORDER BY missed, item_id OFFSET 0) ranked WHERE (missed, distance, item_id) > (?,"
                    + " ?, ?)",
                -after.matched(),
                after.distance(),
                after.id())
            .add(byRank + " LIMIT ?", limit),
        row -> new Ranked(hit(row), new Rank(-row.getInt(7), row.getInt(8), row.getLong(1))));
  }

  @Override
  public void countTags(Query query, String prefix, ObjLongConsumer<Tag> counts) {
    Sql sql =
        query.equals(Query.all())
            ? Sql.of("SELECT name, items FROM tag WHERE section_id = ? AND ", sectionId)
                .add(SqlConditions.prefixed("name", prefix))
            : Sql.of("SELECT name, count(*) FROM (SELECT unnest(i.tags) AS name")
                .add(matches(query, true))
                .add(") carried WHERE ")
                .add(SqlConditions.prefixed("name", prefix))
                .add(" GROUP BY name");
    statements.forEach(sql, row -> counts.accept(new Tag(row.getString(1)), row.getLong(2)));
  }

  @Override
  public Map<Tag, Long> countGroups(Query query, Map<Tag, Set<Tag>> groups) {
    List<Map.Entry<Tag, Set<Tag>>> inOrder = List.copyOf(groups.entrySet());
    Sql sql =
        Sql.of("SELECT number, count(*)")
            .add(carriers(inOrder.stream().map(Map.Entry::getValue).toList()));
    if (!query.equals(Query.all())) {
      sql.add(Planner.itemOf(sectionId, "item_id"))
          .add(" WHERE ")
          .add(SqlConditions.of(speltOut(query)));
    }
    return statements.counts(
        sql.add(" GROUP BY number"), number -> inOrder.get(Integer.parseInt(number)).getKey());
  }

  @Override
  public Map<String, Long> countTypes(Query query) {
    return statements.counts(
        Sql.of("SELECT i.type, count(*)")
            .add(matches(query, true))
            .add(" AND i.type IS NOT NULL GROUP BY i.type"),
        type -> type);
  }

  @Override
  public List<Tag> tags(String prefix, int limit) {
    return statements.list(
        Sql.of("SELECT name FROM tag WHERE section_id = ? AND ", sectionId)
            .add(SqlConditions.prefixed("name", prefix))
            .add(" ORDER BY name LIMIT ?", limit),
        row -> new Tag(row.getString(1)));
  }

  @Override
  public long tagCount() {
    return tagCount;
  }

  /**
   * A FROM clause of {@code number} and {@code item_id}, once for each set and each of its
   * carriers.
   */
  private Sql carriers(List<Set<Tag>> sets) {
    Sql blocks =
        Sql.of("SELECT number, first_id, bit_or(bits) bits")
            .add(numbered(sets))
            .add(
                " CROSS JOIN LATERAL (SELECT first_id, bits FROM item_tag WHERE section_id = ? AND"
                    + " tag = wanted.tag OFFSET 0) carrier GROUP BY first_id, number",
                sectionId);
    return Sql.of(" FROM (").add(ItemTag.spread(blocks, Order.OLDEST)).add(") carriers");
  }

  /** A FROM clause of each {@code tag} with the {@code number} of its set. */
  private static Sql numbered(List<Set<Tag>> sets) {
    List<Tag> tags = new ArrayList<>();
    IntStream.Builder numbers = IntStream.builder();
    for (int number = 0; number < sets.size(); number++) {
      for (Tag tag : sets.get(number)) {
        tags.add(tag);
        numbers.add(number);
      }
    }
    return Sql.of(
        " FROM unnest(?, ?) wanted(tag, number)",
        SqlConditions.names(tags),
        numbers.build().toArray());
  }

  /** Tags travel one to a line: no tag holds a line end, and the driver's arrays are slow. */
  private static TagList tagsOnLines(String lines) {
    String[] names = lines.isEmpty() ? new String[0] : lines.split("\n", -1);
    Tag[] tags = new Tag[names.length];
    Arrays.setAll(tags, i -> new Tag(names[i]));
    return TagList.ofDistinct(tags);
  }

  private Sql matches(Query query, boolean needsRow) {
    return select(query, Order.OLDEST, Order.OLDEST.start(), needsRow).from();
  }

  private Planner.Selection select(Query given, Order order, long after, boolean needsRow) {
    Query query = speltOut(given);
    return planner(List.of(query)).select(query, order, after, needsRow);
  }

  /** SQL knows no order of values, so it cannot disagree with the bitmaps about one. */
  private Query speltOut(Query query) {
    return query.mapLeaves(
        leaf ->
            leaf instanceof Query.Comparison comparison
                ? compared.computeIfAbsent(comparison, this::passing)
                : leaf);
  }

  private Query passing(Query.Comparison comparison) {
    Predicate<Tag> matcher = comparison.matcher();
    Set<Tag> tags = new HashSet<>();
    countTags(
        Query.all(),
        comparison.prefix(),
        (tag, count) -> {
          if (matcher.test(tag)) {
            tags.add(tag);
          }
        });
    return new Query.AnyOf(tags);
  }

  private Planner planner(List<Query> queries) {
    return new Planner(statements, sectionId, items, queries);
  }
}
