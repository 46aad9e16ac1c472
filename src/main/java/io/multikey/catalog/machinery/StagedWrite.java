package io.multikey.catalog.machinery;

import io.multikey.catalog.history.Recording;
import io.multikey.catalog.view.Rules;
import io.multikey.catalog.view.Workspace;
import io.multikey.index.TagIndex;
import io.multikey.model.Bytes;
import io.multikey.model.Change;
import io.multikey.model.Deadline;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.JournalState;
import io.multikey.model.Note;
import io.multikey.model.SectionName;
import io.multikey.model.Sha256;
import io.multikey.model.Version;
import io.multikey.store.Holds;
import io.multikey.store.JournalEdit;
import io.multikey.store.Snapshot;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One write's share of its group's {@link Staging}. */
record StagedWrite(
    SectionName section,
    Staging staging,
    SectionEnvironment environment,
    Recording.Revision revision)
    implements Workspace {
  /** Begins the next revision. */
  static StagedWrite next(
      SectionName section,
      Staging staging,
      SectionEnvironment environment,
      Instant now,
      Note note) {
    Version last = staging.head().version();
    Version next = new Version(last.revision() + 1, ThreadLocalRandom.current().nextLong());
    return new StagedWrite(
        section, staging, environment, new Recording.Revision(next, last.stamp(), now, note));
  }

  @Override
  public Head head() {
    return staging.head();
  }

  @Override
  public Rules rules() {
    return staging.rules();
  }

  @Override
  public TagIndex index() {
    return staging.index();
  }

  /** A write runs to its end: cancelling a statement would fail the others of its group. */
  @Override
  public Deadline deadline() {
    return Deadline.NONE;
  }

  @Override
  public List<Item> items(List<Hit> hits) {
    staging.reading(RowsOfHits.memoryFor(hits, false));
    return RowsOfHits.inOrder(
        hits,
        hit -> {
          Item cached = environment.values().item(section, hit);
          return cached != null ? cached : staging.pendingItem(hit.id());
        },
        ids ->
            hits.size() == 1 ? List.of(staging.storedItem(hits.get(0))) : staging.storedItems(ids),
        item -> item);
  }

  @Override
  public List<Entry> entries(List<Hit> hits) {
    staging.reading(RowsOfHits.memoryFor(hits, true));
    return RowsOfHits.entries(
        hits, hit -> environment.values().get(section, hit), staging::flushed);
  }

  @Override
  public Sha256 sha256(Item item) {
    Sha256 known = item.value().sha256();
    if (known != null) {
      return known;
    }
    Snapshot stored = staging.flushed();
    return environment
        .largeValues()
        .reader(section, stored, stored.withValues(List.of(item)).get(0))
        .sha256();
  }

  @Override
  public void retain(long bytes) {
    staging.retain(bytes);
  }

  @Override
  public List<Item> itemsById(List<Long> ids) {
    List<Long> stored = ids.stream().filter(id -> staging.pendingItem(id) == null).toList();
    List<Item> items = new ArrayList<>(stored.isEmpty() ? List.of() : staging.storedItems(stored));
    ids.stream().map(staging::pendingItem).filter(Objects::nonNull).forEach(items::add);
    items.sort(Comparator.comparingLong(Item::id));
    return items;
  }

  @Override
  public Snapshot stored() {
    return staging.flushed();
  }

  @Override
  public Note note() {
    return revision.note();
  }

  @Override
  public void amend(JournalState state, JournalEdit edit, UnaryOperator<Holds> holds) {
    staging.amend(state, edit, holds);
  }

  @Override
  public Version version() {
    return revision.version();
  }

  @Override
  public Instant now() {
    return revision.at();
  }

  @Override
  public int changeCount() {
    return head().version().equals(version()) ? staging.position() : 0;
  }

  @Override
  public void stage(Change change, @Nullable Item before, @Nullable Bytes value) {
    staging.stage(revision, change, before, value);
  }

  @Override
  public <T> T attempt(Supplier<T> work, Predicate<T> keep) {
    return staging.attempt(work, keep);
  }
}
