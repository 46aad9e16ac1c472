package io.multikey.store;

import io.multikey.model.Bytes;
import io.multikey.model.Declaration;
import io.multikey.model.Item;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The net effect of some changes, and their log. A store applies the parts in this order.
 *
 * @param cleared whether all items and declarations, and the journal, go first
 * @param removed items to delete, as they are stored now
 * @param written items to insert or replace; an id occurs once among these and the removed
 * @param retracted ids of declarations to delete, if they are there
 * @param declared declarations to insert; one that replaces another is also in {@code retracted}
 */
public record Delta(
    boolean cleared,
    List<Item> removed,
    List<Written> written,
    List<Long> retracted,
    List<Declaration> declared,
    List<LogEntry> log,
    JournalEdit journal) {

  public static Delta of(JournalEdit edit) {
    return new Delta(false, List.of(), List.of(), List.of(), List.of(), List.of(), edit);
  }

  /** Rewrites items in another form, which is no change and so has no log. */
  public static Delta amending(List<Written> written) {
    return new Delta(false, List.of(), written, List.of(), List.of(), List.of(), JournalEdit.NONE);
  }

  /**
   * One item to write.
   *
   * @param before the item as it is stored now, or null if it is new
   * @param value the bytes for the item's row; null keeps those stored, unless the item has a blob
   */
  public record Written(@Nullable Item before, Item item, @Nullable Bytes value) {
    /**
     * What replaces the bytes in the row: none beside a blob, and null if they stay as they are.
     */
    public @Nullable Bytes rowBytes() {
      if (!item.value().isBlob()) {
        return value;
      }
      return before != null && before.value().isBlob() ? null : Bytes.EMPTY;
    }
  }
}
