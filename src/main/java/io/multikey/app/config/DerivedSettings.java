package io.multikey.app.config;

import io.smallrye.config.ConfigSourceContext;
import io.smallrye.config.ConfigSourceFactory;
import io.smallrye.config.ConfigValue;
import io.smallrye.config.PropertiesConfigSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.config.spi.ConfigSource;
import org.jspecify.annotations.Nullable;

/** Checks our settings, and works out Quarkus's own from them. */
final class DerivedSettings implements ConfigSourceFactory {
  private static final int ABOVE_ALL = 1000;
  private static final String LOG_LEVEL = "logging.level.";

  @Override
  public Iterable<ConfigSource> getConfigSources(ConfigSourceContext context) {
    Map<String, String> derived = new HashMap<>();
    List<String> names = new ArrayList<>();
    context.iterateNames().forEachRemaining(names::add);
    for (String name : names) {
      if (name.toLowerCase(Locale.ROOT).startsWith("mkstorage")) {
        ConfigValue value = context.getValue(name);
        SettingNames.check(
            name, value == null ? null : value.getValue(), value != null && !isEnvironment(value));
      } else if (name.startsWith(LOG_LEVEL)) {
        alias(context, derived, name, logLevelSetting(name.substring(LOG_LEVEL.length())));
      }
    }
    if (isDefault(context.getValue("quarkus.http.host"))) {
      derived.put("quarkus.http.host", Surroundings.isContainer() ? "0.0.0.0" : "127.0.0.1");
    }
    alias(context, derived, "server.address", "quarkus.http.host");
    alias(context, derived, "server.port", "quarkus.http.port");

    Engine engine =
        Engine.choose(
            name ->
                Optional.ofNullable(context.getValue(name))
                    .map(ConfigValue::getValue)
                    .filter(value -> !value.isBlank()));
    boolean postgres = engine.kind() == Engine.Kind.POSTGRES;
    for (String extension : List.of("datasource", "hibernate-orm", "flyway")) {
      derived.put("quarkus." + extension + ".active", Boolean.toString(postgres));
    }
    if (postgres) {
      derived.put("quarkus.datasource.jdbc.url", literal(engine.url()));
      alias(context, derived, "mkstorage.storage.username", "quarkus.datasource.username");
      alias(context, derived, "mkstorage.storage.password", "quarkus.datasource.password");
    }
    return List.of(
        new PropertiesConfigSource(derived, "derived from Multikey's settings", ABOVE_ALL));
  }

  private static String logLevelSetting(String category) {
    if (category.equalsIgnoreCase("root")) {
      return "quarkus.log.level";
    }
    return "quarkus.log.category.\""
        + category.replaceFirst("^ru\\.dmerkushov\\.mkstorage$", "io.multikey")
        + "\".level";
  }

  /**
   * Gives Quarkus's setting the value of its other name, unless a stronger source sets it itself.
   */
  private static void alias(
      ConfigSourceContext context, Map<String, String> derived, String ours, String theirs) {
    ConfigValue value = context.getValue(ours);
    ConfigValue own = context.getValue(theirs);
    if (value != null
        && value.getValue() != null
        && (own == null || value.getConfigSourceOrdinal() >= own.getConfigSourceOrdinal())) {
      derived.put(theirs, literal(value.getValue()));
    }
  }

  /** The value has been expanded once, and must not be again. */
  private static String literal(String value) {
    return value.replace("$", "$$");
  }

  private static boolean isDefault(@Nullable ConfigValue value) {
    return value == null || value.getValue() == null || value.getConfigSourceOrdinal() < 0;
  }

  private static boolean isEnvironment(ConfigValue value) {
    return String.valueOf(value.getConfigSourceName()).contains("EnvConfigSource");
  }
}
