package io.multikey.store.clickhouse;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.model.Head;
import io.multikey.model.SectionName;
import io.multikey.model.Version;
import io.multikey.store.JournalRecords;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The last row of a commit. It holds the section's head, and says which other rows count.
 *
 * @param version of the commit
 * @param clearedAt items, values and declarations of lower versions have been dropped
 * @param logStart the oldest revision in the log
 * @param waste about how many bytes have been superseded, ever
 * @param swept how many of those have been handed to the server to delete
 * @param blobBytes how many of the head's bytes are in blobs, and so not in these rows
 */
record CommitMarker(
    SectionName section,
    long version,
    Head head,
    long clearedAt,
    long logStart,
    long waste,
    long swept,
    long blobBytes,
    List<Gap> gaps) {

  /** About what a row takes, apart from a value. */
  static final int ROW_BYTES = 200;

  private static final int NUMBERS = 16;

  /**
   * Versions that do not count: those strictly between two commits, where an insert that was given
   * up on may still land.
   */
  record Gap(long after, long before, Instant since) {
    String condition() {
      return "(version > " + after + " AND version < " + before + ")";
    }
  }

  static CommitMarker none(SectionName section) {
    return new CommitMarker(section, 0, Head.NONE, 0, 1, 0, 0, 0, List.of());
  }

  /** The first format's marker ends before the last three numbers and the journal's state. */
  static CommitMarker decode(VersionedRow row) {
    ByteBuffer in = row.data().duplicate();
    byte[] name = new byte[in.getInt()];
    in.get(name);
    List<Gap> gaps = new ArrayList<>();
    for (int left = in.getInt(); left > 0; left--) {
      gaps.add(new Gap(in.getLong(), in.getLong(), Instant.ofEpochMilli(in.getLong())));
    }
    long[] n = new long[NUMBERS];
    for (int i = 0; i < NUMBERS && in.hasRemaining(); i++) {
      n[i] = in.getLong();
    }
    byte[] journal = new byte[in.remaining()];
    in.get(journal);
    return new CommitMarker(
        new SectionName(new String(name, UTF_8)),
        n[0],
        new Head(
            new Version(n[1], n[2]),
            n[3] == 1,
            n[4],
            n[5],
            n[6],
            n[7],
            n[8],
            n[13],
            n[14],
            JournalRecords.decodeState(journal.length == 0 ? null : journal, n[1])),
        n[9],
        n[10],
        n[11],
        n[12],
        n[15],
        gaps);
  }

  VersionedRow encode() {
    long[] numbers = {
      version,
      head.revision(),
      head.version().stamp(),
      head.present() ? 1 : 0,
      head.declarationsStamp(),
      head.lastId(),
      head.items(),
      head.bytes(),
      head.tags(),
      clearedAt,
      logStart,
      waste,
      swept,
      head.changedAt(),
      head.hashedThrough(),
      blobBytes
    };
    byte[] name = section.text().getBytes(UTF_8);
    byte[] journal = JournalRecords.encode(head.journal());
    ByteBuffer out =
        ByteBuffer.allocate(
            name.length + journal.length + Long.BYTES * (1 + 3 * gaps.size() + numbers.length));
    out.putInt(name.length).put(name).putInt(gaps.size());
    for (Gap gap : gaps) {
      out.putLong(gap.after()).putLong(gap.before()).putLong(gap.since().toEpochMilli());
    }
    Arrays.stream(numbers).forEach(out::putLong);
    return new VersionedRow(VersionedRow.MARKER, 0, 0, 0, out.put(journal).flip());
  }

  long sectionId() {
    return section.id();
  }

  /** About how many bytes the items and their history take. */
  long size() {
    return head.journal().allBytes() + head.bytes() - blobBytes + ROW_BYTES * head.items();
  }

  /** Selects the section's rows up to this commit, whether they count or not. */
  String written() {
    return "section = " + sectionId() + " AND version <= " + version;
  }

  /** Selects the rows that count. Of those with one kind and id, the highest version is current. */
  String visible() {
    StringBuilder condition = new StringBuilder(written());
    gaps.forEach(gap -> condition.append(" AND NOT ").append(gap.condition()));
    return condition
        + (" AND ((kind = " + VersionedRow.LOG + " AND id >= " + logStart + ")")
        + (" OR (kind != " + VersionedRow.LOG + " AND version >= " + clearedAt + "))");
  }

  /** The start of the next commit, which supersedes this row. */
  CommitMarker next(long nextVersion, List<Gap> nextGaps) {
    return new CommitMarker(
        section, nextVersion, head, clearedAt, logStart, waste, swept, blobBytes, nextGaps);
  }

  CommitMarker committing(Head nextHead, PendingChanges changes) {
    boolean cleared = changes.cleared();
    return new CommitMarker(
        section,
        version,
        nextHead,
        cleared ? version : clearedAt,
        logStart,
        waste + ROW_BYTES + changes.superseded() + (cleared ? size() : 0),
        swept,
        (cleared ? 0 : blobBytes) + changes.blobBytes(),
        gaps);
  }

  CommitMarker pruning(long oldestKept, long entries) {
    return new CommitMarker(
        section,
        version,
        head,
        clearedAt,
        oldestKept,
        waste + ROW_BYTES * entries,
        swept,
        blobBytes,
        gaps);
  }

  CommitMarker sweeping(long sweptWaste) {
    return new CommitMarker(
        section, version, head, clearedAt, logStart, waste, sweptWaste, blobBytes, gaps);
  }
}
