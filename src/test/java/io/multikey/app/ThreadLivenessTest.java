package io.multikey.app;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.runtime.StartupEvent;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.junit.jupiter.api.Test;

class ThreadLivenessTest {
  @Test
  void aThreadThatDiesTurnsTheProbeRed() throws InterruptedException {
    Thread.UncaughtExceptionHandler before = Thread.getDefaultUncaughtExceptionHandler();
    ThreadLiveness liveness = new ThreadLiveness();
    try {
      liveness.watch(new StartupEvent());
      assertThat(liveness.call().getStatus()).isEqualTo(HealthCheckResponse.Status.UP);
      Thread dying =
          new Thread(
              () -> {
                throw new OutOfMemoryError("injected");
              },
              "dying");
      dying.start();
      dying.join();
    } finally {
      Thread.setDefaultUncaughtExceptionHandler(before);
    }
    assertThat(liveness.call().getStatus()).isEqualTo(HealthCheckResponse.Status.DOWN);
    assertThat(liveness.call().getData().orElseThrow()).containsEntry("died", "dying");
  }
}
