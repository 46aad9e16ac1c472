package io.multikey.catalog.view;

import io.multikey.model.Bytes;
import io.multikey.model.Change;
import io.multikey.model.Item;
import io.multikey.model.JournalState;
import io.multikey.model.Note;
import io.multikey.model.Sha256;
import io.multikey.model.Version;
import io.multikey.store.Holds;
import io.multikey.store.JournalEdit;
import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The transaction under a {@link Draft}. It takes any change, and as a view shows all so far. */
public interface Workspace extends View {
  /** The version that the section has once this write has changed anything. */
  Version version();

  /** The time of the write. */
  Instant now();

  /** How many changes this write has made. */
  int changeCount();

  /** The items with these ids, which must exist, by id. */
  List<Item> itemsById(List<Long> ids);

  /** The hash of an item's value, which is read if the item lacks it. */
  Sha256 sha256(Item item);

  Note note();

  /** Changes the journal in a way that is no revision. */
  void amend(JournalState state, JournalEdit edit, UnaryOperator<Holds> holds);

  /**
   * Makes a change.
   *
   * @param before the item that a put replaces or a delete removes
   * @param value a put's new bytes, or null if it keeps the old ones or names a blob
   */
  void stage(Change change, @Nullable Item before, @Nullable Bytes value);

  /** Runs the work, and undoes its changes if it is refused or {@code keep} says no. */
  <T> T attempt(Supplier<T> work, Predicate<T> keep);
}
