package io.multikey.catalog.history;

import io.multikey.catalog.sections.SectionWrites;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.view.Memo;
import io.multikey.catalog.view.Page;
import io.multikey.catalog.view.Paging;
import io.multikey.catalog.view.Precondition;
import io.multikey.catalog.view.Upserted;
import io.multikey.catalog.view.View;
import io.multikey.model.At;
import io.multikey.model.EntityTag;
import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Head;
import io.multikey.model.JournalEntry;
import io.multikey.model.JournalState;
import io.multikey.model.Limits;
import io.multikey.model.Point;
import io.multikey.model.Refusal;
import io.multikey.model.SnapshotName;
import io.multikey.model.Text;
import io.multikey.model.Version;
import io.multikey.store.JournalEdit;
import io.multikey.store.JournalRow;
import io.multikey.store.Snapshot;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Names states, which pruning then leaves whole. Neither naming nor releasing is a revision. */
public final class Snapshots {
  private record Asked(SnapshotName name, Version version, long amendments) {
    static Asked of(SnapshotName name, Head head) {
      return new Asked(name, head.version(), head.journal().amendments());
    }
  }

  private Snapshots() {}

  /** What {@link #exists} said, if that still holds. */
  public static Optional<Boolean> recall(IndexView view, Memo memo, SnapshotName name) {
    return view.head().journal().snapshots() == 0
        ? Optional.of(false)
        : Optional.ofNullable(memo.get(view.head(), Asked.of(name, view.head()), Boolean.class));
  }

  public static boolean exists(View view, Memo memo, SnapshotName name) {
    boolean exists = rowOf(view.stored(), name) != null;
    memo.put(view.head(), Asked.of(name, view.head()), exists, name.text().length());
    return exists;
  }

  /** By name. */
  public static Page<JournalEntry.Named> list(View view, Paging paging) {
    String after = paging.after("snapshot", 1).map(parts -> parts.get(0)).orElse("");
    view.retain(view.head().journal().snapshots() * Limits.MESSAGE_LENGTH);
    List<JournalEntry.Named> all = Filing.snapshots(view.stored());
    return paging.page(
        all.size(),
        all.stream()
            .filter(each -> each.name().text().compareTo(after) > 0)
            .sorted(Comparator.comparing(each -> each.name().text()))
            .toList(),
        "snapshot",
        each -> List.of(each.name()));
  }

  public static JournalEntry.Named require(View view, SnapshotName name) {
    return (JournalEntry.Named) requireRow(view, name).entry();
  }

  /** If-Match speaks of the section, and If-None-Match of the name. */
  public static Upserted<JournalEntry.Named> name(
      Draft draft, SnapshotName name, At at, Precondition condition) {
    Head head = SectionWrites.requirePresent(draft.head());
    Point point = Points.find(draft.stored(), head, at, draft.now()).point();
    JournalRow row = rowOf(draft.stored(), name);
    EntityTag current = EntityTag.ofSection(head.version());
    condition.checkMatch("The section", current);
    condition.checkNoneMatch("The section, which has this snapshot,", row == null ? null : current);
    if (row != null) {
      JournalEntry.Named existing = (JournalEntry.Named) row.entry();
      long revision = existing.point().revision();
      if (revision != point.revision()) {
        throw new Refusal(
                ErrorCode.SNAPSHOT_CONFLICT,
                "The snapshot "
                    + name
                    + " names revision "
                    + revision
                    + ", and a name never moves. Choose another, or release this one first")
            .with(Fact.REVISION, revision);
      }
      return new Upserted<>(existing, false);
    }
    JournalState.Editor state = head.journal().edit();
    Limits.check("With this one, the section", ++state.snapshots, "snapshots", Limits.SNAPSHOTS);
    JournalEntry.Named named = new JournalEntry.Named(name, point, draft.now(), draft.note());
    JournalRow added = Filing.row(state.next++, named);
    draft.amend(
        state.build(), new JournalEdit(List.of(), List.of(added), List.of(), 0), holds -> holds);
    return new Upserted<>(named, true);
  }

  public static JournalEntry.Named release(Draft draft, SnapshotName name) {
    JournalRow row = requireRow(draft, name);
    JournalEntry.Named named = (JournalEntry.Named) row.entry();
    JournalState.Editor state = draft.head().journal().edit();
    state.snapshots--;
    state.recheck = Math.min(state.recheck, named.point().place());
    state.pruneAt = 0;
    draft.amend(
        state.build(),
        new JournalEdit(List.of(row.place()), List.of(), List.of(), 0),
        holds -> holds);
    return named;
  }

  static @Nullable JournalRow rowOf(Snapshot stored, SnapshotName name) {
    return stored.journal().aboutAny(List.of(Filing.ofName(name)), Limits.DEFAULT_PAGE).stream()
        .filter(row -> ((JournalEntry.Named) row.entry()).name().equals(name))
        .findFirst()
        .orElse(null);
  }

  private static JournalRow requireRow(View view, SnapshotName name) {
    JournalRow row = rowOf(view.stored(), name);
    if (row == null) {
      throw new Refusal(
          ErrorCode.NOT_FOUND, "The section has no snapshot " + Text.quote(name.text()));
    }
    return row;
  }
}
