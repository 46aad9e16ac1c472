package io.multikey.app.config;

import io.multikey.store.jdbc.MariaDbDialect;
import io.multikey.store.postgres.PostgresStore;
import io.quarkus.runtime.configuration.ConfigurationException;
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
import java.util.function.Function;
import org.eclipse.microprofile.config.spi.ConfigSource;
import org.jspecify.annotations.Nullable;

/** Checks our settings, and works out Quarkus's own from them. */
final class DerivedSettings implements ConfigSourceFactory {
  private static final int ABOVE_ALL = 1000;
  private static final String LOG_LEVEL = "logging.level.";
  private static final String URL = "mkstorage.storage.url";
  private static final String PASSWORD_FILE = "mkstorage.storage.password-file";
  private static final String POOL = "quarkus.datasource.";
  private static final String POOL_URL = POOL + "jdbc.url";
  private static final String DRIVER_OPTION = POOL + "jdbc.additional-jdbc-properties.";
  private static final String BACKSLASH = "multikey.backslash";

  @Override
  public Iterable<ConfigSource> getConfigSources(ConfigSourceContext context) {
    Map<String, String> derived = new HashMap<>(Map.of(BACKSLASH, "\\"));
    Map<String, String> driverOptions = new HashMap<>();
    SecretReadings readings = new SecretReadings(context::getValue);
    List<String> names = new ArrayList<>();
    context.iterateNames().forEachRemaining(names::add);
    for (String name : names) {
      if (name.toLowerCase(Locale.ROOT).startsWith("mkstorage")) {
        SettingNames.check(
            name, readings.expanded(name).orElse(null), !isEnvironment(readings.raw(name)));
      } else if (name.startsWith(DRIVER_OPTION)) {
        readings
            .expanded(name)
            .ifPresent(value -> driverOptions.put(name.substring(DRIVER_OPTION.length()), value));
      } else if (name.startsWith(LOG_LEVEL)) {
        alias(context, derived, name, logLevelSetting(name.substring(LOG_LEVEL.length())));
      }
    }
    if (isDefault(context.getValue("quarkus.http.host"))) {
      derived.put("quarkus.http.host", Surroundings.isContainer() ? "0.0.0.0" : "127.0.0.1");
    }
    alias(context, derived, "server.address", "quarkus.http.host");
    alias(context, derived, "server.port", "quarkus.http.port");

    ImpliedSettings.of(
            name -> isDefault(readings.raw(name)) ? Optional.empty() : readings.expanded(name))
        .forEach(
            (name, value) -> {
              if (isDefault(readings.raw(name))) {
                derived.put(name, literal(value));
              }
            });

    Engine engine = Engine.choose(name -> forEngine(readings, name));
    boolean postgres = engine.kind() == Engine.Kind.POSTGRES;
    for (String extension : List.of("datasource", "hibernate-orm", "flyway")) {
      derived.put("quarkus." + extension + ".active", Boolean.toString(postgres));
    }
    if (postgres
        || engine.kind() == Engine.Kind.MARIADB
        || engine.kind() == Engine.Kind.CLICKHOUSE) {
      Login login = login(readings, engine, driverOptions);
      if (postgres && !login.isReadable()) {
        throw new ConfigurationException(
            URL
                + " must have the form "
                + PostgresStore.SCHEME
                + "//HOST:PORT/DATABASE?OPTIONS, with %25 for each % that is no escape.");
      }
      derived.put(URL, literal(login.url()));
      derived.put("mkstorage.storage.username", literal(login.user()));
      derived.put("mkstorage.storage.password", literal(login.password()));
      derived.put(POOL_URL, literal(postgres ? login.url() : ""));
      derived.put(POOL + "username", literal(postgres ? login.user() : ""));
      derived.put(POOL + "password", literal(postgres ? login.password() : ""));
    }
    return List.of(
        new PropertiesConfigSource(derived, "derived from Multikey's settings", ABOVE_ALL));
  }

  /** A server's URL that cannot be expanded must not pass for none, and so select SQLite. */
  private static Optional<String> forEngine(SecretReadings readings, String name) {
    return readings
        .expanded(name)
        .or(
            () ->
                Optional.ofNullable(readings.raw(name).getValue())
                    .filter(
                        url ->
                            url.startsWith(PostgresStore.SCHEME)
                                || url.startsWith(MariaDbDialect.SCHEME)))
        .filter(value -> !value.isBlank());
  }

  /** Quarkus's reading comes first, so that settings written for it never cost a failed login. */
  private static Login login(
      SecretReadings readings, Engine engine, Map<String, String> driverOptions) {
    String url = forEngine(readings, URL).isPresent() ? URL : POOL_URL;
    String user = credential(readings, engine, "username");
    String password = credential(readings, engine, "password");
    if (readings.expanded(url).or(() -> readings.typed(url)).isEmpty()
        && forEngine(readings, url).isPresent()) {
      throw new ConfigurationException(url + " refers to a variable that is not set.");
    }
    Optional<String> filed =
        SecretFile.outranks(readings.raw(PASSWORD_FILE), readings.raw(password))
            ? Optional.of(
                new SecretFile(PASSWORD_FILE, readings.expanded(PASSWORD_FILE).orElse("")).read())
            : Optional.empty();
    Function<Function<String, Optional<String>>, Login> read =
        reading ->
            new Login(
                reading.apply(url).filter(text -> !text.isBlank()).orElse(engine.url()),
                reading.apply(user).orElse(""),
                filed.or(() -> reading.apply(password)).orElse(""));
    return read.apply(readings::expanded).or(read.apply(readings::typed), driverOptions);
  }

  /** The name of our setting, or on PostgreSQL of Quarkus's if a stronger source sets that. */
  private static String credential(SecretReadings readings, Engine engine, String field) {
    ConfigValue ours = readings.raw("mkstorage.storage." + field);
    ConfigValue theirs = readings.raw(POOL + field);
    boolean outranked =
        engine.kind() == Engine.Kind.POSTGRES
            && theirs.getValue() != null
            && (readings.typed(ours.getName()).or(() -> readings.expanded(ours.getName())).isEmpty()
                || theirs.getSourceOrdinal() > ours.getSourceOrdinal());
    return (outranked ? POOL : "mkstorage.storage.") + field;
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

  /** Escapes a value against expansion, in which nothing can escape a backslash before a $. */
  private static String literal(String value) {
    return value.replace("$", "$$").replace("\\$", "${" + BACKSLASH + "}$");
  }

  private static boolean isDefault(@Nullable ConfigValue value) {
    return value == null || value.getValue() == null || value.getConfigSourceOrdinal() < 0;
  }

  private static boolean isEnvironment(ConfigValue value) {
    return String.valueOf(value.getConfigSourceName()).contains("EnvConfigSource");
  }
}
