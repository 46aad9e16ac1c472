package io.multikey.catalog.machinery;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.view.Located;
import io.multikey.catalog.view.Resolution;
import io.multikey.catalog.view.View;
import io.multikey.model.At;
import io.multikey.model.Deadline;
import io.multikey.model.Entry;
import io.multikey.model.ErrorCode;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One lookup. It goes forward only: from memory to a snapshot, which no write can overtake. */
record OneLookup(
    Readers readers,
    ValueCache values,
    SectionName section,
    At at,
    Function<IndexView, Resolution> choice,
    Predicate<Item> wanted) {
  /** A choice that runs past this is cancelled like any slow query, and made on a worker. */
  private static final Duration ON_THE_EVENT_LOOP = Duration.ofMillis(5);

  /** The state must be current. */
  CompletionStage<Located> inMemory(@Nullable SectionState state, SectionCache cache) {
    Pasts.Recent then = state == null || at.isNow() ? null : cache.pasts.recent(at, state.head());
    if (state == null || (then == null && !at.isNow())) {
      return inSnapshot();
    }
    Deadline deadline = Deadline.after(ON_THE_EVENT_LOOP);
    MemoryView view =
        then == null
            ? MemoryView.of(state, deadline)
            : MemoryView.of(then.state(), deadline).in(then.past());
    Resolution resolution;
    try {
      resolution = choice.apply(view);
    } catch (Refusal e) {
      return e.code() == ErrorCode.TOO_SLOW ? inSnapshot() : CompletableFuture.failedFuture(e);
    }
    Head head = view.head();
    if (!(resolution instanceof Resolution.Found found)) {
      return completedFuture(new Located(head, resolution, null));
    }
    boolean superseded = then != null && then.past().isSuperseded(found.hit().id());
    Entry entry =
        then != null && superseded
            ? values.get(section, found.hit(), then.past())
            : cache.values.atHand(found.hit());
    if (entry != null) {
      return completedFuture(located(head, found, entry));
    }
    if (superseded || !ValueLoader.isSmall(found.hit())) {
      return inSnapshot();
    }
    return cache
        .values
        .load(found.hit())
        .thenCompose(
            loaded ->
                loaded.isPresent()
                    ? completedFuture(located(head, found, loaded.get()))
                    : inSnapshot());
  }

  CompletionStage<Located> inSnapshot() {
    return at.isNow()
        ? readers.read(section, view -> in(view, entry -> values.put(section, entry)))
        : readers.readPast(
            section,
            List.of(at),
            (now, pasts) ->
                in(now.in(pasts.get(0)), entry -> values.put(section, entry, pasts.get(0))));
  }

  private Located in(View view, Consumer<Entry> remember) {
    Head head = view.head();
    Resolution resolution = choice.apply(view);
    if (!(resolution instanceof Resolution.Found found)) {
      return new Located(head, resolution, null);
    }
    Item large = ValueLoader.isSmall(found.hit()) ? null : view.item(found.hit());
    if (large != null && (large.value().isBlob() || !wanted.test(large))) {
      return new Located(head, found, new Entry(large, null));
    }
    Entry entry = view.entry(found.hit());
    remember.accept(entry);
    return located(head, found, entry);
  }

  private Located located(Head head, Resolution found, Entry entry) {
    return new Located(
        head, found, wanted.test(entry.item()) ? entry : new Entry(entry.item(), null));
  }
}
