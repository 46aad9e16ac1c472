package io.multikey.catalog.machinery;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.index.BitmapIndex;
import io.multikey.index.IndexEditor;
import io.multikey.index.Outline;
import io.multikey.model.Head;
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

  private static final int ITEMS_PER_CHECK = 64;
  private static final int USUAL_OUTLINE_BYTES = 400;

  /** So few deleted items keep their ordinals, for a rollback. */
  private static final int ITEMS_PER_GAP = 8;

  /** As {@link io.multikey.store.Snapshot#outlines(long, int)}. */
  interface Pages {
    List<Outline> after(long id, int limit);
  }

  private IndexLoader() {}

  /** About what the pages take that are on their way. */
  static long memoryFor(Head head) {
    return Math.min(head.items(), (long) PAGE * PAGES_AHEAD) * USUAL_OUTLINE_BYTES;
  }

  /**
   * Reads all items.
   *
   * @param wanted is given the bytes taken so far; when it says no, the result is null
   */
  static @Nullable BitmapIndex load(Head head, Pages pages, LongPredicate wanted) {
    IndexEditor index = BitmapIndex.empty(Math.toIntExact(head.items())).edit();
    if (head.lastId() - head.items() <= head.items() / ITEMS_PER_GAP) {
      index.leaveGapsThrough(head.lastId());
    }
    Executor filer = head.items() <= PAGE ? Runnable::run : Workers.ownThread("index");
    Deque<CompletableFuture<Boolean>> filed = new ArrayDeque<>(List.of(completedFuture(true)));
    List<Outline> page = pages.after(0, PAGE);
    while (!page.isEmpty()) {
      List<Outline> items = page;
      filed.add(
          filed.getLast().thenApplyAsync(going -> going && file(items, index, wanted), filer));
      if (filed.size() > PAGES_AHEAD && !filed.remove().join()) {
        return null;
      }
      page = pages.after(page.get(page.size() - 1).id(), PAGE);
    }
    return filed.getLast().join() ? index.build() : null;
  }

  private static boolean file(List<Outline> items, IndexEditor index, LongPredicate wanted) {
    for (int from = 0; from < items.size(); from += ITEMS_PER_CHECK) {
      items.subList(from, Math.min(items.size(), from + ITEMS_PER_CHECK)).forEach(index::put);
      if (!wanted.test(index.sizeInBytes())) {
        return false;
      }
    }
    return true;
  }
}
