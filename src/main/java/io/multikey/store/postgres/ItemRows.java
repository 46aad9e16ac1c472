package io.multikey.store.postgres;

import static java.util.Objects.requireNonNull;

import io.multikey.index.Outline;
import io.multikey.model.Bytes;
import io.multikey.model.ContentType;
import io.multikey.model.Details;
import io.multikey.model.Digest;
import io.multikey.model.Entry;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Version;
import io.multikey.store.Delta;
import io.multikey.store.sql.Sql;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The table {@code item}, in bulk. */
final class ItemRows {
  static final String SELECT_ITEMS =
      "SELECT id, key, array_to_string(tags, E'\\n"
          + "'), name, description, type, content_type, size, revision, stamp, created_at,"
          + " updated_at";

  static final String SELECT_ENTRIES = SELECT_ITEMS + ", value";

  static final String SELECT_OUTLINES =
      "SELECT id, stamp, (date_part('epoch', updated_at) * 1000)::bigint, key, array_send(tags),"
          + " type, search_name, content_essence, size";

  /** In the order of {@link #changing}, and then those that never change. */
  private static final List<String> COLUMNS =
      List.of(
          "revision",
          "stamp",
          "created_at",
          "updated_at",
          "size",
          "tags",
          "last_tag",
          "content_type",
          "content_essence",
          "type",
          "name",
          "search_name",
          "description",
          "value",
          "section_id",
          "id",
          "key_hash",
          "key");

  private static final String INSERT =
      "INSERT INTO item ("
          + String.join(", ", COLUMNS)
          + ") VALUES (?"
          + ", ?".repeat(COLUMNS.size() - 1)
          + ")";

  private ItemRows() {}

  static Item item(ResultSet row) throws SQLException {
    return new Item(
        row.getLong(1),
        new Key(row.getString(2)),
        tags(row.getString(3)),
        new Details(row.getString(4), row.getString(5), row.getString(6)),
        new ContentType(row.getString(7)),
        row.getInt(8),
        new Version(row.getLong(9), row.getLong(10)),
        row.getObject(11, OffsetDateTime.class).toInstant(),
        row.getObject(12, OffsetDateTime.class).toInstant());
  }

  /** The driver gives the bytes of text as the server sent them, which is in UTF-8. */
  static Outline outline(ResultSet row) throws SQLException {
    return new Outline(
        row.getLong(1),
        row.getLong(2),
        row.getLong(3),
        new Bytes(row.getBytes(4)),
        lines(row.getBytes(5)),
        row.getString(6),
        row.getString(7),
        row.getString(8),
        row.getInt(9));
  }

  static Entry entry(ResultSet row) throws SQLException {
    return new Entry(item(row), new Bytes(row.getBytes(13)));
  }

  static Sql byIds(String select, long sectionId, List<Long> ids) {
    return Sql.of(select)
        .add(Planner.rowsWith("item", "id", sectionId, ids.stream().mapToLong(id -> id).toArray()));
  }

  /** Tags travel one to a line: no tag holds a line end, and the driver's arrays are slow. */
  static TagList tags(String lines) {
    String[] names = lines.isEmpty() ? new String[0] : lines.split("\n", -1);
    Tag[] tags = new Tag[names.length];
    Arrays.setAll(tags, i -> new Tag(names[i]));
    return TagList.ofDistinct(tags);
  }

  /** Runs {@code meanwhile} once, if it can while the server is busy with the rows. */
  static void insert(
      Connection connection, long sectionId, List<Delta.Written> items, Runnable meanwhile) {
    if (items.size() >= CopyStream.FEWEST_ITEMS) {
      copy(connection, sectionId, items, meanwhile);
      return;
    }
    meanwhile.run();
    Sql.batch(
        connection,
        INSERT,
        items,
        written -> {
          List<@Nullable Object> row = changing(written, sectionId);
          row.add(Digest.of(written.item().key().text()));
          row.add(written.item().key().text());
          return row;
        });
  }

