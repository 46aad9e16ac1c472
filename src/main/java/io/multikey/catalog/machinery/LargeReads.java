package io.multikey.catalog.machinery;

import io.multikey.model.Hit;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** Lets reads of large values take turns, so that all the workers together cannot fill the heap. */
final class LargeReads {
  private static final int LARGE = 1 << 20;

  private final Semaphore turn = new Semaphore(1, true);

  <T> T of(List<Hit> hits, Supplier<T> read) {
    long bytes = 0;
    for (Hit hit : hits) {
      bytes += hit.size();
    }
    if (bytes < LARGE) {
      return read.get();
    }
    turn.acquireUninterruptibly();
    try {
      return read.get();
    } finally {
      turn.release();
    }
  }
}
