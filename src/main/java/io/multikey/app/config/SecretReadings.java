package io.multikey.app.config;

import io.smallrye.config.ConfigValue;
import io.smallrye.config.Expressions;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a setting that may hold a secret, in both ways that its author may have meant.
 *
 * <p>Quarkus takes every value for an expression, in which {@code $$} is one dollar sign and {@code
 * ${b}} another setting. A generated password knows nothing of that.
 */
final class SecretReadings {
  private static final int DEEPEST_REFERENCE = 8;
  private static final String OPENING = "(?<![$\\\\])\\$\\{";
  private static final Pattern REFERENCE =
      Pattern.compile(OPENING + "([^${}:]+)(?::(?!:)([^{}]*))?}");

  /** Too like a variable to be chance: a whole value, or a name in capitals or of several words. */
  private static final Pattern DELIBERATE =
      Pattern.compile("^\\$\\{.*}\\s*$|" + OPENING + "([A-Z]{3}|[A-Za-z0-9]+[._-][A-Za-z0-9])");

  private final Function<String, ConfigValue> settings;

  SecretReadings(Function<String, ConfigValue> settings) {
    this.settings = settings;
  }

  /** The text as its source has it, with a null value if no source does. */
  ConfigValue raw(String name) {
    return Expressions.withoutExpansion(() -> settings.apply(name));
  }

  /** As Quarkus reads it, or empty if it cannot. */
  Optional<String> expanded(String name) {
    try {
      return Optional.of(settings.apply(name))
          .filter(value -> !value.hasProblems())
          .map(ConfigValue::getValue);
    } catch (IllegalArgumentException | NoSuchElementException e) {
      // Its message would quote a part of the value.
      return Optional.empty();
    }
  }

  /**
   * With each reference to a setting replaced by that setting as typed, and nothing else changed.
   * It is empty if a deliberate reference leads nowhere: whoever can read {@code ${CI_SECRET}} in a
   * manifest must not be able to sign in with that text.
   */
  Optional<String> typed(String name) {
    return typed(name, DEEPEST_REFERENCE);
  }

  private Optional<String> typed(String name, int depth) {
    ConfigValue raw = raw(name);
    if (raw.getValue() == null || depth == 0) {
      return Optional.empty();
    }
    String text = SettingFiles.withBackslashes(raw);
    if (DELIBERATE.matcher(REFERENCE.matcher(text).replaceAll(" ")).find()) {
      return Optional.empty();
    }
    StringBuilder result = new StringBuilder();
    Matcher reference = REFERENCE.matcher(text);
    while (reference.find()) {
      Optional<String> replacement;
      if (raw(reference.group(1)).getValue() != null) {
        replacement = typed(reference.group(1), depth - 1);
      } else if (reference.group().equals(text.strip())
          || DELIBERATE.matcher(" " + reference.group()).find()) {
        replacement = Optional.ofNullable(reference.group(2));
      } else {
        replacement = Optional.of(reference.group());
      }
      if (replacement.isEmpty()) {
        return replacement;
      }
      reference.appendReplacement(result, Matcher.quoteReplacement(replacement.get()));
    }
    return Optional.of(reference.appendTail(result).toString());
  }
}
