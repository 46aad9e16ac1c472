package io.multikey.catalog.history;

import io.multikey.catalog.view.View;
import io.multikey.model.Change;
import io.multikey.model.JournalEntry;
import io.multikey.model.Note;
import io.multikey.store.LogEntry;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells who made a section's revisions, from its change log, or from its history where that reaches
 * further back.
 */
public final class Revisions {
  /**
   * One revision.
   *
   * @param changes the first of them; none if the log no longer has it
   * @param more whether it had further changes
   */
  public record Revision(long number, Instant at, Note note, List<Change> changes, boolean more) {}

  private Revisions() {}

  /** Up to so many from this one down, with up to so many changes each. They end at a drop. */
  public static List<Revision> downFrom(View view, long newest, int limit, int changes) {
    List<Revision> found = new ArrayList<>();
    for (long number = Math.min(newest, view.head().revision());
        number > 0 && found.size() < limit;
        number--) {
      Revision revision = find(view, number, changes);
      if (revision == null || revision.changes().stream().anyMatch(Change.Drop.class::isInstance)) {
        break;
      }
      found.add(revision);
    }
    return found;
  }

  private static @Nullable Revision find(View view, long number, int limit) {
    List<LogEntry> entries =
        view.stored().log(number, 0, 2).stream()
            .filter(entry -> entry.version().revision() == number)
            .toList();
    if (!entries.isEmpty()) {
      LogEntry first = entries.get(0);
      return new Revision(
          number,
          first.at(),
          first.note(),
          first.changes().stream().limit(limit).toList(),
          entries.size() > 1 || first.changes().size() > limit);
    }
    return view.stored().journal().aboutAny(List.of(Filing.ofStep(number)), 1).stream()
        .map(row -> (JournalEntry.Step) row.entry())
        .map(step -> new Revision(number, step.at(), step.note(), List.of(), false))
        .findFirst()
        .orElse(null);
  }
}
