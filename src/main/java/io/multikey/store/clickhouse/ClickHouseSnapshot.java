package io.multikey.store.clickhouse;

import io.multikey.index.TagIndex;
import io.multikey.model.Bytes;
import io.multikey.model.Deadline;
import io.multikey.model.Declaration;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.store.LogEntry;
import io.multikey.store.Records;
import io.multikey.store.Snapshot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the rows that count for one marker. They stay in the table while the marker is pinned. */
record ClickHouseSnapshot(ClickHouseClient client, CommitMarker marker) implements Snapshot {
  /** Well below the server's limit on the length of a statement. */
  private static final int IDS_PER_STATEMENT = 2000;

  private static final String SELECT = "SELECT kind, id, piece, data FROM multikey_rows WHERE ";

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
      entries.put(item.id(), new Entry(item, new Bytes(new byte[item.size()])));
      missing += item.size();
    }
    for (VersionedRow row : rows) {
      Entry entry = row.kind() == VersionedRow.VALUE ? entries.get(row.id()) : null;
      if (entry != null) {
        row.data().duplicate().get(entry.value().array(), row.piece(), row.data().remaining());
        missing -= row.data().remaining();
      }
    }
    if (missing != 0) {
      throw new IllegalStateException("The server has lost part of a value in " + marker.section());
    }
    return List.copyOf(entries.values());
  }

  /** Asks for a range of ids at a time, since the server would read all the rest before LIMIT. */
  @Override
  public List<Item> scan(long after, int limit) {
    List<Item> found = new ArrayList<>();
    long last = head().items() == 0 ? 0 : head().lastId();
    long from = after;
    for (long width = limit; from < last && found.size() < limit; width *= 2) {
      String range =
          "kind = " + VersionedRow.ITEM + " AND id > " + from + " AND id <= " + (from + width);
      found.addAll(decodeItems(current(range, " ORDER BY id LIMIT " + (limit - found.size()))));
      from += width;
    }
    return found;
  }

  @Override
  public List<LogEntry> log(long revision, int position, int limit) {
    long first = Math.max(revision, marker.logStart());
    if (first > head().revision()) {
      return List.of();
    }
    // Revisions have no gaps and at least one entry each, which bounds the range.
    String query =
        (SELECT + marker.visible() + " AND kind = " + VersionedRow.LOG)
            + (" AND id >= " + first + " AND id <= " + (first + limit))
            + (" AND (id > " + revision + " OR piece >= " + position + ")")
            + (" ORDER BY id, piece LIMIT " + limit);
    return client.rows(query).stream().map(row -> Records.decodeLogEntry(row.bytes())).toList();
  }

  @Override
  public Optional<TagIndex> index(Deadline deadline) {
    return Optional.empty();
  }

  private List<VersionedRow> byIds(String kinds, List<Long> ids) {
    List<String> wanted = ids.stream().distinct().map(String::valueOf).toList();
    List<VersionedRow> rows = new ArrayList<>();
    for (int from = 0; from < wanted.size(); from += IDS_PER_STATEMENT) {
      List<String> some = wanted.subList(from, Math.min(wanted.size(), from + IDS_PER_STATEMENT));
      rows.addAll(current(kinds + " AND id IN (" + String.join(", ", some) + ")", ""));
    }
    return rows;
  }

  /** The rows of the newest version of each thing that meets the condition and still exists. */
  private List<VersionedRow> current(String condition, String order) {
    String scope = marker.visible() + " AND " + condition;
    return client.rows(
        (SELECT + scope + " AND piece != " + VersionedRow.TOMBSTONE)
            + " AND (kind, id, version) IN (SELECT kind, id, max(version) FROM multikey_rows WHERE "
            + (scope + " GROUP BY kind, id)" + order));
  }

  private static List<Item> decodeItems(List<VersionedRow> rows) {
    return rows.stream()
        .filter(row -> row.kind() == VersionedRow.ITEM)
        .map(row -> Records.decodeItem(row.bytes()))
        .toList();
  }
}
