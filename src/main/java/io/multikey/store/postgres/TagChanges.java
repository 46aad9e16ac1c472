package io.multikey.store.postgres;

import io.multikey.model.Item;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.store.Delta;
import io.multikey.store.postgres.entity.ItemTag;
import io.multikey.store.sql.Sql;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gathers what some item changes mean for the tables {@code item_tag} and {@code tag}. */
final class TagChanges {
  /** The rows to insert and delete for one tag. Grouping by tag keeps index writes together. */
  private static final class Edits {
    private final List<ItemTag> added = new ArrayList<>();
    private final List<ItemTag> removed = new ArrayList<>();

    long growth() {
      return (long) added.size() - removed.size();
    }
  }

  private final long sectionId;
  private final Map<Tag, Edits> byTag = new HashMap<>();
  private final List<ItemTag> added = new ArrayList<>();
  private List<Tag> tags = List.of();

  TagChanges(long sectionId) {
    this.sectionId = sectionId;
  }

  void gather(List<Item> removed, List<Delta.Written> written) {
    removed.forEach(item -> change(item.id(), item.tags(), TagList.EMPTY));
    for (Delta.Written each : written) {
      Item before = each.before();
      change(each.item().id(), before == null ? TagList.EMPTY : before.tags(), each.item().tags());
    }
    tags = byTag.keySet().stream().sorted().toList();
    tags.forEach(tag -> added.addAll(edits(tag).added));
  }

  private void change(long itemId, TagList before, TagList after) {
    for (int i = 0; i < Math.max(before.size(), after.size()); i++) {
      if (i < before.size() && i < after.size() && before.get(i).equals(after.get(i))) {
        continue;
      }
      if (i < before.size()) {
        edits(before.get(i)).removed.add(new ItemTag(sectionId, before.get(i).name(), itemId, i));
      }
      if (i < after.size()) {
        edits(after.get(i)).added.add(new ItemTag(sectionId, after.get(i).name(), itemId, i));
      }
    }
  }

  boolean isEmpty() {
    return tags.isEmpty();
  }

  List<ItemTag> added() {
    return added;
  }

  /** The rows to delete, in one list for each tag that has any. */
  List<List<ItemTag>> removed() {
    return tags.stream().map(tag -> edits(tag).removed).filter(rows -> !rows.isEmpty()).toList();
  }

  /**
   * Brings the table {@code tag} in step, in one round trip with the statements before. Returns by
   * how much the number of tags in use changed.
   */
  long recount(Connection connection, Sql before) {
    List<Tag> grown = tags.stream().filter(tag -> edits(tag).growth() != 0).toList();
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
