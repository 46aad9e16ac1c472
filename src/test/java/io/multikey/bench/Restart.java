package io.multikey.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Service;
import io.multikey.testing.Together;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** A service's rate in each second after it was ready, under load from then on. */
record Restart(double readyAt, List<Second> seconds) {
  private static final int FIRST = 10;

  /** Its end counts from the launch. */
  record Second(double end, double rate) {}

  static Restart of(Service service, IntFunction<Figure> load, int seconds) {
    long start = System.nanoTime();
    service.start();
    double readyAt = (System.nanoTime() - start) / 1e9;
    List<Second> each = new ArrayList<>();
    while (each.size() < seconds) {
      double rate = load.apply(1).value();
      each.add(new Second((System.nanoTime() - start) / 1e9, rate));
    }
    return new Restart(readyAt, each);
  }

  /** Launches it on a nearly empty store, and stops it again. */
  static Figure firstAnswer(Service service) {
    long start = System.nanoTime();
    service.launch();
    for (int status = 0; status != 404; ) {
      assertThat(System.nanoTime() - start).as(service::log).isLessThan(60_000_000_000L);
      try {
        status = service.client().get("/v1/bench/none").status();
      } catch (UncheckedIOException notListening) {
        Together.pause(2);
      }
    }
    Figure time = Figure.of((System.nanoTime() - start) / 1e6, "ms");
    service.stop();
    return time;
  }

  double firstRate() {
    return seconds.stream().limit(FIRST).mapToDouble(Second::rate).average().orElseThrow();
  }

  /** When it first had half of its steady rate; or else when the load ended, which is too early. */
  double atSpeed(double steady) {
    return seconds.stream()
        .filter(second -> second.rate() >= steady / 2)
        .findFirst()
        .orElse(seconds.get(seconds.size() - 1))
        .end();
  }
}
