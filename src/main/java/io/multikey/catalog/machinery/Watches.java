package io.multikey.catalog.machinery;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.multikey.model.Head;
import io.multikey.model.SectionName;
import io.multikey.model.Version;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;

/**
 * Those who wait for a section to change. A waiter is only a future in a set. One poll for each
 * watched section serves them all, and wakes each at most once, however many writes there were.
 */
final class Watches {
  private static final int MAX_WAITERS = 20_000;

  private record Waiter(Version seen, long untilNanos, CompletableFuture<Boolean> changed) {}

  @GuardedBy("this")
  private final Map<SectionName, Set<Waiter>> waiters = new HashMap<>();

  @GuardedBy("this")
  private int count;

  @GuardedBy("this")
  private boolean closed;

  /** Completes with true once the section has left this version, or false when the time is up. */
  synchronized CompletableFuture<Boolean> await(
      SectionName section, Version seen, Duration timeout) {
    if (closed || count >= MAX_WAITERS) {
      return closed ? completedFuture(false) : CompletableFuture.failedFuture(Workers.overloaded());
    }
    Waiter waiter =
        new Waiter(seen, System.nanoTime() + timeout.toNanos(), new CompletableFuture<>());
    waiters.computeIfAbsent(section, unused -> new LinkedHashSet<>()).add(waiter);
    count++;
    return waiter.changed();
  }

  /** Wakes at most so many, since each will then read. The longest waiting go first. */
  void poll(Function<SectionName, Head> heads, int room) {
    int woken = 0;
    for (SectionName section : watched()) {
      // Taken before the head is read, so that none has seen a later version than that.
      List<Waiter> asking = waitersOf(section);
      try {
        Version version = heads.apply(section).version();
        long now = System.nanoTime();
        for (Waiter waiter : asking) {
          boolean changed =
              !waiter.seen().equals(version) && !waiter.seen().equals(Version.TIMELESS);
          if (changed ? woken++ < room : now - waiter.untilNanos() >= 0) {
            waiter.changed().complete(changed);
          }
        }
      } catch (RuntimeException e) {
        asking.forEach(waiter -> waiter.changed().completeExceptionally(e));
      }
      forgetDone(section);
    }
  }

  synchronized int count() {
    return count;
  }

  /** Ends all waits as if their time were up. */
  void close() {
    synchronized (this) {
      closed = true;
    }
    watched()
        .forEach(section -> waitersOf(section).forEach(waiter -> waiter.changed().complete(false)));
  }

  private synchronized List<SectionName> watched() {
    List<SectionName> sections = new ArrayList<>(waiters.keySet());
    // So that a crowd on one section cannot always go first.
    Collections.shuffle(sections, ThreadLocalRandom.current());
    return sections;
  }

  private synchronized List<Waiter> waitersOf(SectionName section) {
    return List.copyOf(waiters.getOrDefault(section, Set.of()));
  }

  private synchronized void forgetDone(SectionName section) {
    Set<Waiter> set = requireNonNull(waiters.get(section));
    count -= set.size();
    set.removeIf(waiter -> waiter.changed().isDone());
    count += set.size();
    if (set.isEmpty()) {
      waiters.remove(section);
    }
  }
}
