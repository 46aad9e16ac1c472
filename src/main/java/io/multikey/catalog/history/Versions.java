package io.multikey.catalog.history;

import io.multikey.catalog.view.Page;
import io.multikey.catalog.view.Paging;
import io.multikey.catalog.view.View;
import io.multikey.model.At;
import io.multikey.model.Entry;
import io.multikey.model.ErrorCode;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.JournalEntry;
import io.multikey.model.JournalState;
import io.multikey.model.Key;
import io.multikey.model.Limits;
import io.multikey.model.Note;
import io.multikey.model.Order;
import io.multikey.model.Refusal;
import io.multikey.model.Text;
import io.multikey.model.ValueLimits;
import io.multikey.model.Weights;
import io.multikey.store.JournalRow;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Lists what became of a key, newest first, back to the section's oldest revision.
 *
 * @param values present if values come along
 */
public record Versions(Paging paging, @Nullable ValueLimits values) {
  private static final String KIND = "version";

  /** So many fit a page even with the longest messages. */
  private static final int STEPS_AT_ONCE = 200;

  /**
   * A put or a delete.
   *
   * @param note is empty once the revision has been pruned
   * @param state null for a delete
   */
  public record ItemVersion(long revision, Instant at, Note note, @Nullable Shown state) {}

  /**
   * A version before its value and its note are read. The present one lies just beyond the journal.
   */
  private record Found(
      long place, long revision, Instant at, @Nullable Item item, @Nullable At readable) {
    static Found of(long place, Item item, @Nullable At readable) {
      return new Found(place, item.version().revision(), item.updatedAt(), item, readable);
    }
  }

  public Page<ItemVersion> of(View view, Key key) {
    JournalState state = view.head().journal();
    long floor = (state.oldest() == view.head().revision() ? state.next() : state.swept()) - 1;
    Hit present = view.byKey(key);
    long total =
        view.stored().journal().count(Filing.ofKey(key), floor) + (present == null ? 0 : 1);
    if (total == 0) {
      throw new Refusal(
          ErrorCode.NOT_FOUND,
          "No item has the key "
              + Text.quote(key.text())
              + ", or had it in the history that is kept");
    }
    List<Found> found = new ArrayList<>();
    if (present != null && paging.cursor() == null) {
      found.add(
          Found.of(state.next(), view.item(present), new At.Revision(view.head().revision())));
    }
    addEarlier(view, key, floor, found);
    Page<Found> page =
        paging.within(found, this::weight).page(total, found, KIND, each -> List.of(each.place()));
    Map<Long, Entry> entries = values == null ? Map.of() : entries(view, page.entries());
    Map<Long, JournalEntry.Step> steps =
        steps(view, page.entries().stream().map(Found::revision).distinct().toList());
    return page.with(
        page.each(
            each -> {
              JournalEntry.Step step = steps.get(each.revision());
              Shown shown =
                  each.item() == null
                      ? null
                      : new Shown(each.item(), entries.get(each.place()), each.readable());
              return new ItemVersion(
                  each.revision(),
                  step == null ? each.at() : step.at(),
                  step == null ? Note.NONE : step.note(),
                  shown);
            }));
  }

  private static Map<Long, JournalEntry.Step> steps(View view, List<Long> revisions) {
    Map<Long, JournalEntry.Step> steps = new HashMap<>();
    for (int from = 0; from < revisions.size(); from += STEPS_AT_ONCE) {
      List<Long> some = revisions.subList(from, Math.min(revisions.size(), from + STEPS_AT_ONCE));
      for (JournalRow row :
          view.stored()
              .journal()
              .aboutAny(some.stream().map(Filing::ofStep).toList(), some.size())) {
        JournalEntry.Step step = (JournalEntry.Step) row.entry();
        steps.put(step.revision(), step);
      }
    }
    return steps;
  }

  /** Reads until there is one more than fits the page. */
  private void addEarlier(View view, Key key, long floor, List<Found> found) {
    long before = paging.afterId(KIND, Long.MAX_VALUE);
    while (found.size() <= paging.limit()
        && Weights.fitting(found, this::weight, Limits.LIST_WEIGHT) == found.size()) {
      List<JournalRow> page =
          view.stored()
              .journal()
              .about(
                  Filing.ofKey(key),
                  floor,
                  before,
                  Order.NEWEST,
                  paging.limit() + 1 - found.size());
      if (page.isEmpty()) {
        return;
      }
      view.retain(page.stream().mapToLong(JournalRow::weight).sum());
      for (JournalRow row : page) {
        JournalEntry entry = row.entry();
        if (entry instanceof JournalEntry.Earlier earlier
            && earlier.until() <= view.head().journal().oldest()) {
          // Pruning has yet to take it, but its value may have gone.
          return;
        }
        if (entry instanceof JournalEntry.Earlier earlier && earlier.item().key().equals(key)) {
          // One that was replaced within its revision is the state of no point.
          found.add(
              Found.of(
                  row.place(),
                  earlier.item(),
                  row.born() < earlier.until() ? new At.Revision(earlier.until() - 1) : null));
        } else if (entry instanceof JournalEntry.Deletion deletion && deletion.key().equals(key)) {
          found.add(new Found(row.place(), deletion.revision(), deletion.at(), null, null));
        }
        before = row.place();
      }
    }
  }

  private Map<Long, Entry> entries(View view, List<Found> versions) {
    Map<Long, Entry> entries = new HashMap<>();
    List<Long> places = new ArrayList<>();
    view.retain(2 * Math.min(Limits.LIST_WEIGHT, versions.stream().mapToLong(this::weight).sum()));
    for (Found each : versions) {
      if (each.item() != null && each.place() == view.head().journal().next()) {
        entries.put(each.place(), view.entry(Hit.of(each.item())));
      } else if (each.item() != null && !each.item().isErased()) {
        places.add(each.place());
      }
    }
    Iterator<Entry> earlier = new EarlierStates(view.stored()).entries(places).iterator();
    places.forEach(place -> entries.put(place, earlier.next()));
    return entries;
  }

  private long weight(Found version) {
    Item item = version.item();
    return item == null ? 0 : Weights.of(item) + (values == null ? 0 : values.listed(item.size()));
  }
}
