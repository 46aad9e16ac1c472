package io.multikey.app.config;

import io.quarkus.runtime.ExecutionMode;
import io.smallrye.config.EnvConfigSource;
import io.smallrye.config.PropertiesConfigSource;
import io.smallrye.config.SmallRyeConfigBuilder;
import io.smallrye.config.SmallRyeConfigBuilderCustomizer;
import io.smallrye.config.SysPropConfigSource;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.config.spi.ConfigSource;

/** Adds the sources of settings that users of multikey-storage know: arguments and files. */
public final class ExtraSources implements SmallRyeConfigBuilderCustomizer {
  /** Above system properties, which have 400. */
  private static final int ARGUMENTS = 500;

  private static volatile List<ConfigSource> sources = List.of();

  /**
   * Reads the files, before Quarkus can come upon a broken one and quote from it.
   *
   * @throws io.quarkus.runtime.configuration.ConfigurationException if one cannot be used
   */
  public static void load(Map<String, String> arguments) {
    ConfigSource given = new PropertiesConfigSource(arguments, "the arguments", ARGUMENTS);
    List<ConfigSource> all = new ArrayList<>(List.of(given));
    all.addAll(
        SettingFiles.read(
            Path.of("").toAbsolutePath(),
            List.of(
                given,
                new SysPropConfigSource(),
                new EnvConfigSource(System.getenv(), EnvConfigSource.ORDINAL))));
    sources = List.copyOf(all);
  }

  @Override
  public void configBuilder(SmallRyeConfigBuilder builder) {
    // A build would keep what it saw here as the packaged service's defaults.
    if (ExecutionMode.current() != ExecutionMode.RUNTIME_INIT) {
      return;
    }
    builder.withSources(sources);
    builder.withSources(new DerivedSettings());
    builder.withMappingIgnore("mkstorage.**");
  }
}
