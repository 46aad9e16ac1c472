package io.multikey.http.schema;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.catalog.guards.Forecast;
import io.multikey.catalog.guards.Shadowing;
import io.multikey.model.SectionName;
import io.multikey.model.Tag;
import io.multikey.transfer.json.Json;
import io.multikey.transfer.json.PinJson;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The reply to a write with {@code dryRun=true}. */
@Schema(
    description =
        "What a write would do. `shadows` lists items that it would hide, and `shadowed` written"
            + " items that would be hidden.")
@RegisterForReflection
public record DryRun(
    @JsonUnwrapped ForecastReply forecast,
    @Schema(description = "The status that the write would have.", example = "201") int status,
    @Schema(description = "The counts that a rollback, an erasure, or a write by query would give.")
        @Nullable JsonNode result) {

  /** A write's reply that its dry run shows too. */
  public interface Counts {}

  /** The fields that the dry run of an import has too. */
  public record ForecastReply(
      @Schema(enumeration = "true") boolean dryRun,
      boolean allowed,
      int changeCount,
      List<ChangeReply> changes,
      List<Shadowed> shadows,
      List<Shadowed> shadowed,
      List<PinJson> brokenPins,
      @Schema(description = "What a tag would newly imply through the write's rules.")
          List<Implication> implications,
      @Nullable Problem refusal) {
    public static ForecastReply of(SectionName section, Forecast forecast) {
      return new ForecastReply(
          true,
          forecast.refusal() == null,
          forecast.changeCount(),
          forecast.changes().stream().map(change -> ChangeReply.of(section, change, null)).toList(),
          forecast.shadows().stream().map(Shadowed::of).toList(),
          forecast.shadowed().stream().map(Shadowed::of).toList(),
          forecast.brokenPins().stream().map(PinJson::of).toList(),
          forecast.implications().stream()
              .map(each -> new Implication(each.tag(), each.implies()))
              .toList(),
          forecast.refusal() == null ? null : Problem.of(forecast.refusal(), null));
    }
  }

  /** That whatever carries one tag would carry another. */
  public record Implication(Tag tag, Tag implies) {}

  /** An item that another would hide. */
  @Schema(description = "An item whose tags would lie inside those of the item `by`.")
  public record Shadowed(@JsonUnwrapped ItemRef item, ItemRef by) {
    static Shadowed of(Shadowing shadowing) {
      return new Shadowed(ItemRef.of(shadowing.shadowed()), ItemRef.of(shadowing.by()));
    }
  }

  /** The status is that of the write if no guard or pin refuses it. */
  public static DryRun of(
      SectionName section, Forecast forecast, int status, @Nullable Object reply) {
    return new DryRun(
        ForecastReply.of(section, forecast),
        forecast.refusal() == null ? status : forecast.refusal().code().status(),
        reply instanceof Counts && reply instanceof Record counts
            ? Json.tree(counts).without("revision")
            : null);
  }
}
