package io.multikey.catalog;

import io.multikey.catalog.section.Draft;
import io.multikey.catalog.section.Options;
import io.multikey.catalog.section.Rules;
import io.multikey.catalog.section.Sections;
import io.multikey.catalog.section.View;
import io.multikey.model.ErrorCode;
import io.multikey.model.Head;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.model.TagList;
import io.multikey.model.Version;
import io.multikey.store.Store;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Predicate;

/** Reads and writes sections under the product's rules. No method blocks its caller. */
public final class Catalog implements AutoCloseable {
  private final Sections sections;
  private final boolean keepsNothing;

  public Catalog(Store store, Options options) {
    this.sections = new Sections(store, options);
    this.keepsNothing = store.reach() == Store.Reach.NOWHERE;
  }

  public boolean keepsNothing() {
    return keepsNothing;
  }

  /** The machinery below, for waiting on changes and for figures about the caches. */
  public Sections sections() {
    return sections;
  }

  /**
   * What an address leads to. If index and value are in memory, this completes on the caller.
   *
   * @param caller the calling thread, for going on there after a wait
   */
  public CompletionStage<Answer> lookUp(
      SectionName section, TagList address, Match match, Precondition condition, Executor caller) {
    Function<View, Answer> work =
        view -> Answer.of(view, Lookup.resolve(view, address, match), condition);
    // A ranking may read a million rows.
    return match == Match.BEST
        ? sections.read(section, work)
        : sections.readQuickly(section, caller, work);
  }

  /** As {@link #lookUp}, and a failure says why and what would work, if time allows. */
  public CompletionStage<Answer> explain(SectionName section, TagList address, Match match) {
    return sections
        .read(section, view -> Explainer.answer(view, address, match))
        .exceptionallyCompose(
            failure ->
                Refusal.unwrapped(failure) instanceof Refusal refusal
                        && refusal.code() == ErrorCode.TOO_SLOW
                    ? lookUp(section, address, match, Precondition.NONE, Runnable::run)
                    : CompletableFuture.failedFuture(failure));
  }

  /** Runs a read on one revision of the section. The work may be run again. */
  public <T> CompletionStage<T> read(SectionName section, Function<View, T> work) {
    return sections.read(section, work);
  }

  /**
   * Runs a write: all of it in one revision, or none of it. It is refused if it leaves the
   * section's guard or a pin broken. The work may be run again.
   */
  public <T> CompletionStage<Outcome<T>> write(
      SectionName section, boolean dryRun, Function<Draft, T> work) {
    return sections.write(section, draft -> dryRun ? rehearse(draft, work) : perform(draft, work));
  }

  /** The sections, by name. */
  public CompletionStage<Page<Map.Entry<SectionName, Head>>> list(
      Paging paging, Predicate<SectionName> visible) {
    String after = paging.after("section", 1).map(parts -> parts.get(0)).orElse("");
    return sections.withStore(
        store -> {
          List<Map.Entry<SectionName, Head>> all =
              store.sections().entrySet().stream()
                  .filter(entry -> visible.test(entry.getKey()))
                  .sorted(Comparator.comparing(entry -> entry.getKey().text()))
                  .toList();
          List<Map.Entry<SectionName, Head>> rest =
              all.stream().filter(entry -> entry.getKey().text().compareTo(after) > 0).toList();
          return paging.page(all.size(), rest, "section", entry -> List.of(entry.getKey()));
        });
  }

  @Override
  public void close() {
    sections.close();
  }

  private static <T> Outcome<T> perform(Draft draft, Function<Draft, T> work) {
    T result = work.apply(draft);
    Invariants.enforce(draft);
    return new Outcome<>(result, draft.head().version(), null);
  }

  private static <T> Outcome<T> rehearse(Draft draft, Function<Draft, T> work) {
    Version before = draft.head().version();
    Rules rules = draft.rules();
    return draft.attempt(
        () -> new Outcome<>(work.apply(draft), before, Forecast.of(draft, rules)), any -> false);
  }
}
