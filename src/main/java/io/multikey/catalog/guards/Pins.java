package io.multikey.catalog.guards;

import io.multikey.catalog.addresses.Lookup;
import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.view.Page;
import io.multikey.catalog.view.Paging;
import io.multikey.catalog.view.Precondition;
import io.multikey.catalog.view.Resolution;
import io.multikey.catalog.view.Upserted;
import io.multikey.model.Declaration.Pin;
import io.multikey.model.EntityTag;
import io.multikey.model.ErrorCode;
import io.multikey.model.Hit;
import io.multikey.model.Key;
import io.multikey.model.Refusal;
import io.multikey.model.TagList;

/** Sets and removes pins. {@link Invariants} holds writes to them. */
public final class Pins {
  private Pins() {}

  public static Page<Pin> list(IndexView view, Paging paging) {
    return paging.pageOf(view.rules().pins().all(), "pin");
  }

  /**
   * Pins the address to the item that it gives now. If-Match speaks of that item, and If-None-Match
   * of the pin.
   */
  public static Upserted<Pin> pin(Draft draft, TagList typed, Precondition condition) {
    TagList address = draft.rules().settings().fold(typed);
    Resolution resolution = Lookup.resolve(draft, address, Match.UNIQUE);
    if (!(resolution instanceof Resolution.Found found)) {
      throw resolution instanceof Resolution.Missing
          ? new Refusal(
              ErrorCode.NOT_FOUND,
              "No item carries all of " + address + ", so there is nothing to pin")
          : new Refusal(
              ErrorCode.AMBIGUOUS,
              "Several items carry all of " + address + ", so it cannot be pinned");
    }
    Key key = found.hit().key();
    Pin existing = draft.rules().pins().at(address);
    EntityTag current = EntityTag.of(draft.item(found.hit()));
    condition.checkMatch("The item", current);
    condition.checkNoneMatch("The pinned item", existing == null ? null : current);
    boolean sole = Lookup.resolve(draft, address, Match.SOLE).leadsTo(key);
    if (existing != null) {
      if (existing.key().equals(key) && existing.sole() == sole) {
        return new Upserted<>(existing, false);
      }
      draft.retract(existing);
    }
    return new Upserted<>(draft.declare(id -> new Pin(id, address, key, sole)), existing == null);
  }

  public static Pin unpin(Draft draft, TagList address, Precondition condition) {
    Pin pin = draft.rules().pins().at(draft.rules().settings().fold(address));
    // Within a batch, the pinned item may be gone already.
    Hit hit = pin == null ? null : draft.byKey(pin.key());
    condition.checkItem(hit == null ? null : draft.item(hit));
    if (pin == null) {
      throw new Refusal(ErrorCode.NOT_FOUND, "The address " + address + " is not pinned");
    }
    draft.retract(pin);
    return pin;
  }
}
