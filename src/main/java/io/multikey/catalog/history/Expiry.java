package io.multikey.catalog.history;

import io.multikey.catalog.view.Draft;
import io.multikey.model.JournalEntry;
import io.multikey.model.JournalState;
import io.multikey.model.Note;
import java.util.List;

/**
 * Deletes the items whose time has come. As a write it sees each timer once, whichever replicas
 * try.
 */
public final class Expiry {
  public static final Note NOTE = new Note(null, "expired");

  private static final int PER_REVISION = 5000;

  /** The items' weights are not known beforehand. */
  private static final int READ_AT_ONCE = 50;

  private Expiry() {}

  /** Returns whether more are due. */
  public static boolean step(Draft draft) {
    long now = draft.now().toEpochMilli();
    List<JournalEntry.Timer> soonest = Filing.timers(draft.stored().journal(), now, PER_REVISION);
    List<Long> ids = soonest.stream().map(JournalEntry.Timer::id).toList();
    for (int from = 0; from < ids.size(); from += READ_AT_ONCE) {
      draft
          .itemsById(ids.subList(from, Math.min(ids.size(), from + READ_AT_ONCE)))
          .forEach(draft::delete);
    }
    Amendment amendment = new Amendment(draft);
    amendment.state.expireAt =
        Filing.timers(draft.stored().journal(), JournalState.NEVER, 1).stream()
            .map(timer -> Math.max(0, timer.due().toEpochMilli()))
            .findFirst()
            .orElse(JournalState.NEVER);
    amendment.apply();
    return amendment.state.expireAt <= now;
  }
}
