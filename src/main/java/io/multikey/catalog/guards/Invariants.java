package io.multikey.catalog.guards;

import io.multikey.catalog.addresses.Lookup;
import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Impact;
import io.multikey.model.Declaration.Pin;
import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Hit;
import io.multikey.model.JournalState;
import io.multikey.model.Limits;
import io.multikey.model.Order;
import io.multikey.model.Query;
import io.multikey.model.Refusal;
import io.multikey.model.Settings;
import io.multikey.model.Text;
import io.multikey.model.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.longlong.LongIterator;

/** Holds a write to the section's guard and pins, on the state that it leaves. */
public final class Invariants {
  private static final int PAGE = 1000;

  private Invariants() {}

  /** Refuses the draft if what it has touched since the last check breaks the guard or a pin. */
  public static void enforce(Draft draft) {
    Impact impact = draft.takeImpact();
    Refusal refusal = refusal(draft, impact, brokenPins(draft, impact));
    if (refusal != null) {
      throw refusal;
    }
  }

  static List<Pin> brokenPins(Draft draft, Impact impact) {
    return impact.pins(draft.rules()).stream()
        .filter(pin -> !leadsToItsItem(draft, pin) || expires(draft, pin))
        .toList();
  }

  private static boolean leadsToItsItem(Draft draft, Pin pin) {
    return Lookup.resolve(draft, pin.address(), pin.sole() ? Match.SOLE : Match.UNIQUE)
        .leadsTo(pin.key());
  }

  private static boolean expires(Draft draft, Pin pin) {
    Hit hit =
        draft.head().journal().expireAt() == JournalState.NEVER ? null : draft.byKey(pin.key());
    return hit != null && draft.item(hit).expiresAt() != null;
  }

  static @Nullable Refusal refusal(Draft draft, Impact impact, List<Pin> brokenPins) {
    if (impact.forbidden() != null) {
      return impact.forbidden();
    }
    if (!brokenPins.isEmpty()) {
      Pin pin = brokenPins.get(0);
      return new Refusal(
              ErrorCode.PINNED,
              "The address "
                  + pin.address()
                  + " is pinned to the item "
                  + Text.quote(pin.key().text())
                  + (leadsToItsItem(draft, pin)
                      ? ", and a pinned item cannot expire. Leave out the pin, or expiresAt and ttl"
                      : " and would no longer give it. Remove the pin, or move it in the same"
                          + " batch"))
          .with(Fact.PINS, brokenPins.stream().limit(Limits.DEFAULT_PAGE).toList());
    }
    Settings.Guard guard = draft.rules().settings().guard();
    if (guard == Settings.Guard.NONE) {
      return null;
    }
    List<Refusal> refusals = new ArrayList<>();
    forSuspects(
        draft,
        impact,
        suspects -> {
          Guards.clashes(draft, guard, suspects, true).stream()
              .limit(1)
              .forEach(clash -> refusals.add(guarded(guard, clash, suspects)));
          return refusals.isEmpty();
        });
    return refusals.isEmpty() ? null : refusals.get(0);
  }

  /** Hands over the items that may carry other tags than before, while the action returns true. */
  static void forSuspects(Draft draft, Impact impact, Predicate<List<Hit>> action) {
    boolean going = true;
    for (LongIterator ids = impact.retagged().getLongIterator(); going && ids.hasNext(); ) {
      List<Long> page = new ArrayList<>();
      while (ids.hasNext() && page.size() < Math.min(PAGE, impact.itemsPerPage())) {
        page.add(ids.next());
      }
      going = action.test(draft.itemsById(page).stream().map(Hit::of).toList());
    }
    Query affected = new Query.AnyOf(draft.rules().inference().expand(impact.ruleTags()));
    long after = 0;
    while (going && !impact.ruleTags().isEmpty()) {
      List<Hit> page = draft.index().find(affected, Order.OLDEST, after, PAGE);
      going = action.test(page) && page.size() == PAGE;
      after = going ? page.get(PAGE - 1).id() : after;
    }
  }

  private static Refusal guarded(Settings.Guard guard, Shadowing clash, List<Hit> written) {
    Hit other = written.contains(clash.shadowed()) ? clash.by() : clash.shadowed();
    String cause =
        guard == Settings.Guard.DISTINCT ? " would have the same tags as " : " would lie inside ";
    return new Refusal(
            ErrorCode.GUARDED,
            "The section's guard is '"
                + Words.of(guard)
                + "', and "
                + describe(clash.shadowed())
                + cause
                + describe(clash.by()))
        .with(Fact.OTHER, other);
  }

  private static String describe(Hit hit) {
    return "the item " + Text.quote(hit.key().text()) + " " + hit.tags();
  }
}
