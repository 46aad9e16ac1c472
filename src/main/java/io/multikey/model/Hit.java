package io.multikey.model;

/**
 * An item as an index knows it.
 *
 * @param stamp of the item's version, which tells whether a copy read elsewhere is the same one
 * @param size of its value
 * @param textBytes see {@link Details#textBytes}
 */
public record Hit(long id, long stamp, Key key, TagList tags, long size, int textBytes) {
  public static Hit of(Item item) {
    return new Hit(
        item.id(),
        item.version().stamp(),
        item.key(),
        item.tags(),
        item.size(),
        item.details().textBytes());
  }
}
