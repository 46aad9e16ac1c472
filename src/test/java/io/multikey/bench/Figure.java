package io.multikey.bench;

/** One measurement. The 99th percentile of its latency is not a number if it has none. */
record Figure(double value, String unit, double p99Millis) {
  static Figure of(double value, String unit) {
    return new Figure(value, unit, Double.NaN);
  }
}
