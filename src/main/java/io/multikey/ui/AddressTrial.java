package io.multikey.ui;

import static java.util.Objects.requireNonNullElse;

import io.multikey.catalog.addresses.Absence;
import io.multikey.catalog.addresses.Ambiguity;
import io.multikey.catalog.addresses.Answer;
import io.multikey.catalog.addresses.Lookup;
import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.addresses.Selector;
import io.multikey.catalog.view.View;
import io.multikey.http.Explanations;
import io.multikey.http.schema.Urls;
import io.multikey.model.At;
import io.multikey.model.Entry;
import io.multikey.model.Hit;
import io.multikey.model.Limits;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Puts the answer to a lookup on the address page, with each way out as a link. */
record AddressTrial(SectionPaths place, TagList address, Match match) {
  static String label(Match match) {
    return switch (match) {
      case UNIQUE -> "Unique: the one with all of them";
      case EXACT -> "Exact: these and no others";
      case BEST -> "Best: the most of them";
      case SPECIFIC -> "Specific: the closest within them";
      case LATEST -> "Latest: the highest version with all";
      case NEWEST -> "Newest: the last created with all";
      case SOLE -> "As on /v1: the only one with all";
    };
  }

  /** The route that makes this lookup. */
  String path() {
    return switch (match) {
      case SOLE -> Urls.of("/v1/") + place.section() + "/" + Urls.segment(address);
      case UNIQUE -> Urls.value(place.section(), address);
      case EXACT, BEST, SPECIFIC, LATEST, NEWEST ->
          Urls.value(place.section(), address) + "?match=" + Words.of(match);
    };
  }

  AddressPage page(View view, Answer answer, String typed, String curl) {
    return new AddressPage(
        typed,
        Words.of(match),
        null,
        curl,
        answer instanceof Answer.Found found ? found(view, found.entry()) : null,
        answer instanceof Answer.Ambiguous several ? ambiguous(view, several) : null,
        answer instanceof Answer.Missing none ? missing(view, none) : null);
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
        switch (match) {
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
    return new Anchor(label.name(), place.address(other, match).href());
  }

  private String reason(Answer answer) {
    return Explanations.refusal(place.section(), At.now(), address, Selector.of(match), answer)
        .detail();
  }
}
