package io.multikey.app.config;

import io.quarkus.runtime.configuration.ConfigurationException;
import io.quarkus.runtime.configuration.DurationConverter;
import io.quarkus.runtime.configuration.MemorySizeConverter;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Stops start-up at a misspelt name or value under {@code mkstorage}, and lists the right ones. */
public final class SettingNames {
  private static final String GLOBS = "section names with * and ?, separated by commas";
  private static final long MAX_VALUE_SIZE = 512 << 20;

  /** What Kubernetes puts into the environment for a Service whose name begins with mkstorage. */
  private static final Pattern SERVICE_LINK =
      Pattern.compile("mkstorage\\.(.+\\.)?(service\\.(host|port.*)|port(\\.[0-9]+\\..+)?)");

  /** A setting, where NAME in its name stands for any word. */
  private record Setting(String name, String expected, Predicate<String> valid) {
    boolean matches(String spelling) {
      // A list in YAML gives each element a name with its index.
      return dotted(spelling.replaceFirst("\\[[0-9]+]$", ""))
          .matches(dotted(name).replace(".", "\\.").replace("\\.name\\.", "\\..+\\."));
    }
  }

  private static final List<Setting> SETTINGS =
      List.of(
          new Setting(
              "mkstorage.storage.engine",
              "one of " + String.join(", ", Engine.NAMES),
              Engine.NAMES::contains),
          new Setting("mkstorage.storage.url", "a URL", any -> true),
          new Setting("mkstorage.storage.username", "text", any -> true),
          new Setting("mkstorage.storage.password", "text", any -> true),
          new Setting("mkstorage.cache.size", "a size such as 512M, or 0", size(0, Long.MAX_VALUE)),
          new Setting(
              "mkstorage.limits.value-size", "a size from 1 to 512M", size(1, MAX_VALUE_SIZE)),
          new Setting(
              "mkstorage.limits.import-size", "a size such as 16G", size(1, Long.MAX_VALUE)),
          new Setting(
              "mkstorage.query.timeout", "a duration such as 10s, or 0", SettingNames::isDuration),
          new Setting(
              "mkstorage.changes.retention", "a duration such as 7d", SettingNames::isDuration),
          new Setting(
              "mkstorage.changes.max-revisions",
              "a number above 0",
              value -> Long.parseLong(value) > 0),
          new Setting("mkstorage.auth.tokens.NAME.secret", "text", any -> true),
          new Setting("mkstorage.auth.tokens.NAME.read", GLOBS, SettingNames::areGlobs),
          new Setting("mkstorage.auth.tokens.NAME.write", GLOBS, SettingNames::areGlobs));

  private SettingNames() {}

  public static List<String> all() {
    return SETTINGS.stream().map(Setting::name).toList();
  }

  /**
   * Checks one name from any source.
   *
   * @param exact whether the source can spell the name exactly, which the environment cannot
   */
  static void check(String name, @Nullable String value, boolean exact) {
    if (!dotted(name).startsWith("mkstorage.")
        || (!exact && SERVICE_LINK.matcher(dotted(name)).matches())) {
      return;
    }
    Setting setting =
        SETTINGS.stream()
            .filter(
                each ->
                    each.matches(name)
                        && (!exact || each.name().contains("NAME") || each.name().equals(name)))
            .findFirst()
            .orElseThrow(
                () ->
                    new ConfigurationException(
                        "There is no setting "
                            + name
                            + ". The settings are "
                            + String.join(", ", all())
                            + "."));
    if (value != null && !value.isEmpty() && !isValid(setting, value)) {
      throw new ConfigurationException(
          setting.name() + " must be " + setting.expected() + ", not '" + value + "'.");
    }
  }

  private static boolean isValid(Setting setting, String value) {
    try {
      return setting.valid().test(value.strip());
    } catch (IllegalArgumentException | ArithmeticException e) {
      return false;
    }
  }

  private static Predicate<String> size(long min, long max) {
    return value -> {
      long bytes = new MemorySizeConverter().convert(value).asLongValue();
      return bytes >= min && bytes <= max;
    };
  }

  private static boolean areGlobs(String value) {
    return value.matches("[A-Za-z0-9._*?, -]*");
  }

  private static boolean isDuration(String value) {
    return DurationConverter.parseDuration(value).toNanos() >= 0;
  }

  private static String dotted(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", ".");
  }
}
