package io.multikey.catalog.machinery;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.catalog.history.Past;
import io.multikey.catalog.memory.Reservation;
import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.view.Rules;
import io.multikey.index.TagIndex;
import io.multikey.model.At;
import io.multikey.model.Deadline;
import io.multikey.model.SectionName;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;

/** Runs reads on workers, each with a view of one revision. */
final class Readers {
  private final OpenSections open;
  private final SectionEnvironment environment;

  Readers(OpenSections open) {
    this.open = open;
    this.environment = open.environment();
  }

  <T> CompletionStage<T> query(SectionName section, Function<IndexView, T> work) {
    return open.using(
        section,
        entry ->
            entry
                .cache
                .current()
                .thenCompose(
                    state ->
                        environment
                            .workers()
                            .read(
                                () ->
                                    state.isPresent()
                                        ? work.apply(MemoryView.of(state.get(), deadline()))
                                        : inSnapshot(section, entry.cache, work::apply))));
  }

  <T> CompletionStage<T> read(SectionName section, Function<SnapshotView, T> work) {
    return open.using(
        section, entry -> whenUsable(entry.cache, () -> inSnapshot(section, entry.cache, work)));
  }

  /**
   * Reading a long stretch of the journal is done once for all who ask, and outside their time
   * budgets.
   */
  <T> CompletionStage<T> readPast(
      SectionName section, List<At> points, BiFunction<SnapshotView, List<Past>, T> work) {
    return open.using(
        section,
        entry -> {
          SectionCache cache = entry.cache;
          return inPast(section, cache, points, false, work)
              .thenCompose(
                  quick ->
                      quick.isPresent()
                          ? completedFuture(quick.get())
                          : cache
                              .pasts
                              .prepare(
                                  points,
                                  () -> inPast(section, cache, points, true, (now, pasts) -> true))
                              .thenCompose(prepared -> inPast(section, cache, points, true, work))
                              .thenApply(Optional::orElseThrow));
        });
  }

  private <T> CompletionStage<Optional<T>> inPast(
      SectionName section,
      SectionCache cache,
      List<At> points,
      boolean patient,
      BiFunction<SnapshotView, List<Past>, T> work) {
    return whenUsable(
        cache,
        () -> {
          Pasts.Known known = cache.pasts.known();
          return inSnapshot(
              section,
              cache,
              now ->
                  Optional.ofNullable(cache.pasts.at(now, known, points, patient))
                      .map(pasts -> work.apply(now, pasts)));
        });
  }

  private <T> CompletionStage<T> whenUsable(SectionCache cache, Supplier<T> work) {
    return cache.usable().thenCompose(loaded -> environment.workers().read(work));
  }

  private <T> T inSnapshot(
      SectionName section, SectionCache cache, Function<SnapshotView, T> work) {
    SectionState earlier = cache.held();
    return environment
        .store()
        .read(
            section,
            snapshot -> {
              SectionState state = cache.atSnapshot(snapshot, earlier);
              cache.pasts.notice(snapshot.head());
              Deadline deadline = deadline();
              Rules rules = state == null ? cache.rulesOf(snapshot) : state.rules();
              TagIndex index =
                  state == null
                      ? snapshot.index(deadline).orElseThrow()
                      : state.index().search(deadline);
              try (Reservation memory = environment.reserve("this read")) {
                return work.apply(
                    new SnapshotView(
                        snapshot,
                        state,
                        rules,
                        index,
                        deadline,
                        hit -> environment.values().get(section, hit),
                        memory));
              }
            });
  }

  private Deadline deadline() {
    return Deadline.after(environment.options().queryTimeout());
  }
}
