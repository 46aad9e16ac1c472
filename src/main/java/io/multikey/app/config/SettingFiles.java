package io.multikey.app.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.quarkus.runtime.configuration.ConfigurationException;
import io.quarkus.runtime.configuration.QuarkusConfigBuilderCustomizer;
import io.smallrye.config.ConfigValue;
import io.smallrye.config.DotEnvConfigSourceProvider;
import io.smallrye.config.EnvConfigSource;
import io.smallrye.config.PropertiesConfigSource;
import io.smallrye.config.SmallRyeConfig;
import io.smallrye.config.SmallRyeConfigBuilder;
import io.smallrye.config.common.utils.ConfigSourceUtil;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.spi.ConfigSource;

/**
 * Reads every file that an operator may expect to be read, or says why it cannot.
 *
 * <p>Quarkus reads some of them too. But it passes over one that is missing, quotes a broken line
 * in its message, and hides those in {@code quarkus.config.locations} from {@link DerivedSettings}.
 */
final class SettingFiles {
  private static final List<String> EXTENSIONS = List.of(".yml", ".yaml", ".properties");
  private static final String QUARKUS_LOCATIONS = "quarkus.config.locations";
  private static final List<String> SPRING_LOCATIONS =
      List.of(
          "spring.config.import",
          "spring.config.additional-location",
          "spring.config.additionallocation", // Spring's spelling for the environment
          "spring.config.location");

  /** Below {@code .env}, which has 295, and above the files that nobody named. */
  private static final int NAMED_FOR_SPRING = 280;

  private static final Pattern DOT_ENV = Pattern.compile("EnvConfigSource\\[source=(file:.*)]");
  private static final Pattern EXPORTED =
      Pattern.compile("(?im)^\\s*export\\s+(mkstorage.auth[\\w.-]*)");

  private final Path directory;
  private final List<ConfigSource> given;
  private final List<ConfigSource> sources = new ArrayList<>();
  private final Map<Path, Integer> ordinals = new LinkedHashMap<>();
  private final Set<String> followed = new HashSet<>();
  private final Set<Path> read = new HashSet<>();

  private SettingFiles(Path directory, List<ConfigSource> given) {
    this.directory = directory;
    this.given = given;
  }

  /** The files of this working directory, and those that they or the given sources name. */
  static List<ConfigSource> read(Path directory, List<ConfigSource> given) {
    SettingFiles files = new SettingFiles(directory, given);
    files.addDotEnv();
    files.addUsual("application");
    int known;
    do {
      known = files.sources.size();
      files.addNamed();
    } while (files.sources.size() > known);
    files.noteOtherProfiles();
    return files.sources;
  }

