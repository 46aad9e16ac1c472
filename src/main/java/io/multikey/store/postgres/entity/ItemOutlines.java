package io.multikey.store.postgres.entity;

import static java.util.Objects.requireNonNull;

import io.multikey.index.Outline;
import io.multikey.model.Bytes;
import io.multikey.model.ContentType;
import io.multikey.model.Details;
import io.multikey.model.Item;
import io.multikey.model.Sha256;
import io.multikey.model.TagList;
import io.multikey.model.ValueRef;
import io.multikey.model.Version;
import io.multikey.store.BoundedPage;
import io.multikey.store.Records;
import io.multikey.store.SmallEntries;
import java.sql.Connection;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads pages of outlines in one transaction. An index load builds no entity, as it builds no item.
 */
public final class ItemOutlines {
  private static final String OUTLINE =
      "id, revision, stamp, updated_at, key, tags, type, search_name, content_essence, "
          + io.multikey.store.postgres.entity.Item.SIZES;

  /** What is large is left out. */
  private static final String SMALL_ENTRY =
      (", CASE WHEN blob_id IS NULL AND size <= "
              + SmallEntries.LARGEST
              + " THEN value END, sha256, name,")
          + (" CASE WHEN octet_length(description) <= "
              + SmallEntries.LARGEST
              + " THEN description END,")
          + " content_type, content_encoding, created_at, expires_at";

  private static final int FIRST_ROWS = 2048;

  private final Connection connection;
  private final long sectionId;

  /**
   * Rows beyond a full page are sent for nothing, so it asks for about as many as fitted before.
   */
  private int rows = FIRST_ROWS;

  public ItemOutlines(Connection connection, long sectionId) {
    this.connection = connection;
    this.sectionId = sectionId;
  }

  /** As {@link io.multikey.store.Snapshot#outlines}. */
  public List<Outline> after(long id, int limit, @Nullable SmallEntries taker) {
    BoundedPage<Outline> page = new BoundedPage<>(limit, Outline::weight);
    CopiedRow.forEach(
        connection,
        "SELECT "
            + OUTLINE
            + (taker == null ? "" : SMALL_ENTRY)
            + " FROM item WHERE section_id = '"
            + sectionId
            + "' AND id > "
            + id
            + " ORDER BY id LIMIT "
            + Math.min(limit, rows),
        row -> {
          if (page.hasRoom()) {
            Outline outline = outline(row);
            page.add(outline);
            if (taker != null) {
              offer(outline, row, taker);
            }
          }
        });
    rows = page.entries().size() + page.room(limit);
    return page.entries();
  }

  private static Outline outline(CopiedRow row) {
    return new Outline(
        row.number(),
        row.number(),
        row.number(),
        requireNonNull(row.time()).toEpochMilli(),
        new Bytes(requireNonNull(row.bytes())),
        BinaryTextArray.lines(requireNonNull(row.bytes())),
        row.text(),
        row.text(),
        requireNonNull(row.text()),
        row.number(),
        (int) row.number());
  }

  private static void offer(Outline outline, CopiedRow rest, SmallEntries taker) {
    byte[] value = rest.bytes();
    byte[] sha256 = rest.bytes();
    if (value != null && sha256 != null && outline.textBytes() <= SmallEntries.LARGEST) {
      taker.offer(
          new Item(
              outline.id(),
              Records.UNREAD_KEY,
              TagList.EMPTY,
              new Details(rest.text(), rest.text(), outline.type()),
              new ContentType(requireNonNull(rest.text()), rest.text()),
              new ValueRef(outline.size(), Sha256.from(sha256), ValueRef.IN_ROW),
              new Version(outline.revision(), outline.stamp()),
              requireNonNull(rest.time()),
              Instant.ofEpochMilli(outline.updatedMillis()),
              rest.time()),
          new Bytes(value));
    }
  }
}
