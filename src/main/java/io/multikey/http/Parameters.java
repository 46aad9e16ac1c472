package io.multikey.http;

import static java.util.Objects.requireNonNullElse;

import io.multikey.catalog.view.Paging;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.model.Text;
import io.multikey.model.Words;
import io.multikey.syntax.PercentEncoding;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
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

  /** The text, or null if it is absent or blank, as an untouched field of a form is. */
  public @Nullable String filled(String name) {
    String text = text(name);
    return text == null || Text.trim(text).isEmpty() ? null : text;
  }

  /** A yes or no. An empty one is refused, since an unset variable must not decide a dry run. */
  public boolean flag(String name) {
    String word = requireNonNullElse(text(name), "no").strip().toLowerCase(Locale.ROOT);
    if (!YES.contains(word) && !NO.contains(word)) {
      throw Refusal.badRequest(
          "'"
              + name
              + "' must be true or false (or 1, yes, on, 0, no, off), not "
              + Text.quote(word));
    }
    return YES.contains(word);
  }

  public int number(String name, int ifAbsent) {
    String text = text(name);
    if (text != null && !text.matches("[0-9]{1,9}")) {
      throw Refusal.badRequest(
          "'" + name + "' must be a whole number, 0 or more, not " + Text.quote(text));
    }
    return text == null ? ifAbsent : Integer.parseInt(text);
  }

  public <E extends Enum<E>> E word(String name, E[] constants, E ifAbsent) {
    String word = text(name);
    return word == null ? ifAbsent : Words.parse(name, word, constants);
  }

  public Paging paging() {
    return new Paging(number("limit", Limits.DEFAULT_PAGE), filled("cursor"));
  }
}
