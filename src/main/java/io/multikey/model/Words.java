package io.multikey.model;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** How the constants of an enum are spelt in the API: in lower case, with hyphens. */
public final class Words {
  private Words() {}

  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The constant with this spelling; any other word is refused with a list of the right ones. */
  public static <E extends Enum<?>> E parse(String what, String word, E[] constants) {
    for (E constant : constants) {
      if (of(constant).equals(word)) {
        return constant;
      }
    }
    List<String> words = Arrays.stream(constants).map(Words::of).toList();
    throw Refusal.badRequest(
        what + " must be one of " + String.join(", ", words) + ", not " + Text.quote(word));
  }
}
