package io.multikey.app;

import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Liveness;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Alive until a thread has died of a failure, after which whatever waited for it would wait for
 * ever.
 */
@Singleton
@Liveness
final class ThreadLiveness implements HealthCheck {
  private static final Logger LOG = Logger.getLogger(ThreadLiveness.class);

  private volatile @Nullable String dead;

  void watch(@Observes StartupEvent start) {
    Thread.setDefaultUncaughtExceptionHandler(this::died);
  }

  boolean isAlive() {
    return dead == null;
  }

  @Override
  public HealthCheckResponse call() {
    String thread = dead;
    return thread == null
        ? HealthCheckResponse.up("threads")
        : HealthCheckResponse.named("threads").down().withData("died", thread).build();
  }

  /** Notes the death first, since without memory the log may fail too. */
  private void died(Thread thread, Throwable cause) {
    dead = thread.getName();
    LOG.errorf(
        cause,
        "The thread %s has died, so the service reports that it must be restarted",
        thread.getName());
  }
}
