package io.multikey.store;

import io.multikey.model.Bytes;
import io.multikey.model.Declaration;
import io.multikey.model.Item;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The net effect of some changes, and their log. A store applies the parts in this order.
 *
 * @param cleared whether all items and declarations go first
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
    List<LogEntry> log) {

  /**
   * One item to write.
   *
   * @param before the item as it is stored now, or null if it is new
   * @param value null keeps the stored value, and never comes with a new item
   */
  public record Written(@Nullable Item before, Item item, @Nullable Bytes value) {}
}
