package io.multikey.transfer.json;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.multikey.model.Details;
import io.multikey.model.Entry;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Limits;
import io.multikey.model.SectionName;
import io.multikey.model.TagList;
import java.time.Instant;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * All that is an item's own, and so the same on any engine.
 *
 * @param large a {@link LargeValue}, whose type the API's description would otherwise list
 */
public record ItemJson(
    Key key,
    TagList tags,
    @JsonUnwrapped DetailsJson details,
    @Schema(example = "text/plain") String contentType,
    @Schema(description = "The `Content-Encoding` that the bytes came with.", example = "gzip")
        @Nullable String contentEncoding,
    @Schema(
            description =
                "Of the value, in hex. An item of the first release lacks it for a while after the"
                    + " upgrade.",
            pattern = "^[0-9a-f]{64}$")
        @Nullable String sha256,
    Instant createdAt,
    Instant updatedAt,
    @Schema(description = "When the item is deleted.") @Nullable Instant expiresAt,
    @Schema(
            description = "With `include=value`, if it is UTF-8 text.",
            example = "Simmer the lentils for 25 minutes.")
        @Nullable String value,
    @Schema(description = "With `include=value`, if it is not.", format = "byte")
        @Nullable String valueBase64,
    @JsonUnwrapped @Schema(hidden = true) @Nullable Object large) {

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

  /** The entry is that of the same state of the item, if the value is to be shown. */
  public static ItemJson of(SectionName section, Item item, @Nullable Entry entry) {
    LargeValue large =
        entry != null && LargeValue.isLarge(entry) ? new LargeValue(section, entry) : null;
    JsonBytes bytes = JsonBytes.of(entry == null || large != null ? null : entry.value());
    return new ItemJson(
        item.key(),
        item.tags(),
        DetailsJson.of(item.details()),
        item.contentType().text(),
        item.contentType().encoding(),
        Objects.toString(item.value().sha256(), null),
        item.createdAt(),
        item.updatedAt(),
        item.expiresAt(),
        bytes.text(),
        bytes.base64(),
        large);
  }
}
