package io.multikey.store.postgres;

import io.multikey.model.Entry;
import io.multikey.model.SectionName;
import io.multikey.store.postgres.entity.Item;
import io.multikey.store.postgres.entity.ItemTag;
import io.multikey.store.postgres.entity.MappedTable;
import io.multikey.store.postgres.entity.Section;
import io.multikey.store.sql.Sql;
import java.sql.Connection;
import java.util.List;
import org.hibernate.SessionFactory;

/** The entities' tables, and the two queries of a lookup that do without a session. */
record EntityTables(
    MappedTable<Section> sections,
    MappedTable<Item> items,
    MappedTable<Item> itemsWithValues,
    MappedTable<ItemTag> itemTags) {
  EntityTables(SessionFactory sessions) {
    this(
        new MappedTable<>(sessions, Section.class, Section::new),
        new MappedTable<>(sessions, Item.class, Item::new),
        new MappedTable<>(sessions, Item.class, Item::new, "value"),
        new MappedTable<>(sessions, ItemTag.class, ItemTag::new));
  }

  /** Selects the section's row, for {@code sections().read}. Further conditions may follow. */
  Sql section(SectionName name) {
    return sections.select(Sql.of(" FROM section_head WHERE id = ?", name.id()));
  }

  /** The entries with these ids, in one round trip with the statements before. */
  List<Entry> entries(Connection connection, String before, long sectionId, List<Long> ids) {
    return Sql.of(before)
        .add(itemsWithValues.select(Planner.itemsWith(sectionId, ids)))
        .list(connection, row -> itemsWithValues.read(row).toEntry());
  }
}
