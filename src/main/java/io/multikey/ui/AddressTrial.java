package io.multikey.ui;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.multikey.catalog.addresses.Absence;
import io.multikey.catalog.addresses.Ambiguity;
import io.multikey.catalog.addresses.Answer;
import io.multikey.catalog.addresses.Lookup;
import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.addresses.Selector;
import io.multikey.catalog.view.Resolution;
import io.multikey.catalog.view.View;
import io.multikey.http.Explanations;
import io.multikey.http.schema.Urls;
import io.multikey.model.At;
import io.multikey.model.Entry;
import io.multikey.model.Hit;
import io.multikey.model.Limits;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Puts the answer to a lookup on the address page, with each way out as a link. */
record AddressTrial(SectionPaths place, TagList address, Asking asking) {

  private static final int RANKED_AT_ONCE = 100_000;

  /** The route that makes this lookup. */
  String path() {
    if (asking.isMerged()) {
      return place.api() + "/merged/" + Urls.segment(address);
    }
    return asking.kind() == Match.SOLE
        ? Urls.of("/v1/") + place.section() + "/" + Urls.segment(address)
        : asking.addTo(new Href(Urls.value(place.section(), address))).text();
  }

  AddressPage merged(View view, String typed, String curl) {
    MergedView merged = MergedView.of(view, place, address);
    return new AddressPage(
        typed,
        asking,
        null,
        curl,
        null,
        null,
        null,
        merged,
        merged.why() == null ? List.of() : others(view));
  }

  AddressPage page(View view, Answer answer, String typed, String curl) {
    return new AddressPage(
        typed,
        asking,
        null,
        curl,
        answer instanceof Answer.Found found ? found(view, found.entry()) : null,
        answer instanceof Answer.Ambiguous several ? ambiguous(view, several) : null,
        answer instanceof Answer.Missing none ? missing(view, none) : null,
        null,
        answer instanceof Answer.Found ? List.of() : others(view));
  }

  private List<AddressPage.Other> others(View view) {
    List<AddressPage.Other> others = new ArrayList<>();
    for (Asking other : Asking.kinds()) {
      String gives = other.match().equals(asking.match()) ? null : answerOf(view, other.selector());
      if (gives != null) {
        others.add(
            new AddressPage.Other(
                new Anchor(other.label(), place.address(address, other).href()), gives));
      }
    }
    return others;
  }

  private @Nullable String answerOf(View view, @Nullable Selector selector) {
    if (selector == null) {
      MergedView merged = MergedView.of(view, place, address);
      return merged.why() == null
          ? "a document of " + Wording.count(merged.layers().size(), "layer")
          : null;
    }
    // A ranking may read the whole section.
    if (!Lookup.isBrief(selector.match()) && view.head().items() > RANKED_AT_ONCE) {
      return null;
    }
    return Lookup.resolve(view, address, selector) instanceof Resolution.Found found
        ? Card.title(view.item(found.hit()))
        : null;
  }

  private AddressPage.Found found(View view, Entry entry) {
    boolean pinnable = Lookup.resolve(view, address, Match.UNIQUE).leadsTo(entry.item().key());
    return new AddressPage.Found(
        Card.of(place, entry.item()),
        Preview.of(place, entry.item(), () -> entry),
        pinnable ? place.pin(address) : null,
        view.rules().pins().at(view.rules().settings().fold(address)) != null);
  }

  private AddressPage.Ambiguous ambiguous(View view, Answer.Ambiguous answer) {
    Ambiguity why = requireNonNullElse(answer.why(), new Ambiguity(0, List.of(), List.of(), null));
    // Under the other kinds of match, one more tag does not choose among the same items.
    boolean narrows =
        switch (asking.kind()) {
          case SOLE, UNIQUE -> true;
          case EXACT, BEST, SPECIFIC, LATEST, NEWEST -> false;
        };
    List<Anchor> splits =
        !narrows || address.size() == Limits.TAGS
            ? List.of()
            : why.splitBy().stream()
                .map(tag -> leadingTo(tag, address.plus(List.of(tag))))
                .toList();
    List<AddressPage.Candidate> candidates = new ArrayList<>();
    for (Ambiguity.Candidate each : why.candidates()) {
      // The explanation is of an earlier revision than this view.
      Hit current = view.byKey(each.hit().key());
      TagList own = each.address();
      if (current != null) {
        candidates.add(
            new AddressPage.Candidate(
                Card.of(place, view.item(current)),
                own == null ? null : place.address(own, Match.UNIQUE)));
      }
    }
    return new AddressPage.Ambiguous(
        reason(answer), why.total(), splits, candidates, narrows ? place.carrying(address) : null);
  }

  private AddressPage.Missing missing(View view, Answer.Missing answer) {
    Absence why = requireNonNullElse(answer.why(), new Absence(Map.of(), List.of()));
    TagList folded = view.rules().settings().fold(address);
    List<AddressPage.Unknown> unknown = new ArrayList<>();
    why.unknownTags()
        .forEach(
            (wrong, near) ->
                unknown.add(
                    new AddressPage.Unknown(
                        wrong.name(),
                        near.stream()
                            .map(
                                right ->
                                    leadingTo(
                                        right, folded.map(tag -> tag.equals(wrong) ? right : tag)))
                            .toList())));
    return new AddressPage.Missing(
        reason(answer),
        unknown,
        why.suggestions().stream()
            .map(
                each ->
                    new AddressPage.Suggestion(
                        place.address(each.address(), Match.UNIQUE), each.total()))
            .toList());
  }

  private Anchor leadingTo(Tag label, TagList other) {
    return new Anchor(label.name(), place.address(other, asking).href());
  }

  private String reason(Answer answer) {
    return Explanations.refusal(
            place.section(), At.now(), address, requireNonNull(asking.selector()), answer)
        .detail();
  }
}
