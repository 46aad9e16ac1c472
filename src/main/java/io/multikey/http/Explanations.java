package io.multikey.http;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.addresses.Absence;
import io.multikey.catalog.addresses.Ambiguity;
import io.multikey.catalog.addresses.Answer;
import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.addresses.Selector;
import io.multikey.http.schema.ItemRef;
import io.multikey.http.schema.Problem;
import io.multikey.http.schema.Urls;
import io.multikey.model.At;
import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Query;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import io.multikey.model.Version;
import io.multikey.syntax.AddressSyntax;
import io.multikey.syntax.PercentEncoding;
import io.multikey.syntax.QueryPrinter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Turns a lookup that failed into a refusal that says what would work. */
public final class Explanations {
  private static final String QUOTING =
      ". In an address a quote after '=' is part of the tag; quote the whole tag, as in \"build=a,"
          + " b\"";

  private Explanations() {}

  /** The refusal for an answer that is not {@code Found}. */
  public static Refusal refusal(
      SectionName section, At at, TagList address, Selector selector, Answer answer) {
    String tags = Text.quote(AddressSyntax.print(address));
    if (answer instanceof Answer.Ambiguous ambiguous) {
      String cause =
          switch (selector.match()) {
            case EXACT -> "Several items have exactly the tags " + tags;
            case SPECIFIC ->
                "Several items fit "
                    + tags
                    + ", and none is above the others: by having all their tags and more, or by the"
                    + " section's 'precedence'";
            case LATEST -> noLatest(tags, selector, ambiguous.why());
            case SOLE, UNIQUE, BEST, NEWEST -> "Several items carry all of " + tags;
          };
      Refusal refusal = new Refusal(ErrorCode.AMBIGUOUS, cause);
      return ambiguous.why() == null ? refusal : explained(section, at, refusal, ambiguous.why());
    }
    String cause =
        switch (selector.match()) {
          case EXACT -> "No item has exactly the tags " + tags;
          case SPECIFIC -> "No item has only tags from " + tags;
          case BEST -> "No item matches any of " + tags;
          case SOLE, UNIQUE -> "No item carries all of " + tags;
          case NEWEST -> "No item carries all of " + tags + narrowed(selector);
          case LATEST ->
              "No item carries all of "
                  + tags
                  + narrowed(selector)
                  + " and has a value of "
                  + Text.quote(selector.by())
                  + (selector.prerelease() ? "" : ". Pre-releases count only with prerelease=true");
        };
    Absence why = ((Answer.Missing) answer).why();
    boolean quotesValue =
        why != null
            && why.unknownTags().keySet().stream().anyMatch(tag -> tag.name().contains("=\""));
    Refusal refusal = new Refusal(ErrorCode.NOT_FOUND, quotesValue ? cause + QUOTING : cause);
    return why == null ? refusal : explained(section, at, refusal, why);
  }

  /** Adds the explanation to a lookup that fails, if the client will see it. */
  public static CompletionStage<Answer> ofLookup(
      Call call,
      Catalog catalog,
      At at,
      TagList address,
      Selector selector,
      CompletionStage<Answer> lookup) {
    return call.wantsBareRefusals()
        ? lookup
        : lookup.thenCompose(
            answer -> catalog.explain(call.section(), at, address, selector, answer));
  }

  /**
   * Explains a write that was refused for its address. That is done afterwards, so as not to hold
   * up other writers, and is left out if the address has meanwhile come to mean something else.
   */
  public static <T> CompletionStage<T> ofWrite(
      Call call, Catalog catalog, TagList address, Match match, CompletionStage<T> write) {
    return write.exceptionallyCompose(
        failure -> {
          boolean explicable =
              Refusal.unwrapped(failure) instanceof Refusal refusal
                  && (refusal.code() == ErrorCode.AMBIGUOUS
                      || refusal.code() == ErrorCode.NOT_FOUND);
          if (!explicable || call.wantsBareRefusals() || !call.access().mayRead(call.section())) {
            return CompletableFuture.failedFuture(failure);
          }
          Refusal plain = (Refusal) Refusal.unwrapped(failure);
          Answer bare = new Answer.Missing(Version.NONE, null);
          return catalog
              .explain(call.section(), At.now(), address, Selector.of(match), bare)
              .handle(
                  (answer, explainFailure) -> {
                    Refusal full =
                        answer == null || answer.equals(bare)
                            ? plain
                            : refusal(
                                call.section(), At.now(), address, Selector.of(match), answer);
                    throw full.code() == plain.code() ? full : plain;
                  });
        });
  }

  /**
   * Adds to the refusal of a merge the layers that it names, each with a URL that returns its
   * value.
   */
  public static Refusal ofMerge(SectionName section, At at, Refusal refusal) {
    return refusal
        .fact(Fact.LAYERS)
        .map(
            layers ->
                refusal.with(
                    Problem.CHOICES,
                    new Problem.Choices(
                        List.of(),
                        layers.stream()
                            .map(
                                hit ->
                                    new Problem.Candidate(
                                        ItemRef.of(hit),
                                        Urls.at(at, Urls.value(section, hit.key()))))
                            .toList())))
        .orElse(refusal);
  }

  private static String noLatest(String tags, Selector selector, @Nullable Ambiguity why) {
    Ambiguity.Misfit misfit = why == null ? null : why.misfit();
    if (misfit != null) {
      return "Among the items that carry "
          + tags
          + " is one with "
          + Text.quote(misfit.tag().name())
          + ", whose value is not "
          + misfit.order().takes()
          + ", so none is known to be the latest. Retag it, or leave it out with q="
          + PercentEncoding.encode(QueryPrinter.print(new Query.Not(Query.tag(misfit.tag()))));
    }
    return "Several items that carry "
        + tags
        + " share the highest value of "
        + Text.quote(selector.by())
        + ". Add a tag that tells them apart";
  }

  private static String narrowed(Selector selector) {
    return selector.narrowing().equals(Query.all()) ? "" : ", matches q";
  }

  private static Refusal explained(SectionName section, At at, Refusal refusal, Ambiguity why) {
    return refusal
        .with(Fact.TOTAL, why.total())
        .with(
            Problem.CHOICES,
            new Problem.Choices(
                why.splitBy(),
                why.candidates().stream()
                    .map(
                        each ->
                            new Problem.Candidate(
                                ItemRef.of(each.hit()), Urls.at(at, Urls.value(section, each))))
                    .toList()));
  }

  private static Refusal explained(SectionName section, At at, Refusal refusal, Absence why) {
    Map<String, List<Tag>> spellings = new LinkedHashMap<>();
    why.unknownTags().forEach((tag, near) -> spellings.put(tag.name(), near));
    return refusal.with(
        Problem.NEAR_MISSES,
        new Problem.NearMisses(
            List.copyOf(why.unknownTags().keySet()),
            spellings,
            why.suggestions().stream()
                .map(
                    each ->
                        new Problem.Suggestion(
                            each.address(),
                            Urls.at(at, Urls.value(section, each.address())),
                            each.total()))
                .toList()));
  }
}
