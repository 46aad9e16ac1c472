package io.multikey.catalog.history;

import static java.util.Objects.requireNonNull;

import io.multikey.model.Bytes;
import io.multikey.model.Change;
import io.multikey.model.Declaration;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.model.JournalEntry;
import io.multikey.model.JournalState;
import io.multikey.model.Limits;
import io.multikey.model.Note;
import io.multikey.model.Point;
import io.multikey.model.Retention;
import io.multikey.model.Settings;
import io.multikey.model.Version;
import io.multikey.store.JournalRow;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one change adds to the journal.
 *
 * <p>A value is kept once for all the states in a row that have it: by the last of them, or by the
 * item if it still has those bytes. While a section has snapshots, all is recorded even if it keeps
 * no history, and pruning sorts out what they need.
 */
public final class Recording {
  /** What is the same for all changes of a revision. */
  public record Revision(Version version, long previousStamp, Instant at, Note note) {}

  private static final int ROW_OBJECTS = 100;

  private final JournalState.Editor state;
  private final List<JournalRow> rows = new ArrayList<>(2);
  private final List<Long> removed = new ArrayList<>(0);
  private @Nullable Item holder;
  private long holderPlace;

  private Recording(JournalState state) {
    this.state = state.edit();
  }

  /**
   * Records a change other than a drop.
   *
   * @param head before the change
   * @param settings before the change
   * @param bounds under the settings after the change
   * @param before the item that a put replaces or a delete removes
   */
  public static Recording of(
      Head head,
      Settings settings,
      Retention.Bounds bounds,
      Revision revision,
      Change change,
      @Nullable Item before) {
    Recording made = new Recording(head.journal());
    JournalState.Editor state = made.state;
    long number = revision.version().revision();
    state.oldest = bounds.keepNothing() ? number : state.oldest;
    if (state.oldest < number || state.snapshots > 0) {
      if (head.revision() < number) {
        made.add(new JournalEntry.Step(Point.of(head), revision.at(), revision.note()));
      }
      made.record(head, settings, revision, change, before);
    }
    if (state.bytes > 0) {
      boolean configured =
          change instanceof Change.Declare declare
              && declare.declaration() instanceof Declaration.Configuration;
      boolean due = configured || state.oldest == number || state.bytes > bounds.bytes();
      state.pruneAt =
          due ? 0 : Math.min(state.pruneAt, revision.at().toEpochMilli() + bounds.millis());
    }
    made.retime(before, change instanceof Change.Put put ? put.item() : null);
    return made;
  }

  public JournalState state() {
    return state.build();
  }

  /** The earlier state that takes over its value from the item, if there is one. */
  public @Nullable Item holder() {
    return holder;
  }

  /** The places of rows that go first. */
  public List<Long> removed() {
    return removed;
  }

  /** The new rows, given the bytes that were in the {@link #holder}'s row. */
  public List<JournalRow> rows(Bytes value) {
    return rows.stream().map(row -> row.place() == holderPlace ? row.with(value) : row).toList();
  }

  /** The memory for the rows, with the value that they will get. */
  public long weight() {
    long weight =
        holder == null || holder.value().isBlob() ? 0 : Math.min(Limits.CHUNK, holder.size());
    for (JournalRow row : rows) {
      weight += ROW_OBJECTS + row.record().size();
    }
    return weight;
  }

  private void record(
      Head head, Settings settings, Revision revision, Change change, @Nullable Item before) {
    long number = revision.version().revision();
    change.handle(
        put -> {
          if (before != null) {
            supersede(before, number, !before.value().equals(put.item().value()));
          } else if (put.item().id() <= head.lastId()) {
            add(new JournalEntry.Vacant(put.item().id()));
          }
        },
        delete -> {
          supersede(requireNonNull(before), number, true);
          add(new JournalEntry.Deletion(delete.key(), number, revision.at()));
        },
        declare -> {
          if (declare.declaration() instanceof Declaration.Configuration) {
            add(new JournalEntry.Withdrawn(new Declaration.Configuration(settings)));
          } else if (declare.declaration().id() <= head.lastId()) {
            add(new JournalEntry.Vacant(declare.declaration().id()));
          }
        },
        retract -> add(new JournalEntry.Withdrawn(retract.declaration())),
        drop -> {
          throw new IllegalArgumentException("A drop empties the journal");
        });
  }

  private void supersede(Item before, long revision, boolean holdsValue) {
    if (holdsValue) {
      holder = before;
      holderPlace = state.next;
    }
    add(new JournalEntry.Earlier(before, revision, holdsValue));
  }

  private void add(JournalEntry entry) {
    JournalRow row = Filing.row(state.next++, entry);
    rows.add(row);
    state.bytes += Filing.bytes(row, entry);
  }

  private void retime(@Nullable Item before, @Nullable Item after) {
    Instant was = before == null ? null : before.expiresAt();
    Instant due = after == null ? null : after.expiresAt();
    if (before != null && was != null && !was.equals(due)) {
      removed.add(Filing.placeOfTimer(before.id()));
    }
    if (after != null && due != null && !due.equals(was)) {
      rows.add(
          Filing.row(Filing.placeOfTimer(after.id()), new JournalEntry.Timer(after.id(), due)));
      state.expireAt = Math.min(state.expireAt, Math.max(0, due.toEpochMilli()));
    }
  }
}
