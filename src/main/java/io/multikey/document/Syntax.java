package io.multikey.document;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The four ways to write a document. */
public enum Syntax {
  JSON("application/json"),
  YAML("application/yaml; charset=utf-8"),
  PROPERTIES("text/plain; charset=utf-8"),
  ENV("text/plain; charset=utf-8");

  private static final Pattern ASSIGNMENT =
      Pattern.compile("(export[ \\t]++)?((?:[^\\s=:\\\\]|\\\\.)++)[ \\t]*+=[ \\t]*+(.?)");
  private static final Pattern SHELL_NAME = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");

  private static final Pattern START =
      Pattern.compile("\\s*+(\\{|---|(export )?[\\w.\\[\\]-]++\\s*+(=|:(\\s|$)))");

  private final String contentType;

  Syntax(String contentType) {
    this.contentType = contentType;
  }

  public String contentType() {
    return contentType;
  }

  /** The one that a media type names, if any. */
  static @Nullable Syntax named(String essence) {
    return switch (essence.replaceFirst(".*[-+/.]", "")) {
      case "json", "jsonc" -> JSON;
      case "yaml", "yml" -> YAML;
      case "properties" -> PROPERTIES;
      case "env", "dotenv" -> ENV;
      default -> null;
    };
  }

  /** A key of one word tells settings from prose. */
  static boolean startsLikeOne(String text) {
    return text.replace("\uFEFF", "")
        .lines()
        .filter(Syntax::saysSomething)
        .limit(1)
        .anyMatch(line -> START.matcher(line).lookingAt());
  }

  /** Those that the text may be in, the likeliest first. */
  static List<Syntax> guess(String text) {
    List<String> lines = text.lines().filter(Syntax::saysSomething).toList();
    String first = lines.isEmpty() ? "" : lines.get(0).strip();
    if (first.startsWith("{") || first.startsWith("[") || first.startsWith("/*")) {
      return List.of(JSON);
    }
    // An indented line may be part of a block of YAML.
    List<Matcher> assignments =
        Stream.concat(Stream.of(first), lines.stream())
            .map(ASSIGNMENT::matcher)
            .filter(Matcher::lookingAt)
            .toList();
    if (lines.isEmpty() || first.startsWith("---") || assignments.isEmpty()) {
      return List.of(lines.isEmpty() ? PROPERTIES : YAML);
    }
    if (assignments.stream().anyMatch(each -> each.group(1) != null)) {
      return List.of(ENV);
    }
    boolean likeEnv =
        SHELL_NAME.matcher(assignments.get(0).group(2)).matches()
            && (assignments.stream().allMatch(each -> each.group(2).matches("[A-Z0-9_]+"))
                || assignments.stream().anyMatch(each -> each.group(3).matches("['\"]")));
    return likeEnv ? List.of(ENV, PROPERTIES) : List.of(PROPERTIES);
  }

  private static boolean saysSomething(String line) {
    return !line.isBlank() && !line.strip().matches("(?s)(#|!|//).*");
  }
}
