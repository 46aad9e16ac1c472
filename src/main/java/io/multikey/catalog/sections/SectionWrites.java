package io.multikey.catalog.sections;

import static java.util.Objects.requireNonNull;

import io.multikey.catalog.guards.Guards;
import io.multikey.catalog.guards.Shadowing;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Rules;
import io.multikey.model.Declaration;
import io.multikey.model.Entry;
import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Head;
import io.multikey.model.Hit;
import io.multikey.model.Limits;
import io.multikey.model.Query;
import io.multikey.model.Refusal;
import io.multikey.model.Settings;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import io.multikey.model.Weights;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;

/** Writes to a section as a whole. */
public final class SectionWrites {
  private static final int NAMED = 10;

  private SectionWrites() {}

  /**
   * Replaces the settings, unless stored data breaks the new ones. Creates the section if need be.
   */
  public static Settings configure(Draft draft, Settings next) {
    Settings before = draft.rules().settings();
    if (next.equals(before) && draft.head().present()) {
      return next;
    }
    if (next.letterCase() != before.letterCase()
        || next.maxTagLength() < before.maxTagLength()
        || next.tagSyntax() != before.tagSyntax()
        || !next.dimensions().orders().equals(before.dimensions().orders())) {
      checkTags(draft, next);
      checkDeclarations(draft.rules(), next);
    }
    if (next.guard().compareTo(before.guard()) > 0) {
      checkGuard(draft, next.guard());
    }
    if (next.documents() && !before.documents()) {
      checkDocuments(draft);
    }
    draft.declare(unused -> new Declaration.Configuration(next));
    return next;
  }

  /** Deletes all that the section holds, pins too. Returns how many items that was. */
  public static long drop(Draft draft) {
    long items = requirePresent(draft.head()).items();
    draft.drop();
    return items;
  }

  public static Head requirePresent(Head head) {
    if (!head.present()) {
      throw new Refusal(
          ErrorCode.NOT_FOUND, "The section does not exist; its first write creates it");
    }
    return head;
  }

  private static void checkTags(Draft draft, Settings settings) {
    SortedSet<Tag> offending = new TreeSet<>();
    draft
        .index()
        .countTags(
            Query.all(),
            "",
            (tag, count) -> {
              if (settings.objection(TagList.copyOf(List.of(tag))) != null) {
                offending.add(tag);
              }
            });
    if (!offending.isEmpty()) {
      Query carriers = new Query.AnyOf(offending);
      List<Hit> first = draft.index().find(carriers, NAMED);
      throw broken(
          requireNonNull(settings.objection(first.get(0).tags())),
          first,
          draft.index().count(carriers));
    }
  }

  /** A pin or link in upper case could never be matched or named again. */
  private static void checkDeclarations(Rules rules, Settings settings) {
    for (Declaration.Pin pin : rules.pins().all()) {
      if (!settings.fold(pin.address()).equals(pin.address())) {
        throw new Refusal(
                ErrorCode.SETTING_CONFLICT,
                "The pinned address " + pin.address() + " is not in lower case")
            .with(Fact.PINS, List.of(pin));
      }
    }
    for (Declaration.Link link : rules.graph().links()) {
      if (!link.statement().map(settings::fold, settings::fold).equals(link.statement())) {
        throw new Refusal(
                ErrorCode.SETTING_CONFLICT,
                "The link " + link.id() + " has a tag that is not in lower case")
            .with(Fact.LINKS, List.of(link));
      }
    }
  }

  private static void checkGuard(Draft draft, Settings.Guard guard) {
    List<Shadowing> first = new ArrayList<>();
    AtomicLong total = new AtomicLong();
    draft.forEachPage(
        Query.all(),
        page -> {
          List<Shadowing> clashes = Guards.clashes(draft, guard, page, false);
          total.addAndGet(clashes.size());
          clashes.stream().limit(NAMED - first.size()).forEach(first::add);
        });
    if (!first.isEmpty()) {
      String cause = "its tags are all on the item " + Text.quote(first.get(0).by().key().text());
      throw broken(cause, first.stream().map(Shadowing::shadowed).toList(), total.get());
    }
  }

  private static void checkDocuments(Draft draft) {
    Map<Hit, String> first = new LinkedHashMap<>();
    AtomicLong total = new AtomicLong();
    draft.forEachPage(
        Query.all(),
        hits ->
            Weights.forEachPage(
                hits,
                hit -> Weights.of(hit) + Math.min(hit.size(), Limits.CHUNK),
                page -> {
                  for (Entry entry : draft.entries(page)) {
                    try {
                      draft.requireDocument(entry);
                    } catch (Refusal e) {
                      if (e.code().isOurs()) {
                        throw e;
                      }
                      if (total.incrementAndGet() <= NAMED) {
                        first.put(Hit.of(entry.item()), e.detail());
                      }
                    }
                  }
                }));
    if (!first.isEmpty()) {
      throw broken(first.values().iterator().next(), List.copyOf(first.keySet()), total.get());
    }
  }

  private static Refusal broken(String firstCause, List<Hit> first, long total) {
    return new Refusal(
            ErrorCode.SETTING_CONFLICT,
            "Stored items break this setting ("
                + total
                + " in all), such as "
                + Text.quote(first.get(0).key().text())
                + ": "
                + firstCause)
        .with(Fact.TOTAL, total)
        .with(Fact.ITEMS, first);
  }
}
