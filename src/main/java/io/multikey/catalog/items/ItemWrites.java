package io.multikey.catalog.items;

import io.multikey.catalog.addresses.Lookup;
import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.view.Content;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.view.Precondition;
import io.multikey.catalog.view.Resolution;
import io.multikey.model.ErrorCode;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Query;
import io.multikey.model.Refusal;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Writes to items by key or by exact address. */
public final class ItemWrites {
  private ItemWrites() {}

  /** Edits the item, or creates it by editing a blank one. */
  public static Written put(
      Draft draft, Target target, Precondition condition, UnaryOperator<Content> edit) {
    Item existing = find(draft, target);
    condition.checkItem(existing);
    if (existing != null) {
      return new Written(draft.update(existing, edit.apply(Content.of(existing))), false);
    }
    Item item =
        target instanceof Target.ByAddress by
            ? draft.create(Key.generate(), edit.apply(Content.BLANK.with(by.address())))
            : draft.create(((Target.ByKey) target).key(), edit.apply(Content.BLANK));
    return new Written(item, true);
  }

  /** Edits an item that must exist. */
  public static Written patch(
      Draft draft, Target target, Precondition condition, UnaryOperator<Content> edit) {
    Item item = require(draft, target, condition);
    return new Written(draft.update(item, edit.apply(Content.of(item))), false);
  }

  public static Written delete(Draft draft, Target target, Precondition condition) {
    Item item = require(draft, target, condition);
    draft.delete(item);
    return new Written(item, false);
  }

  /** Deletes every match of a query as a user wrote it, and returns how many there were. */
  public static long deleteAll(Draft draft, Query query) {
    long before = draft.head().items();
    draft.forEachItem(draft.rules().interpret(query), draft::delete);
    return before - draft.head().items();
  }

  /**
   * Retags every match of a query as a user wrote it, and returns how many got other tags by that.
   */
  public static long retagAll(Draft draft, Query query, Retagging retagging) {
    int before = draft.changeCount();
    draft.forEachItem(
        draft.rules().interpret(query),
        item -> {
          TagList tags = retagging.applyTo(draft.rules(), item.tags());
          if (!tags.equals(item.tags())) {
            draft.update(item, Content.of(item).with(tags));
          }
        });
    return (long) draft.changeCount() - before;
  }

  /** The item with this key, or a refusal. */
  public static Hit require(IndexView view, Key key) {
    Hit hit = view.byKey(key);
    if (hit == null) {
      throw missing(new Target.ByKey(key));
    }
    return hit;
  }

  private static Item require(Draft draft, Target target, Precondition condition) {
    Item item = find(draft, target);
    condition.checkItem(item);
    if (item == null) {
      throw missing(target);
    }
    return item;
  }

  private static @Nullable Item find(Draft draft, Target target) {
    if (target instanceof Target.ByKey by) {
      Hit hit = draft.byKey(by.key());
      return hit == null ? null : draft.item(hit);
    }
    TagList address = ((Target.ByAddress) target).address();
    Resolution resolution = Lookup.resolve(draft, address, Match.EXACT);
    if (resolution instanceof Resolution.Ambiguous) {
      throw new Refusal(
          ErrorCode.AMBIGUOUS,
          "Several items have exactly the tags " + address + "; name one by its key");
    }
    return resolution instanceof Resolution.Found found ? draft.item(found.hit()) : null;
  }

  private static Refusal missing(Target target) {
    return new Refusal(
        ErrorCode.NOT_FOUND,
        target instanceof Target.ByKey by
            ? "No item has the key " + Text.quote(by.key().text())
            : "No item has exactly the tags " + ((Target.ByAddress) target).address());
  }
}
