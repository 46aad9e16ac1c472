package io.multikey.store;

import io.multikey.model.JournalEntry;
import io.multikey.model.JournalState;
import io.multikey.model.Key;
import io.multikey.model.Point;
import io.multikey.model.SnapshotName;
import io.multikey.model.Version;
import org.jspecify.annotations.Nullable;

/** The stored form of a journal's entries and of its state, under the rules of {@link Records}. */
public final class JournalRecords {
  private JournalRecords() {}

  public static byte[] encode(JournalEntry entry) {
    RecordWriter out = new RecordWriter();
    if (entry instanceof JournalEntry.Earlier earlier) {
      Records.write(out.number(RecordKind.EARLIER), earlier.item())
          .number(earlier.until())
          .flag(earlier.holdsValue());
    } else if (entry instanceof JournalEntry.Step step) {
      write(out.number(RecordKind.STEP), step.before()).time(step.at()).note(step.note());
    } else if (entry instanceof JournalEntry.Deletion deletion) {
      out.number(RecordKind.DELETION)
          .text(deletion.key().text())
          .number(deletion.revision())
          .time(deletion.at());
    } else if (entry instanceof JournalEntry.Withdrawn withdrawn) {
      Records.write(out.number(RecordKind.WITHDRAWN), withdrawn.declaration());
    } else if (entry instanceof JournalEntry.Vacant vacant) {
      out.number(RecordKind.VACANT).number(vacant.id());
    } else if (entry instanceof JournalEntry.Named named) {
      write(out.number(RecordKind.NAMED).text(named.name().text()), named.point())
          .time(named.createdAt())
          .note(named.note());
    } else {
      JournalEntry.Timer timer = (JournalEntry.Timer) entry;
      out.number(RecordKind.TIMER).number(timer.id()).time(timer.due());
    }
    return out.toBytes();
  }

  public static byte[] encode(JournalState state) {
    return new RecordWriter()
        .number(RecordKind.JOURNAL_STATE)
        .number(state.oldest())
        .number(state.next())
        .number(state.swept())
        .number(state.recheck())
        .number(state.bytes())
        .number(state.heldBytes())
        .number(state.snapshots())
        .number(state.amendments())
        .number(state.erasures())
        .number(state.pruneAt())
        .number(state.expireAt())
        .toBytes();
  }

  /** A section of the first format has no such bytes, and its history begins with its revision. */
  public static JournalState decodeState(byte @Nullable [] bytes, long revision) {
    return bytes == null
        ? JournalState.from(revision)
        : Records.decode(bytes, JournalRecords::readState);
  }

  static JournalEntry decode(byte[] bytes) {
    return Records.decode(bytes, JournalRecords::readEntry);
  }

  private static JournalState readState(RecordReader in) {
    Records.expect(in, RecordKind.JOURNAL_STATE);
    return new JournalState(
        in.number(),
        in.number(),
        in.number(),
        in.number(),
        in.number(),
        in.number(),
        in.number(),
        in.number(),
        in.number(),
        in.number(),
        in.number());
  }

  private static JournalEntry readEntry(RecordReader in) {
    RecordKind kind = in.kind();
    return switch (kind) {
      case EARLIER -> new JournalEntry.Earlier(Records.readItem(in), in.number(), in.flag());
      case STEP -> new JournalEntry.Step(readPoint(in), in.time(), in.note());
      case DELETION -> new JournalEntry.Deletion(new Key(in.text()), in.number(), in.time());
      case WITHDRAWN -> new JournalEntry.Withdrawn(Records.readDeclaration(in));
      case VACANT -> new JournalEntry.Vacant(in.number());
      case NAMED ->
          new JournalEntry.Named(new SnapshotName(in.text()), readPoint(in), in.time(), in.note());
      case TIMER -> new JournalEntry.Timer(in.number(), in.time());
      default -> throw Records.misplaced(kind);
    };
  }

  private static RecordWriter write(RecordWriter out, Point point) {
    out.number(point.revision()).number(point.version().stamp()).flag(point.present());
    out.number(point.declarationsStamp()).number(point.lastId()).number(point.items());
    return out.number(point.bytes()).number(point.changedAt()).number(point.place());
  }

  private static Point readPoint(RecordReader in) {
    return new Point(
        new Version(in.number(), in.number()),
        in.flag(),
        in.number(),
        in.number(),
        in.number(),
        in.number(),
        in.number(),
        in.number());
  }
}
