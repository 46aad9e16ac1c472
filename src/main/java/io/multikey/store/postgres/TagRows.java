package io.multikey.store.postgres;

import io.multikey.model.Item;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.store.Delta;
import io.multikey.store.sql.Sql;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gathers what some item changes mean for the tables {@code item_tag} and {@code tag}. */
final class TagRows {
  /** The rows to insert and delete for one tag. Grouping by tag keeps index writes together. */
  private static final class Edits {
    private final List<Placed> added = new ArrayList<>();
    private final List<Long> removed = new ArrayList<>();

    long growth() {
      return (long) added.size() - removed.size();
    }
  }

  private record Placed(String tag, long itemId, int position) {}

  private final Map<Tag, Edits> byTag = new HashMap<>();
  private final List<Placed> added = new ArrayList<>();
  private List<Tag> tags = List.of();
  private int items;

  void gather(List<Item> removed, List<Delta.Written> written) {
    removed.forEach(item -> change(item.id(), item.tags(), TagList.EMPTY));
    for (Delta.Written each : written) {
      Item before = each.before();
      change(each.item().id(), before == null ? TagList.EMPTY : before.tags(), each.item().tags());
    }
    items = written.size();
    tags = byTag.keySet().stream().sorted().toList();
    tags.forEach(tag -> added.addAll(edits(tag).added));
  }

  private void change(long itemId, TagList before, TagList after) {
    for (int i = 0; i < Math.max(before.size(), after.size()); i++) {
      if (i < before.size() && i < after.size() && before.get(i).equals(after.get(i))) {
        continue;
      }
      if (i < before.size()) {
        edits(before.get(i)).removed.add(itemId);
      }
      if (i < after.size()) {
        edits(after.get(i)).added.add(new Placed(after.get(i).name(), itemId, i));
      }
    }
  }

  /** Returns by how much the number of tags in use changed. */
  long write(Connection connection, long sectionId) {
    Sql.batch(
        connection,
        "DELETE FROM item_tag WHERE section_id = ? AND tag = ? AND " + ItemRows.among("item_id"),
        tags.stream().filter(tag -> !edits(tag).removed.isEmpty()).toList(),
        tag -> ItemRows.withIds(List.of(sectionId, tag.name()), edits(tag).removed));
    // What is not copied shares a round trip with the counts.
    Sql sql = new Sql();
    if (items >= CopyStream.FEWEST_ITEMS && !added.isEmpty()) {
      copy(connection, sectionId, added);
    } else if (!added.isEmpty()) {
      sql.add(insert(sectionId, added)).add("; ");
    }
    return tags.isEmpty()
        ? 0
        : recount(
            connection,
            sectionId,
            sql,
            tags.stream().filter(tag -> edits(tag).growth() != 0).toList());
  }

  private static void copy(Connection connection, long sectionId, List<Placed> added) {
    CopyStream.into(
        connection,
        "item_tag",
        List.of("section_id", "item_id", "position", "tag"),
        out -> {
          for (Placed placed : added) {
            out.row()
                .bigint(sectionId)
                .bigint(placed.itemId())
                .smallint(placed.position())
                .text(placed.tag());
          }
        });
  }

  private static Sql insert(long sectionId, List<Placed> added) {
    return Sql.of(
        "INSERT INTO item_tag (section_id, item_id, position, tag) SELECT ?, id, place, tag FROM"
            + " unnest(?, ?, ?) AS added(id, place, tag)",
        sectionId,
        added.stream().mapToLong(Placed::itemId).toArray(),
        added.stream().mapToInt(Placed::position).toArray(),
        added.stream().map(Placed::tag).toArray(String[]::new));
  }

  private long recount(Connection connection, long sectionId, Sql before, List<Tag> grown) {
    List<String> fresh = new ArrayList<>();
    List<String> unused = new ArrayList<>();
    before
        .add(
            "INSERT INTO tag (section_id, name, items) SELECT ?, name, items FROM unnest(?, ?) AS"
                + " grown(name, items) ON CONFLICT (section_id, name) DO UPDATE SET items ="
                + " tag.items + excluded.items RETURNING name, items",
            sectionId,
            SqlConditions.names(grown),
            grown.stream().mapToLong(tag -> edits(tag).growth()).toArray())
        .forEach(
            connection,
            row -> {
              String name = row.getString(1);
              if (row.getLong(2) == 0) {
                unused.add(name);
              } else if (row.getLong(2) == edits(new Tag(name)).growth()) {
                fresh.add(name);
              }
            });
    Sql.batch(
        connection,
        "DELETE FROM tag WHERE section_id = ? AND name = ?",
        unused,
        name -> List.of(sectionId, name));
    return (long) fresh.size() - unused.size();
  }

  private Edits edits(Tag tag) {
    return byTag.computeIfAbsent(tag, unused -> new Edits());
  }
}
