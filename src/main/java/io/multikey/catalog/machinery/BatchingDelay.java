package io.multikey.catalog.machinery;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * A short wait that lets more callers share the next trip to the store. It is for times of load,
 * and a lone caller never pays for it.
 */
enum BatchingDelay {
  /** Of waits up to 0.6 ms, those from 0.15 to 0.4 ms give the most lookups. */
  READS(Duration.ofNanos(200_000)),

  /** A longer one makes groups a little larger, and slows every write under load. */
  WRITES(Duration.ofMillis(1));

  private static final int CROWD = 4;

  private final long nanos;

  BatchingDelay(Duration time) {
    nanos = time.toNanos();
  }

  void after(int callers) {
    if (callers >= CROWD) {
      pause();
    }
  }

  void pause() {
    LockSupport.parkNanos(nanos);
  }
}
