package io.multikey.store.clickhouse;

import io.multikey.index.TagIndex;
import io.multikey.model.Bytes;
import io.multikey.model.Deadline;
import io.multikey.model.Declaration;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.model.Weights;
import io.multikey.store.BoundedPage;
import io.multikey.store.Journal;
import io.multikey.store.LogEntry;
import io.multikey.store.Records;
import io.multikey.store.Snapshot;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Reads the rows that count for one marker. They stay in the table while the marker is pinned. */
record ClickHouseSnapshot(ClickHouseClient client, CommitMarker marker) implements Snapshot {
  /** Well below the server's limit on the length of a statement. */
  private static final int IDS_PER_STATEMENT = 2000;

  private static final int SLICE_BYTES = 1 << 20;

  static final String SELECT = "SELECT kind, id, piece, data FROM multikey_rows WHERE ";

  @Override
  public Head head() {
    return marker.head();
  }

  @Override
  public List<Declaration> declarations() {
    if (marker.version() == 0) {
      return List.of();
    }
    return current("kind = " + VersionedRow.DECLARATION, " ORDER BY id").stream()
        .map(row -> Records.decodeDeclaration(row.bytes()))
        .toList();
  }

  @Override
  public List<Item> items(List<Long> ids) {
    return decodeItems(byIds("kind = " + VersionedRow.ITEM, ids));
  }

  @Override
  public List<Entry> entries(List<Long> ids) {
    List<VersionedRow> rows =
        byIds("kind IN (" + VersionedRow.ITEM + ", " + VersionedRow.VALUE + ")", ids);
    Map<Long, Entry> entries = new HashMap<>();
    long missing = 0;
    for (Item item : decodeItems(rows)) {
      boolean inRow = !item.value().isBlob();
      entries.put(
          item.id(), new Entry(item, inRow ? new Bytes(new byte[(int) item.size()]) : null));
      missing += inRow ? item.size() : 0;
    }
    for (VersionedRow row : rows) {
      Entry entry = row.kind() == VersionedRow.VALUE ? entries.get(row.id()) : null;
      if (entry != null && entry.value() != null) {
        row.data().duplicate().get(entry.value().array(), row.piece(), row.data().remaining());
        missing -= row.data().remaining();
      }
    }
    if (missing != 0) {
      throw new IllegalStateException("The server has lost part of a value in " + marker.section());
    }
    return List.copyOf(entries.values());
  }

  @Override
  public ByteBuffer slice(Item item, long offset) {
    String pieces =
        ("kind = " + VersionedRow.VALUE + " AND id = " + item.id())
            + (" AND piece > "
                + (offset - VersionedRow.PIECE_BYTES)
                + " AND piece < "
                + (offset + SLICE_BYTES));
    List<VersionedRow> rows = current(pieces, " ORDER BY piece");
    ByteBuffer slice =
        ByteBuffer.allocate(rows.stream().mapToInt(row -> row.data().remaining()).sum());
    rows.forEach(row -> slice.put(row.data()));
    return slice.flip().position((int) offset - rows.get(0).piece());
  }

  /** Asks for a range of ids at a time, since the server would read all the rest before LIMIT. */
  @Override
  public List<Item> scan(long after, int limit) {
    BoundedPage<Item> page = new BoundedPage<>(limit, Weights::of);
    long last = head().items() == 0 ? 0 : head().lastId();
    long from = after;
    for (long width = limit; from < last && page.hasRoom(); width *= 2) {
      String range =
          "kind = " + VersionedRow.ITEM + " AND id > " + from + " AND id <= " + (from + width);
      page.fill(
          firstRows(currentRows(range) + " ORDER BY id", limit).stream()
              .map(row -> Records.decodeItem(row.bytes())));
      from += width;
    }
    return page.entries();
  }

  @Override
  public List<LogEntry> log(long revision, int position, int limit) {
    long first = Math.max(revision, marker.logStart());
    if (first > head().revision()) {
      return List.of();
    }
    // Revisions have no gaps and at least one entry each, which bounds the range.
    String scope =
        (marker.visible() + " AND kind = " + VersionedRow.LOG)
            + (" AND id >= " + first + " AND id <= " + (first + limit))
            + (" AND (id > " + revision + " OR piece >= " + position + ")");
    // An erasure writes a new version of an entry.
    String query =
        scope
            + " AND (id, piece, version) IN (SELECT id, piece, max(version) FROM multikey_rows"
            + " WHERE "
            + (scope + " GROUP BY id, piece) ORDER BY id, piece");
    return new BoundedPage<>(limit, LogEntry::weight)
        .fill(firstRows(query, limit).stream().map(row -> Records.decodeLogEntry(row.bytes())))
        .entries();
  }

  @Override
  public Journal journal() {
    return new ClickHouseJournal(this);
  }

  @Override
  public Optional<TagIndex> index(Deadline deadline) {
    return Optional.empty();
  }

  /** How many holders each of these blobs has. One without any is left out. */
  Map<Long, Long> holders(Collection<Long> blobs) {
    return byIds("kind = " + VersionedRow.BLOB, List.copyOf(blobs)).stream()
        .collect(Collectors.toMap(VersionedRow::id, row -> row.data().duplicate().getLong()));
  }

  /**
   * Rows in order, up to the first that fills a page. An answer comes whole, so their sizes are
   * asked first.
   */
  List<VersionedRow> firstRows(String conditionAndOrder, int limit) {
    List<Long> sizes =
        client
            .numbers(
                "SELECT length(data) FROM multikey_rows WHERE "
                    + conditionAndOrder
                    + " LIMIT "
                    + limit)
            .stream()
            .map(row -> row.get(0))
            .toList();
    int count = new BoundedPage<Long>(limit, size -> size).fill(sizes.stream()).entries().size();
    return count == 0 ? List.of() : client.rows(SELECT + conditionAndOrder + " LIMIT " + count);
  }

  private List<VersionedRow> byIds(String kinds, List<Long> ids) {
    return byIds(kinds, ids, "");
  }

  /** The rest is further conditions, or an order. */
  List<VersionedRow> byIds(String kinds, List<Long> ids, String rest) {
    List<String> wanted = ids.stream().distinct().map(String::valueOf).toList();
    List<VersionedRow> rows = new ArrayList<>();
    for (int from = 0; from < wanted.size(); from += IDS_PER_STATEMENT) {
      List<String> some = wanted.subList(from, Math.min(wanted.size(), from + IDS_PER_STATEMENT));
      rows.addAll(current(kinds + " AND id IN (" + String.join(", ", some) + ")", rest));
    }
    return rows;
  }

  /** The rows of the newest version of each thing that meets the condition and still exists. */
  private List<VersionedRow> current(String condition, String order) {
    return client.rows(SELECT + currentRows(condition) + order);
  }

  String currentRows(String condition) {
    String scope = marker.visible() + " AND " + condition;
    return (scope + " AND piece != " + VersionedRow.TOMBSTONE)
        + " AND (kind, id, version) IN (SELECT kind, id, max(version) FROM multikey_rows WHERE "
        + (scope + " GROUP BY kind, id)");
  }

  private static List<Item> decodeItems(List<VersionedRow> rows) {
    return rows.stream()
        .filter(row -> row.kind() == VersionedRow.ITEM)
        .map(row -> Records.decodeItem(row.bytes()))
        .toList();
  }
}
