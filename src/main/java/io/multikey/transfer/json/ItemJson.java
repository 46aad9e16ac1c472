package io.multikey.transfer.json;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.multikey.model.Bytes;
import io.multikey.model.Details;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Limits;
import io.multikey.model.TagList;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** All that is an item's own, and so the same on any engine. */
public record ItemJson(
    Key key,
    TagList tags,
    @JsonUnwrapped DetailsJson details,
    @Schema(example = "text/plain") String contentType,
    Instant createdAt,
    Instant updatedAt,
    @Schema(
            description = "With `include=value`, if it is UTF-8 text.",
            example = "Simmer the lentils for 25 minutes.")
        @Nullable String value,
    @Schema(description = "With `include=value`, if it is not.", format = "byte")
        @Nullable String valueBase64) {

  /** What describes an item, the same on the way in and out. */
  public record DetailsJson(
      @Schema(nullable = true, maxLength = Limits.NAME_LENGTH, example = "Lentil soup")
          @Nullable String name,
      @Schema(nullable = true, maxLength = Limits.DESCRIPTION_LENGTH, example = "Serves four.")
          @Nullable String description,
      @Schema(nullable = true, maxLength = Limits.TYPE_LENGTH, example = "recipe")
          @Nullable String type) {
    static DetailsJson of(Details details) {
      return new DetailsJson(details.name(), details.description(), details.type());
    }

    /** The details with those replaced that a request names; null clears one. */
    public Details over(Details before, Fields.Given given) {
      return new Details(
          given.has("name") ? name : before.name(),
          given.has("description") ? description : before.description(),
          given.has("type") ? type : before.type());
    }
  }

  public static ItemJson of(Item item, @Nullable Bytes value) {
    JsonBytes bytes = JsonBytes.of(value);
    return new ItemJson(
        item.key(),
        item.tags(),
        DetailsJson.of(item.details()),
        item.contentType().text(),
        item.createdAt(),
        item.updatedAt(),
        bytes.text(),
        bytes.base64());
  }
}