  private static void copy(
      Connection connection, long sectionId, List<Delta.Written> items, Runnable meanwhile) {
    CopyStream.into(
        connection,
        "item",
        COLUMNS,
        out -> {
          for (Delta.Written written : items) {
            Item item = written.item();
            Details details = item.details();
            out.row().bigint(item.version().revision()).bigint(item.version().stamp());
            out.timestamp(item.createdAt()).timestamp(item.updatedAt()).integer(item.size());
            out.texts(item.tags().names()).text(lastTag(item));
            out.text(item.contentType().text()).text(item.contentType().essence());
            out.text(details.type()).text(details.name()).text(details.searchName());
            out.text(details.description()).bytes(requireNonNull(written.value()).array());
            out.bigint(sectionId).bigint(item.id());
            out.uuid(Digest.of(item.key().text())).text(item.key().text());
          }
          out.flush();
          meanwhile.run();
        });
  }

  static void update(Connection connection, long sectionId, List<Delta.Written> items) {
    Sql.batch(
        connection,
        "UPDATE item SET revision = ?, stamp = ?, created_at = ?, updated_at = ?, size = ?, tags ="
            + " ?, last_tag = ?, content_type = ?, content_essence = ?, type = ?, name = ?,"
            + " search_name = ?, description = ?, value = coalesce(?, value) WHERE section_id = ?"
            + " AND id = ?",
        items,
        written -> changing(written, sectionId));
  }

  /** What a write may change, followed by the primary key. */
  private static List<@Nullable Object> changing(Delta.Written written, long sectionId) {
    Item item = written.item();
    Details details = item.details();
    Bytes value = written.value();
    return new ArrayList<>(
        Arrays.asList(
            item.version().revision(),
            item.version().stamp(),
            item.createdAt().atOffset(ZoneOffset.UTC),
            item.updatedAt().atOffset(ZoneOffset.UTC),
            item.size(),
            item.tags().names().toArray(new String[0]),
            lastTag(item),
            item.contentType().text(),
            item.contentType().essence(),
            details.type(),
            details.name(),
            details.searchName(),
            details.description(),
            value == null ? null : value.array(),
            sectionId,
            item.id()));
  }

  static void delete(Connection connection, long sectionId, List<Item> items) {
    if (!items.isEmpty()) {
      Sql.of(
              "DELETE FROM item WHERE section_id = ? AND " + among("id"),
              withIds(List.of(sectionId), items.stream().map(Item::id).toList()).toArray())
          .update(connection);
    }
  }

  /** The range bounds the scan even if the planner takes the list for a filter. */
  static String among(String column) {
    return column + " BETWEEN ? AND ? AND " + column + " = ANY(?)";
  }

  /** The parameters, followed by those of {@link #among}. */
  static List<Object> withIds(List<Object> parameters, List<Long> ids) {
    List<Object> all = new ArrayList<>(parameters);
    all.addAll(
        List.of(
            Collections.min(ids),
            Collections.max(ids),
            ids.stream().mapToLong(id -> id).toArray()));
    return all;
  }

  /** An array of text in binary form, which costs the server half of what joining it does. */
  private static Bytes lines(byte[] array) {
    ByteBuffer in = ByteBuffer.wrap(array);
    if (array.length <= CopyStream.ARRAY_HEADER_BYTES) {
      return Bytes.EMPTY;
    }
    int end = 0;
    for (int from = CopyStream.ARRAY_HEADER_BYTES; from < array.length; ) {
      int length = in.getInt(from);
      System.arraycopy(array, from + Integer.BYTES, array, end, length);
      array[end + length] = '\n';
      end += length + 1;
      from += Integer.BYTES + length;
    }
    return new Bytes(Arrays.copyOf(array, end - 1));
  }

  private static String lastTag(Item item) {
    return item.tags().isEmpty() ? "" : item.tags().get(item.tags().size() - 1).name();
  }
}
