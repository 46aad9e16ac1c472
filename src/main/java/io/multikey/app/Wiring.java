package io.multikey.app;

import io.agroal.api.AgroalDataSource;
import io.multikey.app.config.DevDatabase;
import io.multikey.app.config.Engine;
import io.multikey.app.config.MultikeyConfig;
import io.multikey.app.config.SettingNames;
import io.multikey.catalog.Catalog;
import io.multikey.catalog.machinery.Options;
import io.multikey.catalog.memory.MemoryBudget;
import io.multikey.catalog.values.LargeValues;
import io.multikey.http.HttpOptions;
import io.multikey.http.Transfers;
import io.multikey.http.raw.Spool;
import io.multikey.model.Retention;
import io.multikey.model.ValueLimits;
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
import io.quarkus.arc.Unremovable;
import io.quarkus.arc.impl.LazyValue;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.ShutdownDelayInitiatedEvent;
import io.quarkus.runtime.Startup;
import io.quarkus.runtime.configuration.ConfigurationException;
import io.quarkus.runtime.configuration.MemorySize;
import io.quarkus.vertx.VertxOptionsCustomizer;
import io.quarkus.vertx.http.runtime.VertxHttpConfig;
import io.vertx.core.metrics.MetricsOptions;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.eclipse.microprofile.config.Config;
import org.flywaydb.core.Flyway;
import org.hibernate.SessionFactory;
import org.jboss.logging.Logger;

/** Makes the parts that know nothing of Quarkus, from the settings. */
@Singleton
final class Wiring {
  private static final Logger LOG = Logger.getLogger(Wiring.class);

  /** The share of the heap for the caches by default. */
  private static final double CACHE_SHARE = 0.5;

  /**
   * The budget leaves a fifth of the heap to the collector, and this much to Quarkus and the
   * drivers.
   */
  private static final long UNCOUNTED_BYTES = 40 << 20;

  private static final long IN_MEMORY_VALUE = 64 << 20;
  private static final Duration HISTORY = Duration.ofDays(7);
  private static final Duration LONGEST_LEASE = Duration.ofMinutes(1);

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
  Catalog catalog(Store store, MemoryBudget memory) {
    long cacheBytes =
        settings.cacheSize().map(MemorySize::asLongValue).orElse(shareOfHeap(CACHE_SHARE));
    return new Catalog(
        store,
        new Options(
            memory,
            cacheBytes,
            settings.queryTimeout(),
            settings.retention(),
            settings.maxRevisions(),
            Retention.of(
                settings
                    .historyKeep()
                    .orElse(store.reach() == Store.Reach.MEMORY ? Duration.ZERO : HISTORY),
                settings.historyBytes().asLongValue()),
            limits(),
            Collections.min(List.of(LONGEST_LEASE, settings.transferTimeout())),
            Clock.systemUTC()));
  }

  @Produces
  @Singleton
  MemoryBudget memory() {
    return new MemoryBudget(
        settings
            .memoryBudget()
            .map(MemorySize::asLongValue)
            .orElse(Math.max(shareOfHeap(0.35), shareOfHeap(0.8) - UNCOUNTED_BYTES)));
  }

  @Produces
  @Singleton
  Transfers transfers(MemoryBudget memory, Instance<Catalog> catalog) {
    LazyValue<LargeValues> values = new LazyValue<>(() -> catalog.get().values());
    return new Transfers(memory, values::get, settings.transferTimeout());
  }

  @Produces
  @Singleton
  HttpOptions http(VertxHttpConfig quarkus) {
    return new HttpOptions(
        SettingNames.pathPrefix(settings.pathPrefix().orElse("")),
        quarkus.cors().enabled(),
        !config.getValue("quarkus.otel.sdk.disabled", Boolean.class));
  }

  /**
   * The extension for traces turns these on to learn each request's route, also while it is off.
   */
  @Produces
  @Singleton
  @Unremovable
  VertxOptionsCustomizer withoutVertxMetrics() {
    return options -> options.setMetricsOptions(new MetricsOptions());
  }

  @Produces
  @Singleton
  Spool spool() {
    return new Spool(settings.importSize().asLongValue());
  }

  void releaseWaitingClients(@Observes ShutdownDelayInitiatedEvent event, Catalog catalog) {
    catalog.beginShutdown();
  }

  void close(@Disposes Catalog catalog, Store store) {
    catalog.close();
    store.close();
  }

  /** A limit that the first release could have had holds inside JSON too, as it did then. */
  private ValueLimits limits() {
    long streamed = settings.valueSize().asLongValue();
    return new ValueLimits(
        streamed,
        settings
            .inMemoryValueSize()
            .map(MemorySize::asLongValue)
            .orElse(streamed <= SettingNames.MAX_IN_MEMORY_VALUE ? streamed : IN_MEMORY_VALUE));
  }

  private static long shareOfHeap(double share) {
    return (long) (Runtime.getRuntime().maxMemory() * share);
  }
}
