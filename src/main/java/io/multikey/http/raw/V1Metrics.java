package io.multikey.http.raw;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.multikey.model.ErrorCode;
import io.multikey.model.Words;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.util.EnumMap;
import java.util.Map;

/**
 * The error counters of multikey-storage. All exist from the start, so that rates begin at zero.
 */
@Singleton
@Startup
final class V1Metrics {
  /** The values of the label {@code operation}. */
  enum Operation {
    GET,
    STORE,
    REMOVE
  }

  private final Map<Operation, Counter> ambiguous;
  private final Map<Operation, Counter> missing;

  V1Metrics(MeterRegistry registry) {
    ambiguous =
        counters(
            registry,
            "storage_error_multiple_found_counter",
            "Requests to /v1 whose address matched several items");
    missing =
        counters(
            registry,
            "storage_error_not_found_counter",
            "Requests to /v1 that failed because their address matched no item");
  }

  void count(Operation operation, ErrorCode code) {
    if (code == ErrorCode.AMBIGUOUS || code == ErrorCode.NOT_FOUND) {
      requireNonNull((code == ErrorCode.AMBIGUOUS ? ambiguous : missing).get(operation))
          .increment();
    }
  }

  private static Map<Operation, Counter> counters(
      MeterRegistry registry, String name, String help) {
    Map<Operation, Counter> counters = new EnumMap<>(Operation.class);
    for (Operation operation : Operation.values()) {
      counters.put(
          operation,
          Counter.builder(name)
              .description(help)
              .tag("operation", Words.of(operation))
              .register(registry));
    }
    return counters;
  }
}
