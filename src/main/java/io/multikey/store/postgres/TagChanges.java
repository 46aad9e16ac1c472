package io.multikey.store.postgres;

import io.multikey.model.Item;
import io.multikey.model.Tag;
import io.multikey.store.Delta;
import io.multikey.store.postgres.entity.ItemTag;
import io.multikey.store.sql.Sql;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Gathers what some item changes mean for the tables {@code item_tag} and {@code tag}. */
final class TagChanges {
  /** Those of one tag. Grouping by tag keeps index writes together. */
  private static final class Edits {
    /** The bits that change, by the first id of their block. */
    private final Map<Long, Long> flips = new TreeMap<>();

    private long growth;
  }

  private final long sectionId;
  private final long packedFrom;
  private final Map<String, Edits> byTag = new HashMap<>();
  private final List<ItemTag> fresh = new ArrayList<>();
  private final List<ItemTag> flipped = new ArrayList<>();
  private List<String> grown = List.of();

  TagChanges(long sectionId, long packedFrom) {
    this.sectionId = sectionId;
    this.packedFrom = packedFrom;
  }

  void gather(List<Item> removed, List<Delta.Written> written) {
    Map<Long, Integer> created = new HashMap<>();
    removed.forEach(item -> flip(item, -1));
    for (Delta.Written each : written) {
      Item before = each.before();
      if (before == null) {
        created.merge(blockOf(each.item()), 1, Integer::sum);
        flip(each.item(), 1);
      } else if (!before.tags().equals(each.item().tags())) {
        flip(before, -1);
        flip(each.item(), 1);
      }
    }
    List<String> tags = byTag.keySet().stream().sorted().toList();
    for (String tag : tags) {
      edits(tag)
          .flips
          .forEach(
              (first, bits) -> {
                boolean isNew = removed.isEmpty() && created.getOrDefault(first, 0) == ItemTag.SPAN;
                if (bits != 0) {
                  (isNew ? fresh : flipped).add(new ItemTag(sectionId, tag, first, bits));
                }
              });
    }
    grown = tags.stream().filter(tag -> edits(tag).growth != 0).toList();
  }

  boolean isEmpty() {
    return fresh.isEmpty() && flipped.isEmpty();
  }

  /** The rows of blocks whose items are all new. {@link #finish} leaves them to the caller. */
  List<ItemTag> fresh() {
    return fresh;
  }

  /**
   * Brings both tables in step, in one round trip with the statements before, unless rows become
   * empty. Returns by how much the number of tags in use changed.
   */
  long finish(Connection connection, Sql before) {
    Map<String, List<Long>> emptied = new HashMap<>();
    List<String> added = new ArrayList<>();
    List<String> unused = new ArrayList<>();
    before
        .add(
            "INSERT INTO item_tag (section_id, tag, first_id, bits) SELECT ?, * FROM unnest(?, ?,"
                + " ?) ON CONFLICT (section_id, tag, first_id) DO UPDATE SET bits = item_tag.bits #"
                + " excluded.bits RETURNING tag, first_id, bits; ",
            sectionId,
            flipped.stream().map(row -> row.tag).toArray(String[]::new),
            flipped.stream().mapToLong(row -> row.firstId).toArray(),
            flipped.stream().mapToLong(row -> row.bits).toArray())
        .add(
            "INSERT INTO tag (section_id, name, items) SELECT ?, name, items FROM unnest(?, ?) AS"
                + " grown(name, items) ON CONFLICT (section_id, name) DO UPDATE SET items ="
                + " tag.items + excluded.items RETURNING name, items",
            sectionId,
            grown.toArray(new String[0]),
            grown.stream().mapToLong(tag -> edits(tag).growth).toArray())
        .forEach(
            connection,
            row -> {
              if (row.getLong(3) == 0) {
                emptied
                    .computeIfAbsent(row.getString(1), tag -> new ArrayList<>())
                    .add(row.getLong(2));
              }
            },
            row -> {
              String name = row.getString(1);
              if (row.getLong(2) == 0) {
                unused.add(name);
              } else if (row.getLong(2) == edits(name).growth) {
                added.add(name);
              }
            });
    Sql.batch(
        connection,
        "DELETE FROM item_tag WHERE " + Planner.among("first_id") + " AND tag = ?",
        emptied.entrySet(),
        ofOneTag -> {
          List<Object> parameters = Planner.among(sectionId, ofOneTag.getValue());
          parameters.add(ofOneTag.getKey());
          return parameters;
        });
    Sql.batch(
        connection,
        "DELETE FROM tag WHERE section_id = ? AND name = ?",
        unused,
        name -> List.of(sectionId, name));
    return (long) added.size() - unused.size();
  }

  private void flip(Item item, int growth) {
    long first = blockOf(item);
    long bit = 1L << (item.id() - first);
    for (Tag tag : item.tags()) {
      Edits edits = edits(tag.name());
      edits.flips.merge(first, bit, (some, more) -> some ^ more);
      edits.growth += growth;
    }
  }

  private long blockOf(Item item) {
    return item.id() < packedFrom ? item.id() : item.id() - (item.id() - packedFrom) % ItemTag.SPAN;
  }

  private Edits edits(String tag) {
    return byTag.computeIfAbsent(tag, unused -> new Edits());
  }
}
