package io.multikey.catalog.machinery;

import java.time.Clock;
import java.time.Duration;

/**
 * How the catalog runs.
 *
 * @param cacheBytes memory for indexes and values; with 0, a shared store answers everything
 * @param queryTimeout the time budget of one read; zero for none
 * @param retention how long the change log keeps a revision
 * @param retainedRevisions how many revisions of a section it keeps at most
 */
public record Options(
    long cacheBytes,
    Duration queryTimeout,
    Duration retention,
    long retainedRevisions,
    Clock clock) {
  long indexBytes() {
    return cacheBytes / 5 * 3;
  }

  long valueBytes() {
    return cacheBytes - indexBytes();
  }
}
