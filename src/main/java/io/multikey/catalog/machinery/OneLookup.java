package io.multikey.catalog.machinery;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.catalog.history.Past;
import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.view.Located;
import io.multikey.catalog.view.Resolution;
import io.multikey.catalog.view.View;
import io.multikey.model.At;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.model.SectionName;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/** One lookup. It goes forward only: from memory to a snapshot, which no write can overtake. */
record OneLookup(
    Readers readers,
    ValueCache values,
    SectionName section,
    At at,
    Function<IndexView, Resolution> choice,
    Predicate<Item> wanted) {
  CompletionStage<Located> inMemory(Glimpse seen) {
    return seen.briefly(choice, resolution -> withEntry(seen, resolution), this::inSnapshot);
  }

  private CompletionStage<Located> withEntry(Glimpse seen, Resolution resolution) {
    Head head = seen.view().head();
    Past past = seen.past();
    if (!(resolution instanceof Resolution.Found found)) {
      return completedFuture(new Located(head, resolution, null));
    }
    boolean superseded = past != null && past.isSuperseded(found.hit().id());
    Entry entry =
        past != null && superseded
            ? values.get(section, found.hit(), past)
            : seen.cache().values.atHand(found.hit());
    if (entry != null) {
      return completedFuture(located(head, found, entry));
    }
    if (superseded || !ValueLoader.isSmall(found.hit())) {
      return inSnapshot();
    }
    return seen.cache()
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
