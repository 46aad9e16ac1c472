package io.multikey.app;

import io.multikey.catalog.Catalog;
import io.multikey.model.Refusal;
import io.multikey.store.Store;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/**
 * Ready while the database answers, once the large indexes are loaded. Liveness does not ask it: a
 * restart would not bring it back.
 */
@Singleton
@Readiness
final class StorageReadiness implements HealthCheck {
  /** After this a replica takes requests anyway, and answers them slowly. */
  private static final Duration LONGEST_WARM_UP = Duration.ofSeconds(30);

  private final Store store;
  private volatile CompletableFuture<?> warm = new CompletableFuture<>();

  StorageReadiness(Store store) {
    this.store = store;
  }

  void warmUp(@Observes StartupEvent event, Catalog catalog) {
    warm =
        catalog
            .warmUp()
            .toCompletableFuture()
            .orTimeout(LONGEST_WARM_UP.toSeconds(), TimeUnit.SECONDS);
  }

  @Override
  public HealthCheckResponse call() {
    try {
      store.ping();
      return HealthCheckResponse.named("storage").status(warm.isDone()).build();
    } catch (Refusal e) {
      return HealthCheckResponse.down("storage");
    }
  }
}
