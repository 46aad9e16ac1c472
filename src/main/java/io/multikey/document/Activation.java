package io.multikey.document;

import io.multikey.model.Limits;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Whether one of the several documents of a Spring file applies. Merging them all would give every
 * context the settings of production.
 */
final class Activation {
  static final String OLD_KEY = "spring.profiles";

  /** Spring takes any case, and any way to join the words. */
  private static final Pattern KEY =
      Pattern.compile("(?i)spring\\.(profiles|config\\.activate\\.on[-_]?profile)");

  private static final Pattern TOKEN = Pattern.compile("[()!&|,]|[^\\s()!&|,]+");

  private final Deque<String> tokens;
  private final Set<String> profiles;

  private Activation(String expression, Set<String> profiles) {
    this.tokens =
        TOKEN
            .matcher(expression)
            .results()
            .map(MatchResult::group)
            .limit(Limits.TAGS)
            .collect(Collectors.toCollection(ArrayDeque::new));
    this.profiles = profiles.isEmpty() ? Set.of("default") : profiles;
  }

  static boolean holds(List<Setting> document, Set<String> profiles) {
    return expressions(document).stream()
        .allMatch(expression -> new Activation(expression, profiles).any());
  }

  /** All must hold. There are none if the document always applies. */
  static List<String> expressions(List<Setting> document) {
    return document.stream()
        .filter(Activation::isCondition)
        .map(Setting::value)
        .map(
            value ->
                (value.isArray() ? value.valueStream() : Stream.of(value))
                    .map(Trees::text)
                    .collect(Collectors.joining(",")))
        .filter(expression -> !expression.isBlank())
        .toList();
  }

  static boolean isCondition(Setting setting) {
    return setting.path().get(0).equalsIgnoreCase("spring")
        && KEY.matcher(String.join(".", setting.path())).matches()
        && !setting.value().isObject();
  }

  private boolean any() {
    boolean holds = all();
    while (take(",") || take("|")) {
      holds |= all();
    }
    return holds;
  }

  private boolean all() {
    boolean holds = one();
    while (take("&")) {
      holds &= one();
    }
    return holds;
  }

  private boolean one() {
    if (take("!")) {
      return !one();
    }
    if (!take("(")) {
      return !tokens.isEmpty() && profiles.contains(tokens.remove());
    }
    boolean holds = any();
    return take(")") && holds;
  }

  private boolean take(String token) {
    return token.equals(tokens.peek()) && tokens.remove(token);
  }
}
