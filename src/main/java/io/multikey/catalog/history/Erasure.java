package io.multikey.catalog.history;

import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Precondition;
import io.multikey.model.Bytes;
import io.multikey.model.Change;
import io.multikey.model.ErrorCode;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.JournalEntry;
import io.multikey.model.JournalState;
import io.multikey.model.Key;
import io.multikey.model.Limits;
import io.multikey.model.Order;
import io.multikey.model.Refusal;
import io.multikey.model.Text;
import io.multikey.model.Weights;
import io.multikey.store.JournalEdit;
import io.multikey.store.JournalRow;
import io.multikey.store.LogEntry;
import io.multikey.store.Snapshot;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.longlong.LongIterator;
import org.roaringbitmap.longlong.Roaring64Bitmap;

/**
 * Takes the values, names and descriptions of a key's earlier states out of the journal and the
 * change log. The log has no index by key, so it is searched first, while others go on writing.
 *
 * @param revisions those up to {@code searched} whose log has a put of the key
 */
public record Erasure(Key key, Roaring64Bitmap revisions, long searched) {
  private static final int PAGE = 500;

  /**
   * What was erased.
   *
   * @param blobs the ids of all that those states named
   */
  public record Erased(long states, Set<Long> blobs) {}

  public static Erasure search(Snapshot stored, Key key) {
    Roaring64Bitmap revisions = new Roaring64Bitmap();
    List<LogEntry> page = stored.log(0, 0, PAGE);
    while (!page.isEmpty()) {
      page.stream()
          .filter(
              entry ->
                  entry.changes().stream()
                      .anyMatch(
                          change ->
                              change instanceof Change.Put put && put.item().key().equals(key)))
          .forEach(entry -> revisions.addLong(entry.version().revision()));
      LogEntry last = page.get(page.size() - 1);
      page = stored.log(last.version().revision(), last.end(), PAGE);
    }
    return new Erasure(key, revisions, stored.head().revision());
  }

  public Erased apply(Draft draft, Precondition condition) {
    Hit hit = draft.byKey(key);
    Item present = hit == null ? null : draft.item(hit);
    condition.checkItem(present);
    if (present == null
        && revisions.isEmpty()
        && draft.stored().journal().count(Filing.ofKey(key), 0) == 0) {
      throw new Refusal(
          ErrorCode.NOT_FOUND,
          "No item has the key "
              + Text.quote(key.text())
              + ", and nothing is kept of one that had it");
    }
    draft.retain(2L * Weights.PAGE);
    Set<Long> blobs = new HashSet<>();
    long states = Math.max(fromJournal(draft, blobs), fromLog(draft, present, blobs));
    JournalState.Editor state = draft.head().journal().edit();
    state.erasures++;
    draft.amend(
        state.build(),
        new JournalEdit(List.of(), List.of(), List.of(), JournalEdit.AT_ONCE),
        holds -> holds);
    return new Erased(states, blobs);
  }

  private long fromJournal(Draft draft, Set<Long> blobs) {
    long states = 0;
    List<JournalRow> page =
        draft.stored().journal().about(Filing.ofKey(key), 0, Long.MAX_VALUE, Order.OLDEST, PAGE);
    while (!page.isEmpty()) {
      Amendment amendment = new Amendment(draft);
      for (JournalRow row : page) {
        if (row.entry() instanceof JournalEntry.Earlier earlier
            && isWanted(earlier.item(), blobs)) {
          amendment.replace(
              row,
              earlier,
              new JournalEntry.Earlier(earlier.item().erased(), earlier.until(), false),
              Bytes.EMPTY);
          states++;
        }
      }
      amendment.apply();
      page =
          draft
              .stored()
              .journal()
              .about(
                  Filing.ofKey(key),
                  page.get(page.size() - 1).place(),
                  Long.MAX_VALUE,
                  Order.OLDEST,
                  PAGE);
    }
    return states;
  }

  private long fromLog(Draft draft, @Nullable Item present, Set<Long> blobs) {
    long states = 0;
    List<LogEntry> page = nextPage(draft, 0, 0);
    while (!page.isEmpty()) {
      List<LogEntry> rewritten = new ArrayList<>();
      for (LogEntry entry : page) {
        List<Change> changes = new ArrayList<>(entry.changes());
        for (int i = 0; i < changes.size(); i++) {
          if (changes.get(i) instanceof Change.Put put
              && !isCurrent(put.item(), present)
              && isWanted(put.item(), blobs)) {
            changes.set(i, new Change.Put(put.item().erased()));
            states++;
          }
        }
        if (!changes.equals(entry.changes())) {
          rewritten.add(entry.with(changes));
        }
      }
      draft.amend(
          draft.head().journal(),
          new JournalEdit(List.of(), List.of(), rewritten, 0),
          holds -> holds);
      LogEntry last = page.get(page.size() - 1);
      page = nextPage(draft, last.version().revision(), last.end());
    }
    return states;
  }

  /** Skips what the search found nothing in. */
  private List<LogEntry> nextPage(Draft draft, long revision, int position) {
    LongIterator marked = revisions.getLongIteratorFrom(revision);
    long next = Math.max(revision, marked.hasNext() ? marked.next() : searched + 1);
    return draft.stored().log(next, next == revision ? position : 0, Limits.DEFAULT_PAGE);
  }

  private boolean isWanted(Item state, Set<Long> blobs) {
    boolean wanted = state.key().equals(key) && !state.isErased();
    if (wanted && state.value().isBlob()) {
      blobs.add(state.value().blob());
    }
    return wanted;
  }

  /** In the first release's log, two puts of an item in one batch have the same version. */
  private static boolean isCurrent(Item logged, @Nullable Item present) {
    return present != null
        && logged.id() == present.id()
        && logged.version().equals(present.version())
        && logged.details().equals(present.details());
  }
}
