package io.multikey.store.postgres;

import io.multikey.store.Delta;
import io.multikey.store.postgres.entity.Item;
import io.multikey.store.postgres.entity.ItemTag;
import io.multikey.store.sql.Sql;
import java.sql.Connection;
import java.util.List;
import java.util.stream.Stream;
import org.hibernate.StatelessSession;

/**
 * Writes the rows of {@link Item} and {@link ItemTag}: through a session, or for many items with
 * COPY and with deletes of whole sets.
 */
record ItemWriter(
    StatelessSession session, Connection connection, EntityTables tables, long sectionId) {
  /** COPY takes two round trips and sets up buffers, but a session costs more for each row. */
  private static final int MANY_ITEMS = 8;

  /** Notes in {@code tags} what is left to write. */
  void write(TagChanges tags, List<io.multikey.model.Item> removed, List<Delta.Written> written) {
    List<Delta.Written> created = written.stream().filter(each -> each.before() == null).toList();

    if (removed.size() < MANY_ITEMS) {
      session.deleteMultiple(
          removed.stream().map(item -> new Item(sectionId, item, null)).toList());
    } else {
      List<Long> ids = removed.stream().map(io.multikey.model.Item::id).toList();
      Sql.of(
              "DELETE FROM item WHERE " + Planner.among("id"),
              Planner.among(sectionId, ids).toArray())
          .update(connection);
    }
    session.updateMultiple(rows(written.stream().filter(each -> each.before() != null)).toList());
    if (created.size() < MANY_ITEMS) {
      session.insertMultiple(rows(created.stream()).toList());
      tags.gather(removed, written);
    } else {
      tables.items().copy(connection, rows(created.stream()), () -> tags.gather(removed, written));
    }

    if (!tags.fresh().isEmpty()) {
      tables.itemTags().copy(connection, tags.fresh().stream(), () -> {});
    }
  }

  private Stream<Item> rows(Stream<Delta.Written> written) {
    return written.map(each -> new Item(sectionId, each.item(), each.rowBytes()));
  }
}
