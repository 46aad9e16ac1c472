package io.multikey.catalog.machinery;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.index.BitmapIndex;
import io.multikey.index.IndexEditor;
import io.multikey.index.Outline;
import io.multikey.store.Snapshot;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Reads a section's index from a store. One thread reads pages while another files them. */
final class IndexLoader {
  private static final int PAGE = 5000;

  /**
   * Either thread may be held up for a while, as by the JIT compiler, without stopping the other.
   */
  private static final int PAGES_AHEAD = 6;

  private IndexLoader() {}

  /**
   * Reads all items.
   *
   * @param wanted is given the bytes taken so far; when it says no, the result is null
   */
  static @Nullable BitmapIndex load(Snapshot snapshot, LongPredicate wanted) {
    IndexEditor index = BitmapIndex.empty(Math.toIntExact(snapshot.head().items())).edit();
    Executor filer = snapshot.head().items() <= PAGE ? Runnable::run : Workers.ownThread("index");
    Deque<CompletableFuture<Long>> sizes = new ArrayDeque<>(List.of(completedFuture(0L)));
    List<Outline> page = snapshot.outlines(0, PAGE);
    while (!page.isEmpty()) {
      List<Outline> items = page;
      sizes.add(
          sizes
              .getLast()
              .thenApplyAsync(
                  before -> {
                    items.forEach(index::put);
                    return index.sizeInBytes();
                  },
                  filer));
      if (sizes.size() > PAGES_AHEAD && !wanted.test(sizes.remove().join())) {
        return null;
      }
      page = snapshot.outlines(page.get(page.size() - 1).id(), PAGE);
    }
    return wanted.test(sizes.getLast().join()) ? index.build() : null;
  }
}
