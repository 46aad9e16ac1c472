package io.multikey.http;

import static java.util.Objects.requireNonNullElse;

import io.multikey.model.Refusal;
import io.multikey.model.Text;
import io.multikey.syntax.PercentEncoding;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The query string, read strictly: only '&amp;' separates, and broken escapes are refused. */
public final class Parameters {
  private static final Parameters NONE = new Parameters(Map.of());
  private static final Set<String> YES = Set.of("true", "1", "yes", "on");
  private static final Set<String> NO = Set.of("false", "0", "no", "off");

  private final Map<String, List<String>> values;

  private Parameters(Map<String, List<String>> values) {
    this.values = values;
  }

  public static Parameters parse(@Nullable String query) {
    if (query == null || query.isEmpty()) {
      return NONE;
    }
    Map<String, List<String>> values = new LinkedHashMap<>();
    for (String pair : query.replace('+', ' ').split("&", -1)) {
      if (!pair.isEmpty()) {
        String[] sides = pair.split("=", 2);
        values
            .computeIfAbsent(PercentEncoding.decode(sides[0]), unused -> new ArrayList<>())
            .add(sides.length == 1 ? "" : PercentEncoding.decode(sides[1]));
      }
    }
    return new Parameters(values);
  }

  /** Hands over each parameter with each of its values. */
  void forEach(BiConsumer<String, String> action) {
    values.forEach((name, all) -> all.forEach(value -> action.accept(name, value)));
  }

  /** Refuses any other parameter. */
  public void allowOnly(List<String> known) {
    for (String name : values.keySet()) {
      if (!known.contains(name)) {
        throw Refusal.badRequest(
            "This route has no parameter "
                + Text.quote(name)
                + "; it takes "
                + (known.isEmpty() ? "none" : String.join(", ", known)));
      }
    }
  }

  /** Refuses what looks like this parameter but is not, where other parameters are ignored. */
  public void refuseMisspelt(String name) {
    for (String given : values.keySet()) {
      if (!given.equals(name) && given.replaceAll("[-_]", "").equalsIgnoreCase(name)) {
        throw Refusal.badRequest("The parameter is spelt " + name + ", not " + Text.quote(given));
      }
    }
  }

  public List<String> all(String name) {
    return values.getOrDefault(name, List.of());
  }

  public @Nullable String text(String name) {
    List<String> all = all(name);
    if (all.size() > 1) {
      throw Refusal.badRequest("The parameter '" + name + "' is given " + all.size() + " times");
    }
    return all.isEmpty() ? null : all.get(0);
  }

  public boolean flag(String name) {
    return flag(name, requireNonNullElse(text(name), "no"));
  }

  /** A yes or no. An empty one is refused, since an unset variable must not decide a dry run. */
  static boolean flag(String name, String text) {
    String word = text.strip().toLowerCase(Locale.ROOT);
    if (!YES.contains(word) && !NO.contains(word)) {
      throw Refusal.badRequest(
          "'"
              + name
              + "' must be true or false (or 1, yes, on, 0, no, off), not "
              + Text.quote(word));
    }
    return YES.contains(word);
  }

  public static int number(String name, String text) {
    if (!text.matches("[0-9]{1,9}")) {
      throw Refusal.badRequest(
          "'" + name + "' must be a whole number, 0 or more, not " + Text.quote(text));
    }
    return Integer.parseInt(text);
  }
}
