package io.multikey.app;

import io.agroal.api.AgroalDataSource;
import io.multikey.app.config.DevDatabase;
import io.multikey.app.config.Engine;
import io.multikey.app.config.MultikeyConfig;
import io.multikey.catalog.Catalog;
import io.multikey.catalog.machinery.Options;
import io.multikey.http.BodyBudget;
import io.multikey.http.Uploads;
import io.multikey.http.raw.Spool;
import io.multikey.model.Words;
import io.multikey.store.CannotOpen;
import io.multikey.store.Store;
import io.multikey.store.clickhouse.ClickHouseStore;
import io.multikey.store.dummy.DummyStore;
import io.multikey.store.jdbc.JdbcStore;
import io.multikey.store.jdbc.MariaDbDialect;
import io.multikey.store.jdbc.SqliteDialect;
import io.multikey.store.memory.MemoryStore;
import io.multikey.store.postgres.PostgresMigrations;
import io.multikey.store.postgres.PostgresStore;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.ShutdownDelayInitiatedEvent;
import io.quarkus.runtime.Startup;
import io.quarkus.runtime.configuration.ConfigurationException;
import io.quarkus.runtime.configuration.MemorySize;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Clock;
import org.eclipse.microprofile.config.Config;
import org.flywaydb.core.Flyway;
import org.hibernate.SessionFactory;
import org.jboss.logging.Logger;

/** Makes the parts that know nothing of Quarkus, from the settings. */
@Singleton
final class Wiring {
  private static final Logger LOG = Logger.getLogger(Wiring.class);

  /** The shares of the heap for the caches by default, and for bodies in flight. */
  private static final double CACHE_SHARE = 0.4;

  private static final double BODY_SHARE = 0.25;

  private final MultikeyConfig settings;
  private final Config config;

  Wiring(MultikeyConfig settings, Config config) {
    this.settings = settings;
    this.config = config;
  }

  @Produces
  @Singleton
  Store store(
      Instance<AgroalDataSource> dataSource,
      Instance<SessionFactory> sessions,
      Instance<Flyway> flyway,
      Instance<DevDatabase> devDatabase) {
    Engine engine = Engine.choose(name -> config.getOptionalValue(name, String.class));
    MultikeyConfig.Storage storage = settings.storage();
    Runnable stop = () -> Quarkus.asyncExit(1);
    try {
      config
          .getOptionalValue(DevDatabase.PORT, String.class)
          .filter(port -> engine.url().equals(DevDatabase.url(port)))
          .ifPresent(port -> devDatabase.get().start(Integer.parseInt(port)));
      Store store =
          switch (engine.kind()) {
            case POSTGRES -> {
              PostgresMigrations.run(flyway.get(), dataSource.get());
              yield new PostgresStore(dataSource.get(), sessions.get());
            }
            case SQLITE -> JdbcStore.open(new SqliteDialect(engine.url()));
            case MARIADB ->
                JdbcStore.open(
                    new MariaDbDialect(engine.url(), storage.username(), storage.password(), stop));
            case CLICKHOUSE ->
                ClickHouseStore.open(engine.url(), storage.username(), storage.password(), stop);
            case MEMMAP -> new MemoryStore();
            case DUMMY -> new DummyStore();
          };
      LOG.infof("The storage engine is %s", Words.of(engine.kind()));
      return store;
    } catch (CannotOpen e) {
      // Quarkus prints this kind, and no other, without a stack trace.
      throw new ConfigurationException(e.getMessage());
    }
  }

  @Produces
  @Singleton
  @Startup
  Catalog catalog(Store store) {
    long cacheBytes =
        settings.cacheSize().map(MemorySize::asLongValue).orElse(shareOfHeap(CACHE_SHARE));
    return new Catalog(
        store,
        new Options(
            cacheBytes,
            settings.queryTimeout(),
            settings.retention(),
            settings.maxRevisions(),
            Clock.systemUTC()));
  }

  @Produces
  @Singleton
  BodyBudget bodyBudget() {
    return new BodyBudget(shareOfHeap(BODY_SHARE));
  }

  @Produces
  @Singleton
  Uploads uploads(BodyBudget budget) {
    return new Uploads((int) settings.valueSize().asLongValue(), budget);
  }

  @Produces
  @Singleton
  Spool spool(Vertx vertx) {
    return new Spool(vertx, settings.importSize().asLongValue());
  }

  void releaseWaitingClients(@Observes ShutdownDelayInitiatedEvent event, Catalog catalog) {
    catalog.beginShutdown();
  }

  void close(@Disposes Catalog catalog, Store store) {
    catalog.close();
    store.close();
  }

  private static long shareOfHeap(double share) {
    return (long) (Runtime.getRuntime().maxMemory() * share);
  }
}
