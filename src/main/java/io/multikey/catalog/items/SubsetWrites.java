package io.multikey.catalog.items;

import io.multikey.catalog.addresses.Lookup;
import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.view.Content;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Precondition;
import io.multikey.catalog.view.Resolution;
import io.multikey.catalog.view.Rules;
import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Refusal;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import java.util.Collections;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The writes of /v1, which reach an item through any subset of its tags. */
public final class SubsetWrites {
  private SubsetWrites() {}

  /** Replaces the value of the only match, or creates an item if there is none. */
  public static Written store(
      Draft draft, TagList typed, Precondition condition, UnaryOperator<Content> replacing) {
    TagList address = draft.rules().settings().fold(typed);
    Item match = onlyMatch(draft, address);
    condition.checkItem(match);
    return match == null
        ? new Written(
            draft.create(Key.generate(), replacing.apply(Content.BLANK.with(address))), true)
        : new Written(draft.update(match, replacing.apply(Content.of(match))), false);
  }

  /** Deletes the only match, or with {@code all} every match. Returns how many that was. */
  public static long remove(Draft draft, TagList typed, Precondition condition, boolean all) {
    TagList address = draft.rules().settings().fold(typed);
    if (!all) {
      onlyMatch(draft, address);
    }
    long before = draft.head().items();
    draft.forEachItem(
        draft.rules().carrying(address),
        item -> {
          checkStored(draft.rules(), item, address);
          condition.checkItem(item);
          draft.delete(item);
        });
    if (draft.head().items() == before) {
      condition.checkItem(null);
      throw new Refusal(ErrorCode.NOT_FOUND, "No item carries all of " + address);
    }
    return before - draft.head().items();
  }

  private static @Nullable Item onlyMatch(Draft draft, TagList address) {
    Resolution resolution = Lookup.resolve(draft, address, Match.SOLE);
    if (resolution instanceof Resolution.Ambiguous) {
      throw new Refusal(ErrorCode.AMBIGUOUS, "Several items carry all of " + address);
    }
    if (!(resolution instanceof Resolution.Found found)) {
      return null;
    }
    Item item = draft.item(found.hit());
    checkStored(draft.rules(), item, address);
    return item;
  }

  /** A rule must never steer a write onto an item that the writer did not name. */
  private static void checkStored(Rules rules, Item item, TagList address) {
    for (Tag tag : address) {
      if (Collections.disjoint(rules.inference().synonyms(tag), item.tags())) {
        throw new Refusal(
                ErrorCode.IMPLIED,
                "The item "
                    + Text.quote(item.key().text())
                    + " carries "
                    + Text.quote(tag.name())
                    + " only by implication, and a write does not follow implications")
            .with(Fact.OTHER, Hit.of(item));
      }
    }
  }
}
