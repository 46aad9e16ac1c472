package io.multikey.catalog;

import io.multikey.catalog.section.Draft;
import io.multikey.catalog.section.Impact;
import io.multikey.model.Change;
import io.multikey.model.Declaration;
import io.multikey.model.Hit;
import io.multikey.model.Key;
import io.multikey.model.Refusal;
import io.multikey.model.Settings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a dry run found that the real write would do.
 *
 * @param changes the first hundred of them
 * @param shadows items whose tags would lie inside those of an item that the write tags
 * @param shadowed items that the write tags, and whose tags would lie inside another's
 * @param refusal what the real write would be answered, if the guard or a pin forbids it
 */
public record Forecast(
    int changeCount,
    List<Change> changes,
    List<Clash> shadows,
    List<Clash> shadowed,
    List<Declaration.Pin> brokenPins,
    @Nullable Refusal refusal) {

  private static final int LISTED = 100;

  static Forecast of(Draft draft) {
    Impact impact = draft.wholeImpact();
    List<Declaration.Pin> brokenPins = Invariants.brokenPins(draft, impact);
    Map<Key, Clash> shadows = new LinkedHashMap<>();
    List<Clash> shadowed = new ArrayList<>();
    Invariants.forSuspects(
        draft,
        impact,
        suspects -> {
          for (int i = 0; i < suspects.size() && shadows.size() < LISTED; i++) {
            Hit suspect = suspects.get(i);
            for (Hit inside : Guards.shadowed(draft, List.of(suspect), LISTED).get(0)) {
              shadows.putIfAbsent(inside.key(), new Clash(inside, suspect));
            }
          }
          shadowed.addAll(Guards.clashes(draft, Settings.Guard.REACHABLE, suspects, false));
          // One page is enough for a report; the refusal below looks at everything.
          return false;
        });
    return new Forecast(
        draft.changeCount(),
        draft.firstChanges(),
        shadows.values().stream().limit(LISTED).toList(),
        shadowed.stream().limit(LISTED).toList(),
        brokenPins,
        Invariants.refusal(draft, impact, brokenPins));
  }
}
