package io.multikey.catalog.guards;

import io.multikey.catalog.graph.Inference;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Impact;
import io.multikey.catalog.view.Rules;
import io.multikey.model.Change;
import io.multikey.model.Declaration;
import io.multikey.model.Hit;
import io.multikey.model.Key;
import io.multikey.model.Refusal;
import io.multikey.model.Settings;
import io.multikey.model.Tag;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a dry run found that the real write would do.
 *
 * @param changes the first hundred of them
 * @param shadows items whose tags would lie inside those of an item that the write tags
 * @param shadowed items that the write tags, and whose tags would lie inside another's
 * @param implications what items would come to carry through the rules that the write adds
 * @param refusal what the real write would be answered, if the guard or a pin forbids it
 */
public record Forecast(
    int changeCount,
    List<Change> changes,
    List<Shadowing> shadows,
    List<Shadowing> shadowed,
    List<Declaration.Pin> brokenPins,
    List<Implication> implications,
    @Nullable Refusal refusal) {

  private static final int LISTED = 100;

  /** That whatever carries one tag would carry another. */
  public record Implication(Tag tag, Tag implies) {}

  public static Forecast of(Draft draft, Rules before) {
    Impact impact = draft.wholeImpact();
    List<Declaration.Pin> brokenPins = Invariants.brokenPins(draft, impact);
    Map<Key, Shadowing> shadows = new LinkedHashMap<>();
    List<Shadowing> shadowed = new ArrayList<>();
    Invariants.forSuspects(
        draft,
        impact,
        suspects -> {
          for (int i = 0; i < suspects.size() && shadows.size() < LISTED; i++) {
            Hit suspect = suspects.get(i);
            for (Hit inside : Guards.shadowed(draft, List.of(suspect), LISTED).get(0)) {
              shadows.putIfAbsent(inside.key(), new Shadowing(inside, suspect));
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
        implications(draft, before, impact),
        Invariants.refusal(draft, impact, brokenPins));
  }

  /** An alias or a merge gives each name the other's implications, which is easily overlooked. */
  private static List<Implication> implications(Draft draft, Rules before, Impact impact) {
    Inference after = draft.rules().inference();
    return impact.ruleTags().stream()
        .sorted()
        .flatMap(
            tag -> {
              Set<Tag> had = before.inference().carriedWith(List.of(tag));
              return after.implied(tag).stream()
                  .filter(implied -> Collections.disjoint(after.synonyms(implied), had))
                  .map(implied -> new Implication(tag, implied));
            })
        .limit(LISTED)
        .toList();
  }
}
