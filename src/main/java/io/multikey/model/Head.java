package io.multikey.model;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The state of a section in a few numbers.
 *
 * @param present false before the first write and after a drop
 * @param declarationsStamp the stamp of the last revision that changed a declaration
 * @param lastId the highest id given to an item or declaration so far
 * @param bytes the sum of the sizes of all values
 * @param tags how many different tags are in use
 * @param changedAt epoch milliseconds that are not before any revision's time; 0 if that is unknown
 * @param hashedThrough the items up to this id have their SHA-256, as has any that format 2 wrote
 */
public record Head(
    Version version,
    boolean present,
    long declarationsStamp,
    long lastId,
    long items,
    long bytes,
    long tags,
    long changedAt,
    long hashedThrough,
    JournalState journal) {
  /** For {@code hashedThrough}, once no item lacks its hash. */
  public static final long ALL_HASHED = Long.MAX_VALUE;

  /** A section that was never written. */
  public static final Head NONE =
      new Head(Version.NONE, false, 0, 0, 0, 0, 0, 0, ALL_HASHED, JournalState.from(0));

  public long revision() {
    return version.revision();
  }

  /**
   * The head after a change, but for its count of tags and what the change adds to the journal.
   *
   * @param before the item that a put replaces or a delete removes
   */
  public Head after(Version next, Instant at, Change change, @Nullable Item before) {
    long time = Math.max(changedAt, at.toEpochMilli());
    if (change instanceof Change.Drop) {
      return new Head(
          next,
          false,
          next.stamp(),
          lastId,
          0,
          0,
          0,
          time,
          ALL_HASHED,
          journal.cleared(next.revision()));
    }
    Item written = change instanceof Change.Put put ? put.item() : null;
    boolean ofItem =
        change.match(
            put -> true, delete -> true, declare -> false, retract -> false, drop -> false);
    long id =
        change.match(
            put -> put.item().id(),
            delete -> 0L,
            declare -> declare.declaration().id(),
            retract -> 0L,
            drop -> 0L);
    return new Head(
        next,
        true,
        ofItem ? declarationsStamp : next.stamp(),
        Math.max(lastId, id),
        items + (written == null ? 0 : 1) - (before == null ? 0 : 1),
        bytes + (written == null ? 0 : written.size()) - (before == null ? 0 : before.size()),
        tags,
        time,
        hashedThrough,
        journal);
  }

  public Head withTags(long count) {
    return new Head(
        version,
        present,
        declarationsStamp,
        lastId,
        items,
        bytes,
        count,
        changedAt,
        hashedThrough,
        journal);
  }

  public Head with(JournalState next) {
    return new Head(
        version,
        present,
        declarationsStamp,
        lastId,
        items,
        bytes,
        tags,
        changedAt,
        hashedThrough,
        next);
  }

  /** Whether a reader can tell no difference between the two. */
  public boolean isAt(Head other) {
    return version.equals(other.version) && journal.amendments() == other.journal.amendments();
  }

  public boolean isBefore(Head other) {
    return revision() < other.revision()
        || (revision() == other.revision() && journal.amendments() < other.journal.amendments());
  }

  /** The same revision, hashed further. The first format kept no time, so the present stands in. */
  public Head hashed(long through, Instant now) {
    return new Head(
        version,
        present,
        declarationsStamp,
        lastId,
        items,
        bytes,
        tags,
        changedAt == 0 ? now.toEpochMilli() : changedAt,
        through,
        journal);
  }
}
