package io.multikey.catalog.search;

import io.multikey.model.Refusal;

/** Sizes for a tag cloud, from 1 to {@code steps}. */
public record Cloud(int steps, Distribution distribution) {
  public static final int DEFAULT_STEPS = 4;

  private static final int MAX_STEPS = 1000;

  /** Keeps a weight that lies exactly on a threshold from being rounded over it. */
  private static final double TOLERANCE = 1e-9;

  /** How counts are spread over the steps. */
  public enum Distribution {
    LOG,
    LINEAR
  }

  public Cloud {
    if (steps < 1 || steps > MAX_STEPS) {
      throw Refusal.badRequest("steps must be from 1 to " + MAX_STEPS + ", not " + steps);
    }
  }

  int weight(long count, long min, long max) {
    if (min == max) {
      return 1;
    }
    double w =
        distribution == Distribution.LINEAR
            ? (double) count
            : max * (Math.log((double) count) / Math.log((double) max));
    double step = Math.ceil((w - min) * steps / (max - min) - TOLERANCE);
    return (int) Math.max(1, Math.min(steps, step));
  }
}
