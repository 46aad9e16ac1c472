package io.multikey.catalog.view;

import static java.util.Objects.requireNonNullElse;

import io.multikey.document.Document;
import io.multikey.index.TagIndex;
import io.multikey.model.Bytes;
import io.multikey.model.Change;
import io.multikey.model.Deadline;
import io.multikey.model.Declaration;
import io.multikey.model.Entry;
import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Head;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.JournalState;
import io.multikey.model.Key;
import io.multikey.model.Note;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.model.Settings;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import io.multikey.model.Value;
import io.multikey.model.Version;
import io.multikey.model.Weights;
import io.multikey.store.Holds;
import io.multikey.store.JournalEdit;
import io.multikey.store.Snapshot;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One write in progress, which becomes one revision if it changes anything. As a view it shows the
 * committed state, the earlier writes of its group, and its own changes so far.
 */
public final class Draft implements View {
  private static final int SAMPLED_CHANGES = 100;

  private final SectionName section;
  private final Workspace workspace;
  private final List<Change> firstChanges = new ArrayList<>();
  private Impact impact = new Impact();
  private final Impact checked = new Impact();

  public Draft(SectionName section, Workspace workspace) {
    this.section = section;
    this.workspace = workspace;
  }

  @Override
  public Head head() {
    return workspace.head();
  }

  @Override
  public Rules rules() {
    return workspace.rules();
  }

  @Override
  public TagIndex index() {
    return workspace.index();
  }

  @Override
  public Deadline deadline() {
    return workspace.deadline();
  }

  @Override
  public List<Item> items(List<Hit> hits) {
    return workspace.items(hits);
  }

  @Override
  public List<Entry> entries(List<Hit> hits) {
    return workspace.entries(hits);
  }

  /** The items with these ids, which must exist, by id. */
  public List<Item> itemsById(List<Long> ids) {
    return workspace.itemsById(ids);
  }

  /** Whether the item's bytes are those of this value. */
  public boolean has(Item item, Value value) {
    return item.size() == value.ref().size() && workspace.sha256(item).equals(value.sha256());
  }

  /** Counts an item that the write keeps for its reply, which holds it once more as JSON. */
  public Item retained(Item item) {
    workspace.retain(Weights.of(item));
    return item;
  }

  @Override
  public Snapshot stored() {
    return workspace.stored();
  }

  @Override
  public void retain(long bytes) {
    workspace.retain(bytes);
  }

  public Note note() {
    return workspace.note();
  }

  /** See {@link Workspace#amend}. */
  public void amend(JournalState state, JournalEdit edit, UnaryOperator<Holds> holds) {
    workspace.amend(state, edit, holds);
  }

  public Instant now() {
    return workspace.now();
  }

  /** Adds an item under a key that none has. */
  public Item create(Key key, Content content) {
    return create(key, content, now(), now());
  }

  /** Adds an item that was made elsewhere, and keeps its times. */
  public Item create(Key key, Content content, Instant createdAt, Instant updatedAt) {
    return put(
        nextId(),
        key,
        null,
        content,
        createdAt.truncatedTo(ChronoUnit.MILLIS),
        updatedAt.truncatedTo(ChronoUnit.MILLIS));
  }

  public Item update(Item before, Content content) {
    Value value = content.value();
    if (value != null
        && rules().settings().values() == Settings.Values.WRITE_ONCE
        && !has(before, value)) {
      throw notAgain(before);
    }
    return restore(before, before, content);
  }

  /**
   * Writes an item under the id, the key and the time of creation of an earlier state.
   *
   * @param before the item that has that id now, if any
   */
  public Item restore(Item earlier, @Nullable Item before, Content content) {
    return put(earlier.id(), earlier.key(), before, content, earlier.createdAt(), now());
  }

  /** The refusal of other bytes for an item of a write-once section. */
  public Refusal notAgain(Item item) {
    return new Refusal(
            ErrorCode.WRITE_ONCE,
            "The section "
                + section
                + " is write-once, and the item "
                + Text.quote(item.key().text())
                + " has other bytes. Store these under other tags or another key, or delete the"
                + " item first")
        .with(Fact.OTHER, Hit.of(item));
  }

