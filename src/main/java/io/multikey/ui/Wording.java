package io.multikey.ui;

import io.multikey.model.Text;
import io.quarkus.qute.TemplateExtension;
import java.util.List;
import java.util.Locale;

/** Numbers as pages show them, whatever the machine's locale. */
@TemplateExtension(namespace = "say")
final class Wording {
  private static final List<String> UNITS = List.of("kB", "MB", "GB", "TB");

  private Wording() {}

  static String number(long number) {
    return String.format(Locale.US, "%,d", number);
  }

  static String count(long number, String noun) {
    return number(number) + " " + noun + (number == 1 ? "" : "s");
  }

  static String cut(String text, int most) {
    return Text.length(text) <= most
        ? text
        : text.substring(0, text.offsetByCodePoints(0, most)) + "…";
  }

  static String size(long bytes) {
    if (bytes < 1000) {
      return count(bytes, "byte");
    }
    double amount = bytes / 1000.0;
    int unit = 0;
    while (amount >= 999.95 && unit + 1 < UNITS.size()) {
      amount /= 1000;
      unit++;
    }
    return String.format(Locale.US, "%.1f %s", amount, UNITS.get(unit));
  }
}
