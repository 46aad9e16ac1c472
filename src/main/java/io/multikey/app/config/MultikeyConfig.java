package io.multikey.app.config;

import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import io.smallrye.config.WithName;
import java.time.Duration;
import java.util.Optional;

/**
 * The service's own settings, but for {@link TokenSettings}. {@link SettingNames} checks them
 * first, for better messages.
 */
@ConfigMapping(prefix = "mkstorage")
public interface MultikeyConfig {
  Storage storage();

  /** Memory for indexes and values. */
  @WithName("cache.size")
  Optional<MemorySize> cacheSize();

  @WithName("limits.value-size")
  @WithDefault("2G")
  MemorySize valueSize();

  @WithName("limits.in-memory-value-size")
  Optional<MemorySize> inMemoryValueSize();

  @WithName("memory.budget")
  Optional<MemorySize> memoryBudget();

  @WithName("transfer.timeout")
  @WithDefault("60s")
  Duration transferTimeout();

  @WithName("limits.import-size")
  @WithDefault("16G")
  MemorySize importSize();

  @WithName("query.timeout")
  @WithDefault("10s")
  Duration queryTimeout();

  @WithName("http.path-prefix")
  Optional<String> pathPrefix();

  @WithName("changes.retention")
  @WithDefault("7d")
  Duration retention();

  @WithName("changes.max-revisions")
  @WithDefault("1000000")
  long maxRevisions();

  @WithName("history.keep")
  Optional<Duration> historyKeep();

  @WithName("history.max-bytes")
  @WithDefault("1G")
  MemorySize historyBytes();

  /** Where the data is. */
  interface Storage {
    Optional<String> engine();

    Optional<String> url();

    Optional<String> username();

    Optional<String> password();
  }
}
