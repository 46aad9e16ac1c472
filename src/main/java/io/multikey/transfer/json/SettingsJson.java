package io.multikey.transfer.json;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.multikey.model.Dimensions;
import io.multikey.model.Retention;
import io.multikey.model.Settings;
import io.multikey.model.ValueOrder;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A section's settings. On the way in, one that is left out stays as it is. */
@Schema(name = "Settings")
public record SettingsJson(
    @JsonProperty("case") Settings.@Nullable Case letterCase,
    @Schema(minimum = "1", maximum = "256", example = "256") @Nullable Long maxTagLength,
    @Schema(description = "`strict` is `[A-Za-z][A-Za-z0-9._-]{0,63}`.")
        Settings.@Nullable TagSyntax tagSyntax,
    @Schema(
            description =
                "With `distinct`, no two items have the same tags. With `reachable`, no item's tags"
                    + " lie inside another's.")
        Settings.@Nullable Guard guard,
    @Schema(description = "With `write-once`, an item that exists takes no other bytes.")
        Settings.@Nullable Values values,
    @Nullable HistoryJson history,
    @Schema(
            description = "The order of each dimension that is named. It is replaced whole.",
            example = "{\"release\": {\"order\": \"version\"}}")
        @Nullable Map<String, DimensionJson> dimensions,
    @Schema(
            description = "Dimensions from the weakest to the strongest, for ordering layers.",
            example = "[\"env\", \"host\"]")
        @Nullable List<String> precedence,
    @Schema(description = "Whether every value must be a document that `/merged` can read.")
        @Nullable Boolean documents) {

  /** What is said of one dimension. */
  @Schema(name = "DimensionSetting")
  public record DimensionJson(ValueOrder order) {}

  /** How much history is kept. */
  @Schema(
      name = "HistorySetting",
      description =
          "The oldest revisions go first. A part that was never set follows the service's default.")
  public record HistoryJson(
      @Schema(description = "An ISO 8601 duration; `PT0S` keeps none.", example = "P7D")
          @Nullable String keep,
      @Schema(minimum = "0", example = "1073741824") @Nullable Long maxBytes) {}

  public static SettingsJson of(Settings settings) {
    Map<String, DimensionJson> orders = new TreeMap<>();
    settings
        .dimensions()
        .orders()
        .forEach((name, order) -> orders.put(name, new DimensionJson(order)));
    return new SettingsJson(
        settings.letterCase(),
        (long) settings.maxTagLength(),
        settings.tagSyntax(),
        settings.guard(),
        settings.values(),
        settings.history().equals(Retention.UNSET)
            ? null
            : new HistoryJson(settings.history().keep(), settings.history().maxBytes()),
        orders,
        settings.dimensions().precedence(),
        settings.documents());
  }

  public Settings over(Settings before) {
    Map<String, ValueOrder> orders =
        dimensions == null
            ? before.dimensions().orders()
            : dimensions.entrySet().stream()
                .collect(Collectors.toMap(Map.Entry::getKey, each -> each.getValue().order()));
    return new Settings(
        requireNonNullElse(letterCase, before.letterCase()),
        maxTagLength == null
            ? before.maxTagLength()
            : (int) Math.min(maxTagLength, Integer.MAX_VALUE),
        requireNonNullElse(tagSyntax, before.tagSyntax()),
        requireNonNullElse(guard, before.guard()),
        requireNonNullElse(values, before.values()),
        history == null
            ? before.history()
            : new Retention(history.keep(), history.maxBytes()).orElse(before.history()),
        new Dimensions(orders, requireNonNullElse(precedence, before.dimensions().precedence())),
        requireNonNullElse(documents, before.documents()));
  }
}
