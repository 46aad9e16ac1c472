package io.multikey.transfer.spring;

import static java.util.Objects.requireNonNull;

import io.multikey.catalog.layers.Spring;
import io.multikey.document.Passage;
import io.multikey.document.Syntax;
import io.multikey.model.Key;
import io.multikey.model.TagList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A file of settings in a repository. */
record ConfigFile(String path, SearchPaths.Folder folder, List<Passage> passages) {
  /** Of files with one name, a later one here wins. */
  private static final List<String> EXTENSIONS = List.of("yaml", "yml", "properties");

  static final Comparator<ConfigFile> WEAKEST_FIRST =
      Comparator.<ConfigFile>comparingInt(file -> file.folder.rank())
          .thenComparingInt(file -> EXTENSIONS.indexOf(extension(file.path)))
          .thenComparing(ConfigFile::path);

  private static final String SHARED = "application";

  /** Whom a file's name addresses. Null stands for all. */
  record Reading(@Nullable String application, @Nullable String profile) {
    Reading withProfile(String other) {
      return new Reading(application, other);
    }

    Reading shared() {
      return new Reading(null, profile);
    }

    TagList tags() {
      return Spring.tags(
          Stream.ofNullable(application).toList(), Stream.ofNullable(profile).toList());
    }
  }

  static boolean hasExtension(String path) {
    return EXTENSIONS.contains(extension(path));
  }

  static Syntax syntaxOf(String path) {
    return extension(path).equals("properties") ? Syntax.PROPERTIES : Syntax.YAML;
  }

  /**
   * Any hyphen may be where the profile begins, or none. Spring's server learns which only from a
   * request.
   */
  static List<Reading> readings(String path, SearchPaths.Folder folder) {
    String name = path.substring(path.lastIndexOf('/') + 1, path.lastIndexOf('.'));
    List<Reading> readings = new ArrayList<>();
    for (int end = 1; end <= name.length(); end++) {
      if (end == name.length() || (name.charAt(end) == '-' && end + 1 < name.length())) {
        String application = name.substring(0, end);
        String profile = end == name.length() ? null : name.substring(end + 1);
        if (application.equals(SHARED)) {
          readings.add(new Reading(folder.application(), profile));
        } else if (folder.application() == null || folder.application().equals(application)) {
          readings.add(new Reading(application, profile));
        }
      }
    }
    return readings;
  }

  /** Such as {@code orders:prod}, which tells {@code a-b:c} from {@code a:b-c}. */
  static Key keyOf(TagList tags) {
    Map<Boolean, List<String>> names =
        tags.names().stream()
            .collect(
                Collectors.partitioningBy(
                    tag -> tag.startsWith(Spring.PROFILE),
                    Collectors.mapping(
                        tag ->
                            tag.substring(tag.indexOf('=') + 1)
                                .replace("%", "%25")
                                .replace(":", "%3A"),
                        Collectors.toList())));
    List<String> application = requireNonNull(names.get(false));
    return new Key(
        Stream.concat(
                Stream.of(application.isEmpty() ? SHARED : application.get(0)),
                requireNonNull(names.get(true)).stream())
            .collect(Collectors.joining(":")));
  }

  private static String extension(String path) {
    return path.substring(path.lastIndexOf('.') + 1);
  }
}
