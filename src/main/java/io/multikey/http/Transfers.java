package io.multikey.http;

import io.multikey.catalog.memory.MemoryBudget;
import io.multikey.catalog.values.LargeValues;
import java.time.Duration;
import java.util.function.Supplier;

/**
 * What moving bodies in and out takes.
 *
 * @param downloads the part of the memory for replies that clients take at their own pace
 * @param largeValues is asked late, since requests are routed by parts that are made before the
 *     store
 * @param timeout how long a client may send nothing
 */
public record Transfers(
    MemoryBudget memory,
    MemoryBudget downloads,
    Supplier<LargeValues> largeValues,
    Duration timeout) {
  /** A client that limits its rate takes much at once, and then nothing for long. */
  private static final int DOWNLOAD_PATIENCE = 10;

  /** Clients who stop reading leave half of the memory to everyone else. */
  public Transfers(MemoryBudget memory, Supplier<LargeValues> largeValues, Duration timeout) {
    this(memory, memory.part(0.5), largeValues, timeout);
  }

  public LargeValues values() {
    return largeValues.get();
  }

  /** How long a client may take nothing. */
  Duration downloadTimeout() {
    return timeout.multipliedBy(DOWNLOAD_PATIENCE);
  }
}
