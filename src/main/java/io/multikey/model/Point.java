package io.multikey.model;

/**
 * What is kept of an earlier {@link Head}.
 *
 * @param place the journal's entries from this one on are later
 */
public record Point(
    Version version,
    boolean present,
    long declarationsStamp,
    long lastId,
    long items,
    long bytes,
    long changedAt,
    long place) {

  public static Point of(Head head) {
    return new Point(
        head.version(),
        head.present(),
        head.declarationsStamp(),
        head.lastId(),
        head.items(),
        head.bytes(),
        head.changedAt(),
        head.journal().next());
  }

  public long revision() {
    return version.revision();
  }

  /** The head of that time. Its journal and its count of tags are those of the present. */
  public Head asHead(Head now) {
    return new Head(
        version,
        present,
        declarationsStamp,
        lastId,
        items,
        bytes,
        now.tags(),
        changedAt,
        now.hashedThrough(),
        now.journal());
  }
}
