package io.multikey.model;

/**
 * An item as an index knows it.
 *
 * @param stamp of the item's version, which tells whether a copy read elsewhere is the same one
 */
public record Hit(long id, long stamp, Key key, TagList tags) {
  public static Hit of(Item item) {
    return new Hit(item.id(), item.version().stamp(), item.key(), item.tags());
  }
}
