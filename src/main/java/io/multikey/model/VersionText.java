package io.multikey.model;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Turns a version into text that sorts as the version does, which makes the order total by
 * construction.
 *
 * <p>After a hyphen, SemVer's rules hold, but digits that end a word are a number of their own.
 * Without one, only the words of Maven and Python fit, in any case.
 */
final class VersionText {
  private static final String NUMBERS =
      "[0-9]{4}-[0-9]{2}-[0-9]{2}(?![0-9])|[0-9]++(?:[.][0-9]++)*+";
  private static final String IDENTIFIERS = "[0-9A-Za-z-]++(?:[.][0-9A-Za-z-]++)*+";
  private static final Pattern FORM =
      Pattern.compile(
          "[vV]?("
              + NUMBERS
              + ")(?:-("
              + IDENTIFIERS
              + ")|([._]?[A-Za-z][0-9A-Za-z._-]*+))?(?:[+][0-9A-Za-z._-]++)?");
  private static final Pattern QUALIFIER =
      Pattern.compile("\\G[._-]?([a-z]++)(?:[._-]?([0-9]++))?");

  /**
   * In rising order, what a version is to the release of its numbers; and what may follow a word.
   */
  private static final char DEVELOPMENT = '0';

  private static final char PRERELEASE = '1';
  private static final char NOTHING = '2';
  private static final char LATER = '3';
  private static final char NUMBER = '4';
  private static final char WORD = '5';

  /** Below every character of a word. */
  private static final char END = '\u0001';

  private VersionText() {}

  static boolean hasThreeParts(String text) {
    Matcher version = FORM.matcher(text);
    return version.matches()
        && version.group(1).chars().filter(c -> c == '.').count() >= 2
        && position(text) != null;
  }

  static @Nullable Position position(String text) {
    Matcher version = FORM.matcher(text);
    if (!version.matches()) {
      return null;
    }
    List<String> numbers = new ArrayList<>(List.of(version.group(1).split("[.-]", -1)));
    while (!numbers.isEmpty() && number(numbers.get(numbers.size() - 1)).equals(number("0"))) {
      numbers.remove(numbers.size() - 1);
    }
    String rest =
        version.group(2) != null
            ? PRERELEASE + identifiers(version.group(2))
            : qualifiers(requireNonNullElse(version.group(3), ""));
    if (rest == null) {
      return null;
    }
    String key =
        numbers.stream().map(VersionText::number).collect(Collectors.joining())
            + END
            + rest
            + NOTHING;
    return new Position(BigDecimal.ZERO, key, !rest.isEmpty() && rest.charAt(0) < NOTHING);
  }

  private static String identifiers(String text) {
    StringBuilder key = new StringBuilder();
    for (String identifier : text.split("[.]", -1)) {
      int digits = identifier.length();
      while (digits > 0 && Character.isDigit(identifier.charAt(digits - 1))) {
        digits--;
      }
      key.append(digits == 0 ? "" : word(identifier.substring(0, digits)));
      key.append(digits == identifier.length() ? "" : number(identifier.substring(digits)));
    }
    return key.toString();
  }

  private static @Nullable String qualifiers(String text) {
    StringBuilder key = new StringBuilder();
    Matcher each = QUALIFIER.matcher(text.toLowerCase(Locale.ROOT));
    int end = 0;
    for (; each.find(); end = each.end()) {
      String meaning = meaning(each.group(1), each.group(2) != null);
      if (meaning == null) {
        return null;
      }
      key.append(
          key.isEmpty() && meaning.startsWith(String.valueOf(WORD))
              ? PRERELEASE + meaning
              : meaning);
      key.append(each.group(2) == null ? "" : number(each.group(2)));
    }
    return end == text.length() ? key.toString() : null;
  }

  private static @Nullable String meaning(String word, boolean numbered) {
    return switch (word) {
      case "dev" -> String.valueOf(DEVELOPMENT);
      case "a", "alpha" -> word("alpha");
      case "b", "beta" -> word("beta");
      case "m", "milestone" -> word("milestone");
      case "c", "cr", "rc", "pre", "preview" -> word("rc");
      case "snapshot" -> word("snapshot");
      case "build", "final", "release", "ga" -> numbered ? null : "";
      case "post", "sp", "sr", "rev", "r" -> String.valueOf(LATER);
      // As in Jetty's 9.4.51.v20230217.
      case "v" -> numbered ? String.valueOf(LATER) : null;
      default -> null;
    };
  }

  private static String word(String word) {
    return WORD + word + END;
  }

  /** A longer number is a larger one. */
  private static String number(String digits) {
    int start = 0;
    while (start < digits.length() && digits.charAt(start) == '0') {
      start++;
    }
    return NUMBER
        + String.valueOf((char) ('0' + digits.length() - start))
        + digits.substring(start);
  }
}
