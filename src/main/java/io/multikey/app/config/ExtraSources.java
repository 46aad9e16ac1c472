package io.multikey.app.config;

import io.quarkus.runtime.ExecutionMode;
import io.quarkus.runtime.configuration.ConfigurationException;
import io.smallrye.config.PropertiesConfigSource;
import io.smallrye.config.SmallRyeConfigBuilder;
import io.smallrye.config.SmallRyeConfigBuilderCustomizer;
import io.smallrye.config.source.yaml.YamlConfigSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/**
 * Adds the sources of settings that users of multikey-storage know: arguments and
 * ./application.yml.
 */
public final class ExtraSources implements SmallRyeConfigBuilderCustomizer {
  /** Above system properties, which have 400. */
  private static final int ARGUMENTS = 500;

  /** Below the environment, which has 300, and above the packaged defaults. */
  private static final int WORKING_DIRECTORY = 270;

  private static volatile Map<String, String> arguments = Map.of();

  public static void useArguments(Map<String, String> settings) {
    arguments = Map.copyOf(settings);
  }

  @Override
  public void configBuilder(SmallRyeConfigBuilder builder) {
    // A build would keep what it saw here as the packaged service's defaults.
    if (ExecutionMode.current() != ExecutionMode.RUNTIME_INIT) {
      return;
    }
    builder.withSources(new PropertiesConfigSource(arguments, "arguments", ARGUMENTS));
    Path file = Path.of("application.yml").toAbsolutePath();
    if (Files.exists(file)) {
      try {
        Map<String, String> settings = new HashMap<>();
        // Spring reads "a.b: c" as two levels; Quarkus reads it as one name in quotes.
        new YamlConfigSource(file.toUri().toURL())
            .getProperties()
            .forEach(
                (name, value) ->
                    settings.put(
                        name.startsWith("quarkus.") ? name : name.replace("\"", ""), value));
        builder.withSources(
            new PropertiesConfigSource(settings, file.toString(), WORKING_DIRECTORY));
      } catch (IOException | RuntimeException e) {
        throw new ConfigurationException(file + " cannot be read: " + e.getMessage());
      }
    }
    builder.withSources(new DerivedSettings());
    builder.withMappingIgnore("mkstorage.**");
  }
}
