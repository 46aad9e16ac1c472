package io.multikey.app.config;

import io.quarkus.runtime.configuration.ConfigurationException;
import io.smallrye.config.EnvConfigSource;
import io.smallrye.config.ProfileConfigSourceInterceptor;
import io.smallrye.config.SmallRyeConfig;
import io.smallrye.config.common.utils.StringUtil;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.spi.ConfigSource;
import org.jspecify.annotations.Nullable;

/**
 * Makes tokens of the settings. Every name in every source that looks like a token's either ends in
 * a token or stops the start, since the service is open without one.
 *
 * <p>A {@code ConfigMapping} cannot promise that: it passes over what it cannot match, such as a
 * name of two words in the environment.
 */
public final class TokenSettings {
  /**
   * The secrets are the readings of one setting, or what the file held at the start. The lists hold
   * globs of section names.
   */
  public record Token(
      String name,
      List<String> secrets,
      @Nullable SecretFile file,
      List<String> read,
      List<String> write) {
    /** With what its file holds now. */
    public Token reread() {
      return file == null ? this : new Token(name, List.of(file.read().strip()), file, read, write);
    }

    @Override
    public String toString() {
      return name;
    }
  }

  /**
   * One spelling of a token's setting.
   *
   * @param exact whether its source can spell the token's name exactly; the environment cannot
   */
  private record Entry(String name, String token, String field, boolean indexed, boolean exact) {}

  static final String REQUIRED = "mkstorage.auth.required";

  private static final String PREFIX = "mkstorage.auth.tokens.";
  private static final String PROFILE = "^%[^.]*\\.";
  private static final Pattern SETTING =
      Pattern.compile(
          "(?i)mkstorage[._-]+auth[._-]+tokens[._\\[-]+(.+?)[\\]._-]+(secret[._-]+file|secret|read|write)"
              + "(\\[[0-9]+]\\.?)?");
  private static final Pattern MISSPELT =
      Pattern.compile(
          "((.*\\.)?auth|(mk|multikey).*)\\.tokens\\..+\\.(secret|secret\\.file|read|write)"
              + "|\\.?(mk|multikey).*auth\\.required");

  private final SmallRyeConfig config;
  private final SecretReadings readings;
  private final List<Entry> entries = new ArrayList<>();
  private final List<String> inOtherProfiles = new ArrayList<>();

  private TokenSettings(SmallRyeConfig config) {
    this.config = config;
    this.readings = new SecretReadings(config::getConfigValue);
  }

  public static List<Token> read(SmallRyeConfig config) {
    TokenSettings settings = new TokenSettings(config);
    for (ConfigSource source : config.getConfigSources()) {
      keys(source).stream()
          .filter(TokenSettings::mayMatter)
          .forEach(key -> settings.note(source, key));
    }
    List<Token> tokens = settings.names().stream().map(settings::token).toList();
    if (tokens.isEmpty()) {
      settings.checkThatItMayBeOpen();
    }
    return tokens;
  }

  /** Whether this name lies under {@code mkstorage.auth.tokens}, in any spelling or profile. */
  static boolean isInsideTokens(String name) {
    return SettingNames.dotted(name.replace("\"", "").replaceFirst(PROFILE, "")).startsWith(PREFIX);
  }

  /** A name for a message. After a slip in the punctuation, the secret is a part of the name. */
  static String shown(String name) {
    return name.replaceFirst("(?is)(tokens.+?[._-]secret(?:[._-]file$)?+).+", "$1...")
        .replaceFirst("(?s)[:=\\s].*", "...");
  }

  /**
   * Quarkus has about a thousand names of its own, and {@link #note} would take a tenth of a native
   * start for them.
   */
  private static boolean mayMatter(String key) {
    String name = key.replace("\"", "").toLowerCase(Locale.ROOT);
    return name.contains("tokens") || name.contains("auth") || name.contains("spring");
  }

  private static Set<String> keys(ConfigSource source) {
    // Its names have each variable a second time, in lower case and with dots.
    return source instanceof EnvConfigSource
        ? source.getProperties().keySet()
        : source.getPropertyNames();
  }

  private void note(ConfigSource source, String key) {
    boolean exact = !(source instanceof EnvConfigSource);
    String name =
        ProfileConfigSourceInterceptor.activeName(
            exact || key.contains(".") ? key : StringUtil.toLowerCaseAndDotted(key),
            config.getProfiles());
    String where = shown(key) + " in " + (exact ? source.getName() : "the environment or .env");
    if (isInsideTokens(name)) {
      Matcher parts = SETTING.matcher(name.replace("\"", ""));
      if (name.matches("\"?%.*")) {
        inOtherProfiles.add(where);
      } else if (parts.matches()) {
        entries.add(
            new Entry(
                name,
                parts.group(1),
                parts.group(2).replaceFirst("[._-]+", "-"),
                parts.group(3) != null,
                exact));
      } else {
        throw notASetting(where);
      }
    } else if (isMisspelt(name)) {
      throw notASetting(where);
    } else if (SettingNames.dotted(name).equals("spring.application.json")
        && String.valueOf(source.getValue(key)).matches("(?s).*mkstorage.*auth.*")) {
      throw new ConfigurationException(
          where + " is not read. Give mkstorage.auth as settings of their own.");
    }
  }

  private boolean isMisspelt(String name) {
    String dotted = SettingNames.dotted(name.replace("\"", "").replaceFirst(PROFILE, ""));
    if (dotted.equals(REQUIRED) || !MISSPELT.matcher(dotted).matches()) {
      return false;
    }
    // A variable that a setting refers to may have any name.
    for (ConfigSource source : config.getConfigSources()) {
      for (String key : keys(source)) {
        String value = String.valueOf(source.getValue(key));
        if (value.contains("${") && SettingNames.dotted(value).contains("." + dotted + ".")) {
          return false;
        }
      }
    }
    return true;
  }

