package io.multikey.app;

import io.multikey.model.Refusal;
import io.multikey.store.Store;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/**
 * Ready while the database answers. Liveness does not ask it: a restart would not bring it back.
 */
@Singleton
@Readiness
final class StorageReadiness implements HealthCheck {
  private final Store store;

  StorageReadiness(Store store) {
    this.store = store;
  }

  @Override
  public HealthCheckResponse call() {
    try {
      store.ping();
      return HealthCheckResponse.up("storage");
    } catch (Refusal e) {
      return HealthCheckResponse.down("storage");
    }
  }
}
