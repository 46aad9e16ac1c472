package io.multikey.transfer.json;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.catalog.view.Content;
import io.multikey.model.Bytes;
import io.multikey.model.ContentType;
import io.multikey.model.Details;
import io.multikey.model.Limits;
import io.multikey.model.TagList;
import io.multikey.model.Value;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An item as a client or an export gives it. */
@Schema(
    description = "All of an item. What is left out is empty.",
    example =
        """
        {"tags": ["soup", "lentil", "winter"], "name": "Lentil soup", "type": "recipe", "value": "Simmer the lentils for 25 minutes."}\
        """)
public record ItemInput(
    @Schema(ref = "TagsInput") @Nullable TagList tags,
    @JsonUnwrapped ItemJson.DetailsJson details,
    @Schema(
            description = "ASCII. By default plain text, JSON or bytes, as the value is.",
            maxLength = Limits.TYPE_LENGTH)
        @Nullable String contentType,
    @Schema(
            description = "How the bytes are encoded, such as `gzip`.",
            maxLength = Limits.TYPE_LENGTH)
        @Nullable String contentEncoding,
    @Schema(description = "In hex. A value with another is refused.") @Nullable String sha256,
    @Schema(description = "When the item is to be deleted.") @Nullable Instant expiresAt,
    @Schema(description = "Text, or any other JSON, which is stored as JSON.")
        @Nullable JsonNode value,
    @Schema(description = "In place of `value`.", format = "byte") @Nullable String valueBase64,
    @JsonIgnore Fields.Given given) {
  public Content content() {
    return content(
        Value.of(requireNonNullElse(JsonBytes.read("value", value, valueBase64), Bytes.EMPTY)));
  }

  /** With a value that was read apart from the other fields. */
  public Content content(Value read) {
    return new Content(
            requireNonNullElse(tags, TagList.EMPTY),
            details.over(Details.NONE, given),
            (contentType == null ? JsonBytes.contentTypeOf(value) : new ContentType(contentType))
                .encoded(contentEncoding),
            read.checkedAgainst(sha256),
            null)
        .expiring(expiresAt);
  }
}