  /** Refuses a value that cannot be merged. */
  public void requireDocument(Entry entry) {
    long memory = Document.memoryToRead(entry.item().size());
    retain(memory);
    try {
      Document.read(entry);
    } finally {
      retain(-memory);
    }
  }

  /**
   * Has the write refused at its end, as by a guard, so that a dry run can still show all of it.
   */
  public void forbid(Refusal refusal) {
    impact.forbid(refusal);
  }

  public void delete(Item item) {
    stage(new Change.Delete(item.id(), item.key()), item, null);
  }

  /** Adds the declaration that the function makes from a new id. */
  public <D extends Declaration> D declare(LongFunction<D> withId) {
    D declaration = withId.apply(nextId());
    stage(new Change.Declare(declaration), null, null);
    return declaration;
  }

  public void retract(Declaration declaration) {
    stage(new Change.Retract(declaration), null, null);
  }

  public void drop() {
    stage(new Change.Drop(), null, null);
  }

  /** Runs part of the write, and undoes that part if it is refused or {@code keep} says no. */
  public <T> T attempt(Supplier<T> work, Predicate<T> keep) {
    try {
      return workspace.attempt(work, keep);
    } finally {
      firstChanges
          .subList(Math.min(changeCount(), firstChanges.size()), firstChanges.size())
          .clear();
    }
  }

  /** What has been touched since the last call. */
  public Impact takeImpact() {
    Impact taken = impact;
    checked.addRetagged(taken);
    impact = new Impact();
    return taken;
  }

  /** As {@link #takeImpact}, with every item that the write has retagged, for a forecast. */
  public Impact wholeImpact() {
    Impact taken = takeImpact();
    taken.addRetagged(checked);
    return taken;
  }

  public int changeCount() {
    return workspace.changeCount();
  }

  /** The first hundred changes. */
  public List<Change> firstChanges() {
    return List.copyOf(firstChanges);
  }

  private Item put(
      long id,
      Key key,
      @Nullable Item before,
      Content content,
      Instant createdAt,
      Instant updatedAt) {
    Value given = content.value();
    // The same large value, uploaded again, stays in the blob that the item's earlier states name.
    boolean keeps =
        before != null
            && (given == null
                || (before.value().isBlob() && before.value().hasBytesOf(given.ref())));
    Value value =
        before != null && keeps
            ? new Value(before.value(), null)
            : requireNonNullElse(given, Value.EMPTY);
    Item item =
        new Item(
            id,
            key,
            admitted(content.tags()),
            content.details(),
            content.contentType(),
            value.ref(),
            before == null ? workspace.version() : versionAfter(before.version()),
            createdAt,
            updatedAt,
            content.expiresAt());
    if (rules().settings().documents()
        && !(before != null && keeps && before.contentType().equals(item.contentType()))) {
      requireDocument(
          new Entry(item, before != null && keeps ? entry(Hit.of(before)).value() : value.bytes()));
    }
    stage(new Change.Put(item), before, value.bytes());
    return item;
  }

  /** An item that is written twice in one revision has two states, and so needs two stamps. */
  private Version versionAfter(Version earlier) {
    return earlier.revision() == workspace.version().revision()
        ? new Version(earlier.revision(), earlier.stamp() + 1)
        : workspace.version();
  }

  private long nextId() {
    return head().lastId() + 1;
  }

  /** The tags as this section stores them; refused if its settings do not allow them. */
  public TagList admitted(TagList tags) {
    Settings settings = rules().settings();
    TagList folded = settings.fold(tags);
    String objection = settings.objection(folded);
    if (objection != null) {
      throw new Refusal(ErrorCode.INVALID_TAG, "In the section " + section + ", " + objection);
    }
    return folded;
  }

  private void stage(Change change, @Nullable Item before, @Nullable Bytes value) {
    impact.note(change, before, rules());
    workspace.stage(change, before, value);
    if (firstChanges.size() < SAMPLED_CHANGES) {
      firstChanges.add(change);
    }
  }
}
