package io.multikey.catalog.history;

import static java.util.Objects.requireNonNull;

import io.multikey.catalog.history.Candidates.Pair;
import io.multikey.catalog.sections.SectionWrites;
import io.multikey.catalog.view.Content;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Rules;
import io.multikey.model.At;
import io.multikey.model.Bytes;
import io.multikey.model.Change;
import io.multikey.model.Deadline;
import io.multikey.model.Declaration;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.model.JournalEntry;
import io.multikey.model.Limits;
import io.multikey.model.Query;
import io.multikey.model.Settings;
import io.multikey.model.Value;
import io.multikey.model.Weights;
import io.multikey.store.Snapshot;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.longlong.Roaring64Bitmap;

/**
 * Brings items back to an earlier state, in one new revision. What was deleted gets its old id, and
 * so its place in every order by age.
 */
public final class Rollback {
  /** How many keys came back, got another state, and went. */
  public record Counts(long created, long updated, long deleted) {}

  private final Draft draft;
  private final Snapshot then;
  private final boolean writeOnce;
  private long retained;
  private long created;
  private long updated;
  private long deleted;

  private Rollback(Draft draft, Snapshot then) {
    this.draft = draft;
    this.then = then;
    this.writeOnce = draft.rules().settings().values() == Settings.Values.WRITE_ONCE;
  }

  /**
   * Rolls back.
   *
   * @param only as a user wrote it; chooses the items that matched it then or match it now. Null
   *     stands for all, with the links, pins and settings.
   */
  public static Counts to(Draft draft, At at, @Nullable Query only) {
    Head head = SectionWrites.requirePresent(draft.head());
    Snapshot stored = draft.stored();
    AtomicLong taken = new AtomicLong();
    Past past =
        Past.of(
            Points.find(stored, head, at, draft.now()).point(),
            stored,
            head,
            draft.rules(),
            bytes -> draft.retain(bytes - taken.getAndSet(bytes)));
    draft.retain(past.sizeInBytes() - taken.get());
    Rollback rollback = new Rollback(draft, past.snapshot(stored));
    Predicate<Pair> chosen = only == null ? any -> true : matching(draft, past, only);
    Candidates candidates = new Candidates(past, draft.index(), Deadline.NONE, 0);
    if (only == null) {
      restoreRules(draft, past.rules());
    }
    for (List<Pair> page = candidates.next(); !page.isEmpty(); page = candidates.next()) {
      Weights.forEachPage(page.stream().filter(chosen).toList(), Pair::weight, rollback::restore);
    }
    return new Counts(rollback.created, rollback.updated, rollback.deleted);
  }

  private static Predicate<Pair> matching(Draft draft, Past past, Query typed) {
    Roaring64Bitmap earlier = new Roaring64Bitmap();
    Roaring64Bitmap present = new Roaring64Bitmap();
    past.superseded(Deadline.NONE)
        .forEachPage(
            past.rules().interpret(typed),
            Limits.PAGE,
            hits -> hits.forEach(hit -> earlier.addLong(hit.id())));
    draft.forEachPage(
        Query.and(
            draft.rules().interpret(typed),
            new Query.Not(new Query.Unchanged(past.point().revision()))),
        hits -> hits.forEach(hit -> present.addLong(hit.id())));
    return pair ->
        (pair.older() != null && earlier.contains(pair.older().id()))
            || (pair.newer() != null && present.contains(pair.newer().id()));
  }

  /** They stood together then, so they need none of the checks for new ones. */
  private static void restoreRules(Draft draft, Rules old) {
    Rules now = draft.rules();
    Set<Declaration> wanted =
        new LinkedHashSet<>(
            old.after(
                    new Change.Declare(
                        new Declaration.Configuration(
                            old.settings().with(now.settings().history()))))
                .declarations());
    for (Declaration standing : now.declarations()) {
      if (!wanted.remove(standing) && !(standing instanceof Declaration.Configuration)) {
        draft.retract(standing);
      }
    }
    wanted.forEach(declaration -> draft.declare(unused -> declaration));
  }

  private void restore(List<Pair> pairs) {
    long weight = 2 * pairs.stream().mapToLong(Pair::weight).sum();
    draft.retain(Math.max(0, weight - retained));
    retained = Math.max(retained, weight);
    Map<Long, Item> present = Candidates.read(pairs, Pair::newer, draft::itemsById);
    Map<Long, Entry> earlier = new HashMap<>();
    then.withValues(List.copyOf(Candidates.read(pairs, Pair::older, then::items).values()))
        .forEach(entry -> earlier.put(entry.item().id(), entry));
    for (Pair pair : pairs) {
      Item now = pair.newer() == null ? null : present.get(pair.newer().id());
      if (pair.older() == null) {
        draft.delete(requireNonNull(now));
        deleted++;
      } else {
        restore(requireNonNull(earlier.get(pair.older().id())), now);
      }
    }
  }

  private void restore(Entry entry, @Nullable Item now) {
    Item old = entry.item();
    Instant expiresAt = old.expiresAt();
    // Without bytes or a blob it is a large value of the first format, which the item still has.
    Value value =
        entry.value() == null && !old.value().isBlob()
            ? null
            : new Value(old.value(), entry.value());
    Content content =
        Content.of(old)
            .expiring(expiresAt != null && expiresAt.isAfter(draft.now()) ? expiresAt : null);
    boolean sameBytes = now != null && (value == null || draft.has(now, value));
    boolean sameItem = now != null && now.id() == old.id();
    if (now != null && sameItem && sameBytes && content.equals(Content.of(now))) {
      return;
    }
    if (now != null && writeOnce && !sameBytes) {
      draft.forbid(draft.notAgain(now));
    }
    if (now != null && !sameItem) {
      draft.delete(now);
    }
    if (old.value().isBlob() && !(sameItem && sameBytes)) {
      takeBack(old);
    }
    draft.restore(
        old,
        sameItem ? now : null,
        content.with(old.contentType(), sameItem && sameBytes ? null : value));
    created += now == null ? 1 : 0;
    updated += now == null ? 0 : 1;
  }

  /**
   * The item holds the blob again, so the earlier state that did no longer counts it against {@code
   * maxBytes}.
   */
  private void takeBack(Item old) {
    Amendment amendment = new Amendment(draft);
    Filing.first(
            draft.stored().journal(),
            Filing.ofKey(old.key()),
            amendment.state.swept - 1,
            row ->
                row.entry() instanceof JournalEntry.Earlier state
                    && state.holdsValue()
                    && state.item().value().equals(old.value()))
        .ifPresent(
            row -> {
              JournalEntry.Earlier state = (JournalEntry.Earlier) row.entry();
              amendment.replace(
                  row,
                  state,
                  new JournalEntry.Earlier(state.item(), state.until(), false),
                  Bytes.EMPTY);
            });
    amendment.apply();
  }
}
