package io.multikey.model;

/**
 * A section's journal in a few numbers. Its entries have places, which rise with time.
 *
 * @param oldest the oldest revision that can be read without a snapshot
 * @param next the place of the next entry
 * @param swept pruning has been through all places below this one
 * @param recheck from this place on, what pruning left for snapshots must be looked at again
 * @param bytes the weight of the entries from {@code swept} on
 * @param heldBytes the weight of those that pruning left for snapshots
 * @param amendments counts the changes that are no revision, such as pruning and naming
 * @param erasures counts those of them after which no copy of an earlier state may be used
 * @param pruneAt when pruning is due, in epoch milliseconds
 * @param expireAt no item expires before this
 */
public record JournalState(
    long oldest,
    long next,
    long swept,
    long recheck,
    long bytes,
    long heldBytes,
    long snapshots,
    long amendments,
    long erasures,
    long pruneAt,
    long expireAt) {

  /** In place of a time or of {@code recheck}. */
  public static final long NEVER = Long.MAX_VALUE;

  /** A state in the making. */
  public static final class Editor {
    public long oldest;
    public long next;
    public long swept;
    public long recheck;
    public long bytes;
    public long heldBytes;
    public long snapshots;
    public long amendments;
    public long erasures;
    public long pruneAt;
    public long expireAt;

    private Editor() {}

    public JournalState build() {
      return new JournalState(
          oldest,
          next,
          swept,
          recheck,
          bytes,
          heldBytes,
          snapshots,
          amendments,
          erasures,
          pruneAt,
          expireAt);
    }
  }

  /** The empty journal of a section whose history begins with this revision. */
  public static JournalState from(long revision) {
    return new JournalState(revision, 1, 1, NEVER, 0, 0, 0, 0, 0, NEVER, NEVER);
  }

  public Editor edit() {
    Editor copy = new Editor();
    copy.oldest = oldest;
    copy.next = next;
    copy.swept = swept;
    copy.recheck = recheck;
    copy.bytes = bytes;
    copy.heldBytes = heldBytes;
    copy.snapshots = snapshots;
    copy.amendments = amendments;
    copy.erasures = erasures;
    copy.pruneAt = pruneAt;
    copy.expireAt = expireAt;

    return copy;
  }

  /** After a drop in this revision. */
  public JournalState cleared(long revision) {
    return new JournalState(
        revision, next, next, NEVER, 0, 0, 0, amendments + 1, erasures + 1, NEVER, NEVER);
  }

  /** When the section next needs work that no request asks for. */
  public long dueAt() {
    return Math.min(pruneAt, expireAt);
  }

  public long allBytes() {
    return bytes + heldBytes;
  }
}
