package io.multikey.transfer.spring;

import static java.util.Objects.requireNonNullElse;

import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.model.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The folders in which Spring's server would look: the repository's root, and then those of its
 * {@code search-paths}.
 */
final class SearchPaths {
  private static final String APPLICATION = "{application}";

  /**
   * One of them.
   *
   * @param rank a higher one wins
   * @param application the only one that looks there, or null if all do
   */
  record Folder(int rank, @Nullable String application) {}

  private final String root;
  private final List<Pattern> patterns = new ArrayList<>(List.of(Pattern.compile("")));

  /**
   * @param files all in the archive, to tell which folder it wraps them in
   * @param given between commas, or null
   */
  SearchPaths(List<String> files, @Nullable String given) {
    for (String path : requireNonNullElse(given, "").split(",", -1)) {
      if (!path.isBlank()) {
        patterns.add(pattern(path.strip().replaceAll("^(\\.?/)+|/+$", "")));
      }
    }
    Limits.check("'searchPaths'", patterns.size() - 1, "entries", Limits.TAGS);
    String shared =
        sharedFolder(
            given == null ? files.stream().filter(ConfigFile::hasExtension).toList() : files);
    // A search path may begin with the folder that all share.
    root = given == null ? shared : shared.substring(0, shared.indexOf('/') + 1);
  }

  /** Null if no application looks where the file is. */
  @Nullable Folder of(String file) {
    String folder = file.substring(0, file.lastIndexOf('/') + 1);
    for (int rank = patterns.size() - 1; rank >= 0; rank--) {
      for (String path : List.of(folder.substring(root.length()), folder)) {
        Matcher matcher = patterns.get(rank).matcher(path);
        if (matcher.matches()) {
          return new Folder(rank, matcher.groupCount() == 0 ? null : matcher.group(1));
        }
      }
    }
    return null;
  }

  private static Pattern pattern(String path) {
    if (!path.replaceFirst(Pattern.quote(APPLICATION), "*").matches("[^{}*]*+([*][^{}*]*+){0,3}")) {
      throw Refusal.badRequest(
          "A search path may have up to three of * and one "
              + APPLICATION
              + ", and no other placeholder; not "
              + Text.quote(path));
    }
    return Pattern.compile(
        Pattern.quote(path + "/")
            .replace("*", "\\E[^/]*\\Q")
            .replace(APPLICATION, "\\E([^/]+)\\Q"));
  }

  private static String sharedFolder(List<String> files) {
    String shared = files.isEmpty() ? "" : files.get(0);
    for (String file : files) {
      int mismatch = Arrays.mismatch(shared.toCharArray(), file.toCharArray());
      shared = mismatch < 0 ? shared : shared.substring(0, mismatch);
    }
    return shared.substring(0, shared.lastIndexOf('/') + 1);
  }
}