  /** CI_BOT in the environment is ci-bot or ci_bot if a file has that, or else a token itself. */
  private Set<String> names() {
    Set<String> names = new TreeSet<>();
    Set<String> spelt = new HashSet<>();
    for (Entry entry : entries) {
      if (entry.exact()) {
        names.add(entry.token());
        spelt.add(SettingNames.dotted(entry.token()));
      }
    }
    for (Entry entry : entries) {
      if (spelt.add(SettingNames.dotted(entry.token()))) {
        names.add(SettingNames.dotted(entry.token()).replace('.', '-'));
      }
    }
    return names;
  }

  private Token token(String name) {
    SecretFile file = file(name);
    return new Token(
            name,
            file == null ? secrets(name) : List.of(),
            file,
            globs(name, "read"),
            globs(name, "write"))
        .reread();
  }

  private @Nullable SecretFile file(String token) {
    List<Entry> files = strongestFirst(token, "secret-file");
    List<Entry> secrets = strongestFirst(token, "secret");
    if (files.isEmpty()
        || (!secrets.isEmpty()
            && !SecretFile.outranks(
                readings.raw(files.get(0).name()), readings.raw(secrets.get(0).name())))) {
      return null;
    }
    String setting = PREFIX + token + ".secret-file";
    if (files.stream().anyMatch(Entry::indexed)) {
      throw new ConfigurationException(setting + " is a list. Give each file a token.");
    }
    return new SecretFile(setting, readings.expanded(files.get(0).name()).orElse(""));
  }

  private List<String> secrets(String token) {
    String setting = PREFIX + token + ".secret";
    List<Entry> given = strongestFirst(token, "secret");
    if (given.stream().anyMatch(Entry::indexed)) {
      throw new ConfigurationException(setting + " is a list. Give each secret a token.");
    }
    // A secret from a file often ends in a line feed, which no header can carry.
    List<String> secrets =
        given.stream()
            .limit(1)
            .flatMap(
                entry -> Stream.of(readings.expanded(entry.name()), readings.typed(entry.name())))
            .flatMap(Optional::stream)
            .map(String::strip)
            .filter(secret -> !secret.isEmpty())
            .distinct()
            .toList();
    if (secrets.isEmpty()) {
      throw new ConfigurationException(
          setting
              + " ("
              + StringUtil.replaceNonAlphanumericByUnderscores(setting).toUpperCase(Locale.ROOT)
              + ") is missing or empty, or refers to a variable that is. In YAML, put it in quotes"
              + " and repeat no key above it.");
    }
    if (secrets
        .get(0)
        .contains("\uFFFD")) { // What a decoder leaves for a byte that it cannot read.
      throw new ConfigurationException(
          setting + " has bytes that this locale cannot read. Use ASCII, or LANG=C.UTF-8.");
    }
    return secrets;
  }

  private List<String> globs(String token, String field) {
    List<Entry> given = strongestFirst(token, field);
    List<String> globs =
        given.stream()
            .filter(
                entry ->
                    entry.equals(given.get(0))
                        || (given.get(0).indexed() && ordinal(entry) == ordinal(given.get(0))))
            .flatMap(entry -> Stream.of(readings.expanded(entry.name()).orElse("").split(",")))
            .map(String::strip)
            .filter(glob -> !glob.isEmpty())
            .distinct()
            .toList();
    if (!globs.stream().allMatch(glob -> glob.matches("[A-Za-z0-9._*? -]*"))) {
      // Not the value, which may have swallowed the line with the secret.
      throw new ConfigurationException(
          PREFIX + token + "." + field + " must be section names with * and ?, between commas.");
    }
    return globs;
  }

  private List<Entry> strongestFirst(String token, String field) {
    return entries.stream()
        .filter(entry -> entry.field().equalsIgnoreCase(field))
        .filter(
            entry ->
                entry.exact()
                    ? entry.token().equals(token)
                    : SettingNames.dotted(entry.token()).equals(SettingNames.dotted(token)))
        .filter(entry -> readings.raw(entry.name()).getValue() != null)
        .sorted(
            Comparator.comparingInt(this::ordinal)
                .reversed()
                .thenComparing(Entry::indexed)
                .thenComparing(entry -> !entry.field().equals(field))
                .thenComparing(Entry::name))
        .toList();
  }

  private int ordinal(Entry entry) {
    return readings.raw(entry.name()).getSourceOrdinal();
  }

  private void checkThatItMayBeOpen() {
    String required = readings.expanded(REQUIRED).orElse("").strip();
    if (required.equalsIgnoreCase("false")) {
      return;
    }
    if (readings.raw(REQUIRED).getValue() != null) {
      throw new ConfigurationException(
          REQUIRED + " is set, but there is no token. Set " + PREFIX + "NAME.secret.");
    }
    if (!inOtherProfiles.isEmpty()) {
      throw new ConfigurationException(
          inOtherProfiles.get(0)
              + " is for another profile than "
              + String.join(", ", config.getProfiles())
              + ", which has no token. To run open to all, set "
              + REQUIRED
              + "=false.");
    }
  }

  private static ConfigurationException notASetting(String where) {
    return new ConfigurationException(
        "There is no setting "
            + where
            + ". The settings are "
            + REQUIRED
            + " and "
            + PREFIX
            + "NAME.secret, .secret-file, .read and .write.");
  }
}
