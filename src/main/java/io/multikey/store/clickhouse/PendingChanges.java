package io.multikey.store.clickhouse;

import io.multikey.model.Bytes;
import io.multikey.model.Declaration;
import io.multikey.model.Item;
import io.multikey.store.Delta;
import io.multikey.store.JournalEdit;
import io.multikey.store.LogEntry;
import io.multikey.store.LogKey;
import io.multikey.store.Records;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.pcollections.TreePMap;

/**
 * What a transaction has applied. It is immutable, so a reference to it is a savepoint.
 *
 * @param cleared whether the stored items and declarations have gone
 * @param items by id; empty for one that was removed
 * @param values by id, for the items whose value is new
 * @param declarations by id; empty for one that was retracted
 * @param superseded about how many stored bytes these replace
 * @param blobBytes by how much the sizes of the values in blobs grow
 */
record PendingChanges(
    boolean cleared,
    TreePMap<Long, Optional<Item>> items,
    TreePMap<Long, Bytes> values,
    TreePMap<Long, Optional<Declaration>> declarations,
    TreePMap<LogKey, LogEntry> log,
    PendingJournal journal,
    long superseded,
    long blobBytes) {

  static final PendingChanges NOTHING = blank(false, TreePMap.empty());

  PendingChanges with(Delta delta) {
    return (delta.cleared() ? blank(true, log) : this).plus(delta);
  }

  List<VersionedRow> rows() {
    List<VersionedRow> rows = new ArrayList<>();
    items.forEach(
        (id, item) -> {
          if (item.isPresent()) {
            rows.add(VersionedRow.of(VersionedRow.ITEM, id, Records.encode(item.get())));
          } else {
            rows.add(VersionedRow.tombstone(VersionedRow.ITEM, id));
            rows.add(VersionedRow.tombstone(VersionedRow.VALUE, id));
          }
        });
    values.forEach((id, value) -> rows.addAll(VersionedRow.pieces(id, value)));
    declarations.forEach(
        (id, declaration) ->
            rows.add(
                declaration.isPresent()
                    ? VersionedRow.of(
                        VersionedRow.DECLARATION, id, Records.encode(declaration.get()))
                    : VersionedRow.tombstone(VersionedRow.DECLARATION, id)));
    log.values().forEach(entry -> rows.add(VersionedRow.of(entry)));
    rows.addAll(journal.rows());
    return rows;
  }

  private static PendingChanges blank(boolean cleared, TreePMap<LogKey, LogEntry> log) {
    return new PendingChanges(
        cleared,
        TreePMap.empty(),
        TreePMap.empty(),
        TreePMap.empty(),
        log,
        PendingJournal.NOTHING,
        0,
        0);
  }

  private PendingChanges plus(Delta delta) {
    TreePMap<Long, Optional<Item>> nextItems = items;
    TreePMap<Long, Bytes> nextValues = values;
    long bytes = superseded + (long) CommitMarker.ROW_BYTES * delta.retracted().size();
    long inBlobs = blobBytes;
    for (Item item : delta.removed()) {
      nextItems = nextItems.plus(item.id(), Optional.empty());
      nextValues = nextValues.minus(item.id());
      bytes += CommitMarker.ROW_BYTES + item.size() - inBlob(item);
      inBlobs -= inBlob(item);
    }
    for (Delta.Written written : delta.written()) {
      nextItems = nextItems.plus(written.item().id(), Optional.of(written.item()));
      Bytes value = written.rowBytes();
      Item before = written.before();
      if (value != null) {
        nextValues = nextValues.plus(written.item().id(), value);
      }
      inBlobs += inBlob(written.item());
      if (before != null) {
        bytes += CommitMarker.ROW_BYTES + (value == null ? 0 : before.size() - inBlob(before));
        inBlobs -= inBlob(before);
      }
    }
    TreePMap<Long, Optional<Declaration>> declared = declarations;
    for (Long id : delta.retracted()) {
      declared = declared.plus(id, Optional.empty());
    }
    for (Declaration declaration : delta.declared()) {
      declared = declared.plus(declaration.id(), Optional.of(declaration));
    }
    TreePMap<LogKey, LogEntry> logged = log;
    for (LogEntry entry :
        Stream.concat(delta.log().stream(), delta.journal().relogged().stream()).toList()) {
      logged = logged.plus(new LogKey(entry), entry);
    }
    return new PendingChanges(
        cleared,
        nextItems,
        nextValues,
        declared,
        logged,
        journal.with(delta.journal()),
        bytes + Math.min(JournalEdit.AT_ONCE - bytes, delta.journal().urgency()),
        inBlobs);
  }

  private static long inBlob(Item item) {
    return item.value().isBlob() ? item.size() : 0;
  }
}
