package io.multikey.catalog.machinery;

import static java.util.Objects.requireNonNull;

import io.multikey.catalog.history.Recording;
import io.multikey.catalog.view.Rules;
import io.multikey.index.BitmapIndex;
import io.multikey.index.TagIndex;
import io.multikey.model.Bytes;
import io.multikey.model.Change;
import io.multikey.model.Deadline;
import io.multikey.model.Entry;
import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Head;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.JournalState;
import io.multikey.model.Refusal;
import io.multikey.model.Retention;
import io.multikey.model.SectionName;
import io.multikey.model.Settings;
import io.multikey.store.Delta;
import io.multikey.store.Holds;
import io.multikey.store.JournalEdit;
import io.multikey.store.Snapshot;
import io.multikey.store.Transaction;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The state of a section inside a write transaction, shared by the writes of one group.
 *
 * <p>Edits wait here and go to the store as late as possible: at the commit, when many have piled
 * up, or when the store's own index is asked a question. Work that may be undone runs under a
 * {@link Mark}. Undoing it is usually just forgetting edits; only if some were sent meanwhile does
 * the mark become a savepoint in the store.
 */
final class Staging {
  private static final int MAX_PENDING_EDITS = 10_000;

  /** So many edits are indexed while the store takes them. */
  private static final int EDITS_WORTH_A_THREAD = 1000;

  private static final int VALUE_READ_AHEAD = 1 << 10;
  private static final int VALUES_READ_AHEAD = 64;

  /** A point to return to. */
  private final class Mark {
    private final Head savedHead = head;
    private final Rules savedRules = rules;
    private final @Nullable BitmapIndex savedBitmaps = bitmaps();
    private final Holds savedHolds = holds;
    private final int savedPosition = position;
    private final int savedUnmoved = unmoved.size();
    private int pendingEdits = pending.size();
    private boolean savepoint;
  }

  private final Transaction transaction;

  private final StagingMemory memory;
  private final SectionName section;
  private final SectionEnvironment environment;
  private final List<Long> unmoved = new ArrayList<>();
  private final long indexBytesBefore;
  private final List<PendingEdit> pending = new ArrayList<>();
  private final Map<Long, Item> pendingItems = new HashMap<>();
  private final Map<Long, Entry> readAhead = new HashMap<>();
  private final Deque<Mark> marks = new ArrayDeque<>();
  private Head head;
  private Rules rules;
  private @Nullable BitmapIndex bitmaps;
  private Holds holds = Holds.NONE;
  private int indexedEdits;
  private long pendingBytes;
  private int position;
  private Retention.Bounds bounds;

  /** Without bitmaps, or once they outgrow their budget, the transaction's own index answers. */
  Staging(
      SectionName section,
      SectionEnvironment environment,
      Transaction transaction,
      Rules rules,
      @Nullable BitmapIndex bitmaps,
      StagingMemory memory) {
    this.section = section;
    this.environment = environment;
    this.bounds = environment.boundsUnder(rules);
    this.memory = memory;
    this.indexBytesBefore = bitmaps == null ? 0 : bitmaps.sizeInBytes() + rules.sizeInBytes();

    this.transaction = transaction;
    this.head = transaction.head();
    this.rules = rules;
    this.bitmaps = bitmaps;
  }

  Head head() {
    return head;
  }

  Rules rules() {
    return rules;
  }

  /** How many changes the newest revision has. */
  int position() {
    return position;
  }

  TagIndex index() {
    transaction.stillWorking();
    BitmapIndex current = bitmaps();
    return current != null
        ? current.search(Deadline.NONE)
        : flushed().index(Deadline.NONE).orElseThrow();
  }

  @Nullable BitmapIndex bitmaps() {
    if (bitmaps != null && indexedEdits < pending.size()) {
      adopt(bitmaps.apply(unindexed()));
    }
    return bitmaps;
  }

  /** The staged version of an item, if the store does not have it yet. */
  @Nullable Item pendingItem(long id) {
    return pendingItems.get(id);
  }

  /** Reads items that are not {@linkplain #pendingItem pending}. */
  List<Item> storedItems(List<Long> ids) {
    return transaction.items(ids);
  }

