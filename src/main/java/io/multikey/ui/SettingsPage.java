package io.multikey.ui;

import static java.util.Objects.requireNonNull;

import io.multikey.model.Head;
import io.multikey.model.Retention;
import io.multikey.model.Settings;
import io.multikey.model.TagList;
import io.multikey.model.ValueOrder;
import io.multikey.model.Words;
import io.multikey.syntax.FreeText;
import io.multikey.transfer.json.Json;
import io.multikey.transfer.json.SettingsJson;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A section's settings, in the API's words.
 *
 * @param keeps the choices of how long history is kept, the present one among them
 * @param orders ends with a blank row to fill
 * @param json all of them, by which a script tells what others have changed since
 */
public record SettingsPage(
    Head head,
    String letterCase,
    int maxTagLength,
    String tagSyntax,
    String guard,
    String values,
    boolean documents,
    List<Keep> keeps,
    String maxMegabytes,
    String precedence,
    List<Ordered> orders,
    String json) {
  private static final List<Integer> DAYS = List.of(0, 1, 7, 30, 90, 365);

  /** A duration in ISO 8601, and in words. */
  public record Keep(String duration, String label, boolean chosen) {}

  /** A dimension with its declared order. */
  public record Ordered(String name, String order) {}

  /** The settings must have the service's defaults in them. */
  static SettingsPage of(Head head, Settings settings) {
    Retention.Bounds history = settings.history().bounds();
    List<Keep> keeps = new ArrayList<>();
    for (int days : DAYS) {
      keeps.add(
          new Keep(
              days == 0 ? "PT0S" : "P" + days + "D",
              days == 0 ? "Not at all" : Wording.count(days, "day"),
              Duration.ofDays(days).toMillis() == history.millis()));
    }
    if (keeps.stream().noneMatch(Keep::chosen)) {
      String own = requireNonNull(settings.history().keep());
      keeps.add(new Keep(own, own, true));
    }
    List<Ordered> orders = new ArrayList<>();
    settings
        .dimensions()
        .orders()
        .forEach((name, order) -> orders.add(new Ordered(name, Words.of(order))));
    orders.add(new Ordered("", ""));
    return new SettingsPage(
        head,
        Words.of(settings.letterCase()),
        settings.maxTagLength(),
        Words.of(settings.tagSyntax()),
        Words.of(settings.guard()),
        Words.of(settings.values()),
        settings.documents(),
        keeps,
        BigDecimal.valueOf(history.bytes() / (double) (1 << 20))
            .setScale(2, RoundingMode.HALF_UP)
            .stripTrailingZeros()
            .toPlainString(),
        FreeText.print(TagList.named(settings.dimensions().precedence())),
        orders,
        Json.tree(SettingsJson.of(settings)).toString());
  }

  public List<String> kindsOfOrder() {
    return Stream.of(ValueOrder.values()).map(Words::of).toList();
  }
}
