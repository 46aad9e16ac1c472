package io.multikey.catalog.view;

import static java.util.Objects.requireNonNull;

import io.multikey.catalog.graph.Inference;
import io.multikey.catalog.graph.WellKnown;
import io.multikey.model.Change;
import io.multikey.model.Declaration;
import io.multikey.model.Item;
import io.multikey.model.Refusal;
import io.multikey.model.Tag;
import io.multikey.model.Weights;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.longlong.Roaring64Bitmap;

/** What a write has touched, and so what must be checked before it may stand. */
public final class Impact {
  private final Roaring64Bitmap retagged = new Roaring64Bitmap();
  private final Set<Declaration.Pin> pins = new LinkedHashSet<>();
  private final Set<Tag> ruleTags = new HashSet<>();
  private boolean rulesChanged;
  private long heaviest = 1;
  private @Nullable Refusal forbidden;

  Impact() {}

  /** How many of the retagged items are sure to fit a page. */
  public long itemsPerPage() {
    return Math.max(1, Weights.PAGE / heaviest);
  }

  /** What the write itself found against it. */
  public @Nullable Refusal forbidden() {
    return forbidden;
  }

  void forbid(Refusal refusal) {
    forbidden = forbidden == null ? refusal : forbidden;
  }

  void addRetagged(Impact other) {
    retagged.or(other.retagged);
    heaviest = Math.max(heaviest, other.heaviest);
  }

  /** The ids of items that were created or given other tags, and still exist. */
  public Roaring64Bitmap retagged() {
    return retagged;
  }

  /** The tags at either end of new rules. */
  public Set<Tag> ruleTags() {
    return ruleTags;
  }

  /** The pins in force whose address may now give another answer. */
  public List<Declaration.Pin> pins(Rules rules) {
    return rulesChanged
        ? List.copyOf(rules.pins().all())
        : pins.stream().filter(pin -> pin.equals(rules.pins().at(pin.address()))).toList();
  }

  void note(Change change, @Nullable Item before, Rules rules) {
    change.handle(
        put -> {
          heaviest = Math.max(heaviest, Weights.of(put.item()));
          if (before == null || !before.tags().equals(put.item().tags())) {
            retagged.addLong(put.item().id());
            notePins(before, rules);
            notePins(put.item(), rules);
          } else if (put.item().expiresAt() != null) {
            notePins(put.item(), rules);
          }
        },
        delete -> {
          retagged.removeLong(delete.id());
          notePins(before, rules);
        },
        declare -> {
          noteRule(declare.declaration(), true);
          if (declare.declaration() instanceof Declaration.Pin pin) {
            pins.add(pin);
          }
        },
        retract -> noteRule(retract.declaration(), false),
        drop -> {
          retagged.clear();
          pins.clear();
          ruleTags.clear();
        });
  }

  private void notePins(@Nullable Item item, Rules rules) {
    if (item != null && !rules.pins().all().isEmpty()) {
      pins.addAll(rules.pins().matching(rules.inference().carriedWith(item.tags())));
    }
  }

  private void noteRule(Declaration declaration, boolean added) {
    if (declaration instanceof Declaration.Link link && Inference.isRule(link.statement())) {
      rulesChanged = true;
      if (added) {
        ruleTags.add(link.statement().tag());
        if (link.statement().relation().equals(WellKnown.ALIAS_OF.tag())) {
          ruleTags.add(requireNonNull(link.statement().related()));
        }
      }
    }
  }
}
