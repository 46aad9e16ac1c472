package io.multikey.app.config;

import io.multikey.model.Edits;
import io.quarkus.runtime.configuration.ConfigurationException;
import io.quarkus.runtime.configuration.DurationConverter;
import io.quarkus.runtime.configuration.MemorySizeConverter;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Checks what is set under {@code mkstorage}. A wrong value stops start-up, and a misspelt name
 * gets a warning.
 */
public final class SettingNames {
  /** Its JSON must still fit an array. */
  public static final long MAX_IN_MEMORY_VALUE = 512 << 20;

  public static final String PATH_PREFIX = "mkstorage.http.path-prefix";

  private static final Logger LOG = Logger.getLogger(SettingNames.class);

  /** A prefix that began like a route could not be told from it. */
  private static final Pattern PREFIX =
      Pattern.compile("(?!/(v1|v2|spring|ui|q|actuator)(/|$))(/[\\w~-][\\w.~-]*+)*+");

  private static final long MAX_VALUE_SIZE = 64L << 30;
  private static final long MIN_BUDGET = 24 << 20;
  private static final int SLIPS = 2;
  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]+");

  /** What Kubernetes puts into the environment for a Service whose name begins with mkstorage. */
  private static final Pattern SERVICE_LINK =
      Pattern.compile("mkstorage\\.(.+\\.)?(service\\.(host|port.*)|port(\\.[0-9]+\\..+)?)");

  private record Setting(String name, String expected, Predicate<String> valid) {}

  private static final List<Setting> SETTINGS =
      List.of(
          new Setting(
              "mkstorage.storage.engine",
              "one of " + String.join(", ", Engine.NAMES),
              Engine.NAMES::contains),
          new Setting("mkstorage.storage.url", "a URL", any -> true),
          new Setting("mkstorage.storage.username", "text", any -> true),
          new Setting("mkstorage.storage.password", "text", any -> true),
          new Setting("mkstorage.storage.password-file", "a path", any -> true),
          new Setting(
              PATH_PREFIX,
              "a path such as /multikey, which does not begin like one of the service's own",
              value -> PREFIX.matcher(pathPrefix(value)).matches()),
          new Setting("mkstorage.cache.size", "a size such as 512M, or 0", size(0, Long.MAX_VALUE)),
          new Setting(
              "mkstorage.limits.value-size", "a size from 1 to 64G", size(1, MAX_VALUE_SIZE)),
          new Setting(
              "mkstorage.limits.in-memory-value-size",
              "a size from 1 to 512M",
              size(1, MAX_IN_MEMORY_VALUE)),
          new Setting(
              "mkstorage.memory.budget", "a size of 24M or more", size(MIN_BUDGET, Long.MAX_VALUE)),
          new Setting(
              "mkstorage.transfer.timeout",
              "a duration from 1s to 1d",
              value -> {
                long seconds = DurationConverter.parseDuration(value).toSeconds();
                return seconds >= 1 && seconds <= Duration.ofDays(1).toSeconds();
              }),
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
          new Setting(
              "mkstorage.history.keep", "a duration such as 7d, or 0", SettingNames::isDuration),
          new Setting("mkstorage.history.max-bytes", "a size such as 1G", size(0, Long.MAX_VALUE)),
          new Setting(
              TokenSettings.REQUIRED, "true or false", value -> value.matches("(?i)true|false")));

  private SettingNames() {}

  public static List<String> all() {
    return Stream.concat(
            SETTINGS.stream().map(Setting::name),
            Stream.of("secret", "secret-file", "read", "write")
                .map("mkstorage.auth.tokens.NAME."::concat))
        .toList();
  }

  /**
   * Checks one name from any source, unless it is for {@link TokenSettings} to check.
   *
   * @param exact whether the source can spell the name exactly, which the environment cannot
   */
  static void check(String name, @Nullable String value, boolean exact) {
    if (!dotted(name).startsWith("mkstorage.")
        || TokenSettings.isInsideTokens(name)
        || (!exact && SERVICE_LINK.matcher(dotted(name)).matches())) {
      return;
    }
    Setting setting =
        SETTINGS.stream()
            .filter(
                each ->
                    exact
                        ? each.name().equals(name.replace("\"", ""))
                        : dotted(each.name()).equals(dotted(name)))
            .findFirst()
            .orElse(null);
    if (setting == null) {
      complain(name, exact);
    } else if (value != null && !value.isEmpty() && !isValid(setting, value)) {
      throw new ConfigurationException(
          setting.name() + " must be " + setting.expected() + ", not '" + value + "'.");
    }
  }

  /** With a slash before it and none after it, or empty. */
  public static String pathPrefix(String setting) {
    return ("/" + setting.strip()).replaceAll("^/+", "/").replaceFirst("/+$", "");
  }

  private static void complain(String name, boolean exact) {
    String nearest =
        all().stream()
            .min(Comparator.comparingInt(each -> distance(dotted(each), dotted(name))))
            .orElseThrow();
    String shown = TokenSettings.shown(name).replaceFirst("(?is)(\\.password).{6,}", "$1...");
    if (nearest.startsWith("mkstorage.auth.") || dotted(name).startsWith("mkstorage.auth")) {
      // Going on could leave the service open.
      throw new ConfigurationException(
          "There is no setting " + shown + ". Did you mean " + nearest + "?");
    }
    // The environment has each name a second time, in lower case and with dots.
    if (exact || name.contains(".")) {
      LOG.warnf("There is no setting %s, so it is ignored. Did you mean %s?", shown, nearest);
    }
  }

  /** A slip or two, or else the number of words that only one of them has. */
  private static int distance(String known, String given) {
    int edits = Edits.between(known, given, SLIPS);
    List<String> knownWords = List.of(known.split("\\."));
    List<String> givenWords = List.of(given.split("\\."));
    long shared = knownWords.stream().filter(givenWords::contains).count();
    return edits <= SLIPS
        ? edits
        : SLIPS + 1 + knownWords.size() + givenWords.size() - 2 * (int) shared;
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

  private static boolean isDuration(String value) {
    return DurationConverter.parseDuration(value).toNanos() >= 0;
  }

  static String dotted(String name) {
    return PUNCTUATION.matcher(name.toLowerCase(Locale.ROOT)).replaceAll(".");
  }
}
