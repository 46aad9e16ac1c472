package io.multikey.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** The figures of one run, and the ratios between them. */
final class Report {
  private final Map<String, Figure> figures = new LinkedHashMap<>();
  private final StringBuilder ratios =
      new StringBuilder("| Ratio | Measured | Target | |\n|---|--:|--:|---|\n");

  void add(int items, String name, Figure figure) {
    assertThat(figure.value()).as(name).isFinite();
    figures.put(name(items, name), figure);
    System.out.println(row(name(items, name), figure));
  }

  /** Not a number if that part was not run. */
  double get(int items, String name) {
    Figure figure = figures.get(name(items, name));
    return figure == null ? Double.NaN : figure.value();
  }

  double p99(int items, String name) {
    Figure figure = figures.get(name(items, name));
    return figure == null ? Double.NaN : figure.p99Millis();
  }

  void atLeast(String name, double measured, double target) {
    ratio(name, measured, "at least " + number(target), measured >= target ? "met" : "missed");
  }

  void atMost(String name, double measured, double target) {
    ratio(name, measured, "at most " + number(target), measured <= target ? "met" : "missed");
  }

  void ratio(String name, double measured, String target, String verdict) {
    if (!Double.isNaN(measured)) {
      ratios
          .append("| ")
          .append(String.join(" | ", name, number(measured), target, verdict))
          .append(" |\n");
    }
  }

  String markdown() {
    StringBuilder text =
        new StringBuilder(ratios)
            .append("\n| Items | Figure | Value | p99 ms |\n|--:|---|--:|--:|\n");
    figures.forEach((name, figure) -> text.append(row(name, figure)).append('\n'));
    return text.toString();
  }

  private static String name(int items, String name) {
    return (items == 0 ? "" : String.format(Locale.ROOT, "%,d", items)) + " | " + name;
  }

  private static String row(String name, Figure figure) {
    return "| "
        + name
        + " | "
        + number(figure.value())
        + " "
        + figure.unit()
        + " | "
        + (Double.isNaN(figure.p99Millis()) ? "" : number(figure.p99Millis()))
        + " |";
  }

  private static String number(double value) {
    return String.format(
        Locale.ROOT, value >= 100 ? "%,.0f" : value >= 10 ? "%.1f" : "%.2f", value);
  }
}