  /**
   * Reads a single item. Its value is likely to go into the journal next, so a small one comes
   * along.
   */
  Item storedItem(Hit hit) {
    if (bounds.keepNothing() || hit.size() > VALUE_READ_AHEAD) {
      return transaction.items(List.of(hit.id())).get(0);
    }
    Entry entry = transaction.entries(List.of(hit.id())).get(0);
    if (readAhead.size() < VALUES_READ_AHEAD) {
      readAhead.put(hit.id(), entry);
    }
    return entry.item();
  }

  /** Counts a page that a write is about to read. */
  void reading(long bytes) {
    memory.need(0, pendingBytes + bytes + transaction.residentBytes());
  }

  void retain(long bytes) {
    memory.retain(bytes);
  }

  /** The transaction, once it has seen every edit. */
  Snapshot flushed() {
    flush();
    return transaction;
  }

  void stage(
      Recording.Revision revision, Change change, @Nullable Item before, @Nullable Bytes value) {
    if (pending.size() >= MAX_PENDING_EDITS
        || !memory.mayWait(pendingBytes, transaction.residentBytes())) {
      flush();
      memory.need(0, transaction.residentBytes());
    }
    position = revision.version().equals(head.version()) ? position : 0;
    Settings settings = rules.settings();
    rules = rules.after(change);
    bounds =
        rules.settings().history().equals(settings.history())
            ? bounds
            : environment.boundsUnder(rules);
    if (bitmaps != null
        && before == null
        && change instanceof Change.Put put
        && put.item().id() <= head.lastId()) {
      memory.reopening(bitmaps.bytesToReopen(put.item().id()));
    }
    Recording recording =
        change instanceof Change.Drop
            ? null
            : Recording.of(head, settings, bounds, revision, change, before);
    PendingEdit edit = new PendingEdit(change, before, value, revision, position++, recording);
    hold(edit);
    holds = holds.after(change, before);
    head = head.after(revision.version(), revision.at(), change, before);
    if (recording != null) {
      holds = holds.plus(recording.holder(), 1);
      head = head.with(recording.state());
    }
    Item leaving = edit.leavingRow();
    if (leaving != null && leaving.size() > transaction.largestLoaded()) {
      unmoved.add(leaving.id());
    }
  }

  /** See {@link Workspace#amend}. */
  void amend(JournalState state, JournalEdit edit, UnaryOperator<Holds> holding) {
    flush();
    for (Mark mark : marks) {
      save(mark);
    }
    transaction.apply(Delta.of(edit));
    memory.need(0, transaction.residentBytes());
    JournalState.Editor next = state.edit();
    next.amendments++;
    head = head.with(next.build());
    holds = holding.apply(holds);
  }

  /**
   * Refuses a write that would put a large value of the first format into the journal, where only a
   * blob fits.
   */
  void requireMoved() {
    if (!unmoved.isEmpty()) {
      throw new Refusal(
              ErrorCode.SECTION_CONFLICT, "Large values of the first format must be moved first")
          .with(Fact.UNMOVED, List.copyOf(unmoved));
    }
  }

  /** Runs the work, and undoes it if it throws or {@code keep} turns its result down. */
  <T> T attempt(Supplier<T> work, Predicate<T> keep) {
    marks.addLast(new Mark());
    T result;
    try {
      result = work.get();
    } catch (Refusal e) {
      // After a failure of the store there is no transaction left to roll back in.
      if (!e.code().isOurs()) {
        end(marks.removeLast(), false);
      }
      throw e;
    }
    end(marks.removeLast(), keep.test(result));
    return result;
  }

  /** Asks the store to commit, and returns the last of what was sent; null if nothing changed. */
  @Nullable Delta commit(Duration grace) {
    if (head.isAt(transaction.head())) {
      return null;
    }
    Delta last = flush();
    if (head.revision() > transaction.head().revision()) {
      head = head.withTags(index().tagCount());
    }
    if (!holds.isEmpty()) {
      transaction.hold(holds, grace);
    }
    transaction.commit(head);
    return last;
  }

