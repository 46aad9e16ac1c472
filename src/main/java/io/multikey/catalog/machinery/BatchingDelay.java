package io.multikey.catalog.machinery;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * A short wait that lets more callers share the next trip to the store. It is for times of load,
 * and a lone caller never pays for it.
 */
enum BatchingDelay {
  READS(Duration.ofNanos(200_000)),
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
