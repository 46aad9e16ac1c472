package io.multikey.store;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.multikey.model.SectionName;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/**
 * One lock for each section, for engines that no other process writes. Unused locks cost nothing.
 */
public final class SectionLocks {
  private static final class Turn {
    private final ReentrantLock lock = new ReentrantLock();

    /** Changes only under the lock of the map that holds this. */
    private int users;
  }

  @GuardedBy("turns")
  private final Map<SectionName, Turn> turns = new HashMap<>();

  public <T> T holding(SectionName section, Supplier<T> work) {
    Turn turn;
    synchronized (turns) {
      turn = turns.computeIfAbsent(section, unused -> new Turn());
      turn.users++;
    }
    turn.lock.lock();
    try {
      return work.get();
    } finally {
      turn.lock.unlock();
      synchronized (turns) {
        if (--turn.users == 0) {
          turns.remove(section);
        }
      }
    }
  }
}