  private void hold(PendingEdit edit) {
    pending.add(edit);
    if (edit.change() instanceof Change.Put put) {
      pendingItems.put(put.item().id(), put.item());
    }
    pendingBytes += edit.weight();
  }

  private void end(Mark mark, boolean keep) {
    if (mark.savepoint) {
      transaction.release(keep);
    }
    if (!keep) {
      head = mark.savedHead;
      rules = mark.savedRules;
      bounds = environment.boundsUnder(rules);
      unmoved.subList(mark.savedUnmoved, unmoved.size()).clear();
      holds = mark.savedHolds;
      // What was undone wears the table of keys that versions share. Unless this one gets a new
      // table, every further attempt would make its own, and lose it when it is undone in turn.
      bitmaps = mark.savedBitmaps == null ? null : mark.savedBitmaps.tidied();
      position = mark.savedPosition;
      keepPending(mark.pendingEdits);
    }
  }

  private List<Change> unindexed() {
    return pending.subList(indexedEdits, pending.size()).stream().map(PendingEdit::change).toList();
  }

  private void adopt(BitmapIndex complete) {
    indexedEdits = pending.size();
    long growth = Math.max(0, complete.sizeInBytes() + rules.sizeInBytes() - indexBytesBefore);
    if (transaction.index(Deadline.NONE).isEmpty()) {
      memory.indexGrowth().resize(growth);
    } else if (complete.sizeInBytes() > environment.options().indexBytes()
        || !memory.indexGrowth().tryResize(growth)) {
      memory.indexGrowth().resize(0);
      bitmaps = null;
      return;
    }
    bitmaps = complete;
  }

  private Delta flush() {
    BitmapIndex base = bitmaps;
    Delta rest;
    if (base != null && pending.size() - indexedEdits >= EDITS_WORTH_A_THREAD) {
      List<Change> changes = unindexed();
      CompletableFuture<BitmapIndex> indexing =
          CompletableFuture.supplyAsync(() -> base.apply(changes), Workers.ownThread("index"));
      rest = sendAll();
      adopt(indexing.join());
    } else {
      bitmaps();
      rest = sendAll();
    }
    keepPending(0);
    return rest;
  }

  private Delta sendAll() {
    int sent = 0;
    for (Mark mark : marks) {
      if (!mark.savepoint && mark.pendingEdits < pending.size()) {
        send(pending.subList(sent, mark.pendingEdits));
        sent = mark.pendingEdits;
        save(mark);
      }
      mark.pendingEdits = 0;
    }
    return send(pending.subList(sent, pending.size()));
  }

  private void save(Mark mark) {
    if (!mark.savepoint) {
      transaction.savepoint();
      mark.savepoint = true;
    }
  }

  /** One query serves all the edits of a group. */
  private Map<Long, Bytes> storedValues(List<Item> states) {
    Map<Long, Bytes> values = new HashMap<>();

    List<Long> missing = new ArrayList<>();
    for (Item state : states) {
      if (state.size() <= transaction.largestLoaded()) {
        Entry read = readAhead.remove(state.id());
        Entry cached =
            read != null && read.item().equals(state)
                ? read
                : environment.values().get(section, Hit.of(state));
        if (cached == null) {
          missing.add(state.id());
        } else {
          values.put(state.id(), requireNonNull(cached.value()));
        }
      }
    }
    if (!missing.isEmpty()) {
      transaction.entries(missing).stream()
          .filter(entry -> entry.value() != null)
          .forEach(entry -> values.put(entry.item().id(), requireNonNull(entry.value())));
    }
    return values;
  }

  private Delta send(List<PendingEdit> edits) {
    Delta delta = PendingEdit.sum(edits, this::storedValues);
    if (!edits.isEmpty()) {
      transaction.apply(delta);
    }
    return delta;
  }

  private void keepPending(int count) {
    if (count < pending.size()) {
      List<PendingEdit> kept = List.copyOf(pending.subList(0, count));
      pending.clear();
      pendingItems.clear();
      pendingBytes = 0;
      kept.forEach(this::hold);
    }
    indexedEdits = count;
  }
}
