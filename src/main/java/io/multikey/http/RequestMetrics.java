package io.multikey.http;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.http.Outcome;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.jboss.logging.Logger;

/** Times requests, under the name and labels that dashboards for multikey-storage use. */
@Singleton
public final class RequestMetrics {
  private static final Logger LOG = Logger.getLogger(RequestMetrics.class);
  private static final Set<String> METHODS =
      Set.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS");

  private record Series(String method, String route, int status) {}

  private final MeterRegistry registry;
  private final Map<Series, Timer> timers = new ConcurrentHashMap<>();

  RequestMetrics(MeterRegistry registry) {
    this.registry = registry;
  }

  void record(Call call, int status, long nanos) {
    Series series =
        new Series(METHODS.contains(call.method()) ? call.method() : "OTHER", call.route(), status);
    Timer timer = timers.get(series);
    (timer != null ? timer : timers.computeIfAbsent(series, this::register))
        .record(nanos, TimeUnit.NANOSECONDS);
    if (LOG.isTraceEnabled()) {
      LOG.tracef(
          "Answered %s with %d in %d microseconds",
          call, status, TimeUnit.NANOSECONDS.toMicros(nanos));
    }
  }

  private Timer register(Series series) {
    return Timer.builder("http.server.requests")
        .description("Time from a request's headers to its response")
        .tags(
            "method",
            series.method(),
            "uri",
            series.route(),
            "status",
            Integer.toString(series.status()))
        .tags("outcome", Outcome.forStatus(series.status()).name(), "exception", "None")
        .serviceLevelObjectives(
            LongStream.of(
                    250,
                    1000,
                    2500,
                    10_000,
                    25_000,
                    100_000,
                    250_000,
                    1_000_000,
                    2_500_000,
                    10_000_000)
                .mapToObj(micros -> Duration.of(micros, ChronoUnit.MICROS))
                .toArray(Duration[]::new))
        .register(registry);
  }
}
