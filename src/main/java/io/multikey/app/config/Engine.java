package io.multikey.app.config;

import io.multikey.model.Words;
import io.multikey.store.jdbc.MariaDbDialect;
import io.multikey.store.jdbc.SqliteDialect;
import io.multikey.store.postgres.PostgresStore;
import io.quarkus.runtime.configuration.ConfigurationException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The engine that the settings select, and the URL of its database if it has one. */
public record Engine(Kind kind, String url) {
  /** The values of {@code mkstorage.storage.engine}. */
  static final List<String> NAMES = List.of("jdbc", "memmap", "dummy", "clickhouse");

  private static final String DEFAULT_URL = SqliteDialect.SCHEME + "data/multikey.db";

  /** The stores. */
  public enum Kind {
    POSTGRES,
    SQLITE,
    MARIADB,
    CLICKHOUSE,
    MEMMAP,
    DUMMY
  }

  /** Chooses from the settings, which the function gives by name. */
  public static Engine choose(Function<String, Optional<String>> settings) {
    String name = settings.apply("mkstorage.storage.engine").orElse("jdbc").strip();
    if (name.equals("clickhouse")) {
      return new Engine(
          Kind.CLICKHOUSE,
          settings
              .apply("mkstorage.storage.url")
              .orElseThrow(
                  () ->
                      new ConfigurationException(
                          "The clickhouse engine needs the address of its server. Set"
                              + " mkstorage.storage.url=http://HOST:8123/DATABASE.")));
    }
    if (!name.equals("jdbc")) {
      return new Engine(Words.parse("mkstorage.storage.engine", name, Kind.values()), "");
    }
    String url =
        settings
            .apply("mkstorage.storage.url")
            .or(() -> settings.apply("quarkus.datasource.jdbc.url"))
            .orElseGet(() -> defaultUrl(settings));
    if (url.startsWith(PostgresStore.SCHEME)) {
      return new Engine(Kind.POSTGRES, url);
    }
    if (url.startsWith(SqliteDialect.SCHEME)) {
      return new Engine(Kind.SQLITE, url);
    }
    if (url.startsWith(MariaDbDialect.SCHEME)) {
      return new Engine(Kind.MARIADB, url);
    }
    // The rest of the URL may hold a password.
    throw new ConfigurationException(
        "mkstorage.storage.url must begin with "
            + PostgresStore.SCHEME
            + ", "
            + MariaDbDialect.SCHEME
            + " or "
            + SqliteDialect.SCHEME
            + ". For ClickHouse, also set mkstorage.storage.engine=clickhouse.");
  }

  private static String defaultUrl(Function<String, Optional<String>> settings) {
    if (Surroundings.isKubernetes()) {
      throw new ConfigurationException(
          "In Kubernetes there is no default storage, since a pod's own disk is lost with it. Set"
              + " mkstorage.storage.url (MKSTORAGE_STORAGE_URL), or"
              + " mkstorage.storage.engine=memmap.");
    }
    return settings.apply(DevDatabase.PORT).map(DevDatabase::url).orElse(DEFAULT_URL);
  }
}