  /** The value as it stands in {@code .env}, which is read as if backslashes were escapes. */
  static String withBackslashes(ConfigValue value) {
    Matcher dotEnv = DOT_ENV.matcher(String.valueOf(value.getSourceName()));
    if (!dotEnv.matches()) {
      return value.getValue();
    }
    try {
      Properties lines = new Properties();
      String text = text(Path.of(URI.create(dotEnv.group(1))));
      lines.load(new StringReader(text.replaceAll("\\\\(?=.)", "$0$0")));
      return Objects.requireNonNullElse(
          new EnvConfigSource(ConfigSourceUtil.propertiesToMap(lines), 0)
              .getValue(value.getNameProfiled()),
          value.getValue());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void addDotEnv() {
    Path file = directory.resolve(".env");
    if (!Files.exists(file, NOFOLLOW_LINKS) || Files.isDirectory(file)) {
      return;
    }
    try {
      Matcher exported = EXPORTED.matcher(text(file));
      if (exported.find()) {
        throw new ConfigurationException(
            "Write " + TokenSettings.shown(exported.group(1)) + " in " + file + " without export.");
      }
      sources.addAll(
          DotEnvConfigSourceProvider.dotEnvSources(
              file.toUri().toString(), SettingFiles.class.getClassLoader()));
    } catch (IOException | IllegalArgumentException e) {
      throw unreadable(file, e);
    }
  }

  /** The ordinals in {@code config} are Quarkus's own. The packaged defaults have 250. */
  private void addUsual(String name) {
    addIfPresent(directory.resolve(name + ".yml"), 270);
    addIfPresent(directory.resolve("config/" + name + ".yaml"), 265);
    addIfPresent(directory.resolve("config/" + name + ".yml"), 265);
    addIfPresent(directory.resolve("config/" + name + ".properties"), 260);
    addIfPresent(directory.resolve(name + ".yaml"), 257);
    addIfPresent(directory.resolve(name + ".properties"), 254);
    // Spring looks here too. Kubernetes keeps a volume's own copies in folders that begin with
    // dots.
    for (Path folder : children(directory.resolve("config"))) {
      if (Files.isDirectory(folder)
          && !folder.getFileName().toString().startsWith(".")
          && !hasKnownExtension(folder)) {
        EXTENSIONS.forEach(ending -> addIfPresent(folder.resolve(name + ending), 266));
      }
    }
  }

  /**
   * Shows the tokens in files of inactive profiles as what they are, so that they are not missed.
   */
  private void noteOtherProfiles() {
    for (Path file : ordinals.keySet()) {
      String name = String.valueOf(file.getFileName());
      String stem = name.replaceFirst("\\.[a-z]+$", "");
      for (Path sibling : children(file.resolveSibling("."))) {
        Matcher profile =
            Pattern.compile(
                    Pattern.quote(stem)
                        + "-([\\w-]+)"
                        + Pattern.quote(name.substring(stem.length())))
                .matcher(sibling.getFileName().toString());
        if (hasKnownExtension(file)
            && profile.matches()
            && !read.contains(sibling.normalize())
            && mentionsTokens(sibling)) {
          Map<String, String> tokens = new HashMap<>();
          source(sibling, 0)
              .getProperties()
              .forEach(
                  (key, value) -> {
                    if (key.toLowerCase(Locale.ROOT).contains("tokens")) {
                      tokens.put("%" + profile.group(1) + "." + key, value);
                    }
                  });
          sources.add(new PropertiesConfigSource(tokens, sibling.normalize().toString(), 0));
        }
      }
    }
  }

  private static boolean mentionsTokens(Path file) {
    try {
      return Files.isRegularFile(file)
          && new String(Files.readAllBytes(file), UTF_8)
              .replace("\0", "")
              .matches("(?is).*mkstorage.*tokens.*");
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  /** None if it is no folder, or one that may not be listed. */
  private static List<Path> children(Path folder) {
    String[] names = folder.toFile().list();
    return names == null ? List.of() : Stream.of(names).sorted().map(folder::resolve).toList();
  }

  private void addNamed() {
    SmallRyeConfig config =
        new SmallRyeConfigBuilder()
            .withCustomizers(new QuarkusConfigBuilderCustomizer())
            .addDefaultInterceptors()
            .withSources(given)
            .withSources(sources)
            .build();
    List<String> names = new ArrayList<>(list(config, "spring.config.name"));
    names.forEach(this::addUsual);
    names.add("application");
    // Just below the source that names them, which wins a tie in Quarkus too.
    int ordinal = config.getConfigValue(QUARKUS_LOCATIONS).getSourceOrdinal() - 1;
    list(config, QUARKUS_LOCATIONS).forEach(location -> addForQuarkus(location, ordinal));
    for (String setting : SPRING_LOCATIONS) {
      List<String> locations = new ArrayList<>(list(config, setting));
      Collections.reverse(locations);
      locations.forEach(location -> addForSpring(setting, location, names));
    }
    List<String> profiles = new ArrayList<>(list(config, "spring.profiles.active"));
    Collections.reverse(profiles);
    profiles.addAll(config.getProfiles());
    for (Path file : List.copyOf(ordinals.keySet())) {
      String stem = file.getFileName().toString().replaceFirst("\\.[a-z]+$", "");
      for (String profile : profiles) {
        Path sibling =
            file.resolveSibling(
                stem + "-" + profile + file.getFileName().toString().substring(stem.length()));
        if (Files.isRegularFile(sibling)) {
          add(sibling, ordinals.getOrDefault(file, 0) + 1);
        }
      }
    }
  }

  private void addForQuarkus(String location, int ordinal) {
    // Quarkus fetches these itself, and stops if it cannot.
    if (location.matches("(https?|jar):.*\\.(ya?ml|properties)")) {
      return;
    }
    Path path = path(QUARKUS_LOCATIONS, location);
    if (Files.exists(path)) {
      addIfPresent(path, ordinal);
    } else if (SettingFiles.class.getClassLoader().getResource(location) == null) {
      throw missing(QUARKUS_LOCATIONS, path);
    }
  }

  private void addForSpring(String setting, String location, List<String> names) {
    String place = location.replaceFirst("^optional:", "");
    boolean optional = !place.equals(location);
    if (place.matches("classpath:/?(config/)?(application\\.\\w+)?")) {
      return;
    }
    // Not even if it is optional: what it names may well be there.
    if (place.matches("(?!file:)[a-z]{2,}:.*|.*[*\\[].*")) {
      throw new ConfigurationException(
          setting
              + " may name only plain files and folders, without a wildcard, a hint in brackets or"
              + " a prefix but file:.");
    }
    Path path = path(setting, place);
    List<Path> files =
        Files.isDirectory(path)
            ? names.stream()
                .flatMap(name -> EXTENSIONS.stream().map(ending -> path.resolve(name + ending)))
                .toList()
            : List.of(path);
    if (!optional && files.stream().noneMatch(Files::exists)) {
      throw missing(setting, files.get(0));
    }
    files.forEach(file -> addIfPresent(file, NAMED_FOR_SPRING));
  }

  private void addIfPresent(Path path, int ordinal) {
    ordinals.putIfAbsent(path, ordinal);
    if (Files.isDirectory(path)) {
      try (Stream<Path> children = Files.list(path)) {
        List<Path> files = children.filter(SettingFiles::hasKnownExtension).sorted().toList();
        // Docker mounts an empty folder in place of a file that is missing.
        if (files.isEmpty()) {
          throw new ConfigurationException(path + " is a folder with no file of settings in it.");
        }
        files.forEach(file -> add(file, ordinal));
      } catch (IOException e) {
        throw unreadable(path, e);
      }
    } else if (Files.exists(path, NOFOLLOW_LINKS)) {
      add(path, ordinal);
    }
  }

  private void add(Path file, int ordinal) {
    if (!followed.add(ordinal + " " + file)) {
      return;
    }
    read.add(file.normalize());
    sources.add(source(file, ordinal));
  }

  private static ConfigSource source(Path file, int ordinal) {
    if (!hasKnownExtension(file)) {
      throw new ConfigurationException(
          file + " cannot be read: its name must end in " + String.join(", ", EXTENSIONS) + ".");
    }
    try {
      return file.toString().endsWith(".properties")
          ? properties(file, ordinal)
          : YamlFile.read(file, ordinal);
    } catch (ConfigurationException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw unreadable(file, e);
    }
  }

  private static ConfigSource properties(Path file, int ordinal) throws IOException {
    text(file);
    ConfigSource source = new PropertiesConfigSource(file.toUri().toURL(), ordinal);
    if (source.getPropertyNames().containsAll(List.of("mkstorage", "tokens"))) {
      throw new ConfigurationException(
          file + " has mkstorage.auth.tokens in YAML. Its name must then end in .yml.");
    }
    return source;
  }

  private Path path(String setting, String location) {
    try {
      return directory.resolve(
          setting.equals(QUARKUS_LOCATIONS) && location.matches("(file:)?[^:]*%.*")
              ? URI.create(location).getPath()
              : location.replaceFirst("^file:(//(?=/))?", ""));
    } catch (IllegalArgumentException e) {
      throw new ConfigurationException(setting + " must name files or folders.");
    }
  }

  private static List<String> list(SmallRyeConfig config, String setting) {
    if (config.getConfigValue(setting).hasProblems()) {
      throw new ConfigurationException(setting + " refers to a variable that is not set.");
    }
    return config.getOptionalValues(setting, String.class).orElse(List.of()).stream()
        .map(String::strip)
        .toList();
  }

  private static boolean hasKnownExtension(Path file) {
    return EXTENSIONS.stream().anyMatch(file.toString()::endsWith);
  }

  /** Refuses UTF-16, in which every name would read as another and so be passed over. */
  private static String text(Path file) throws IOException {
    String text = new String(Files.readAllBytes(file), UTF_8);
    if (text.indexOf(0) >= 0) {
      throw new ConfigurationException(file + " seems to be in UTF-16. Save it as UTF-8.");
    }
    return text;
  }

  private static ConfigurationException missing(String setting, Path path) {
    return new ConfigurationException(setting + " names " + path + ", which does not exist.");
  }

  /** Without the cause's message, which may quote the file. */
  private static ConfigurationException unreadable(Path file, Exception cause) {
    return new ConfigurationException(
        file + " cannot be read (" + cause.getClass().getSimpleName() + ").");
  }
}
