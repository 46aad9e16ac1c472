package io.multikey.http.schema;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.multikey.catalog.search.ListedItem;
import io.multikey.model.Bytes;
import io.multikey.model.EntityTag;
import io.multikey.model.Item;
import io.multikey.model.SectionName;
import io.multikey.transfer.json.ItemJson;
import io.quarkus.runtime.annotations.RegisterForReflection;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An item as the API shows it. */
@Schema(name = "Item")
@RegisterForReflection
public record ItemReply(
    @JsonUnwrapped ItemJson own,
    @Schema(description = "Of the value, in bytes.", example = "34") int size,
    @Schema(ref = "Revision") long revision,
    @Schema(
            description =
                "The ETag of the bytes, which also serves as `If-Match` on any write to the item.")
        String etag,
    @Schema(example = "/v2/sections/recipes/items/recipe:42") String url) {
  public static ItemReply of(SectionName section, Item item, @Nullable Bytes value) {
    return new ItemReply(
        ItemJson.of(item, value),
        item.size(),
        item.version().revision(),
        EntityTag.of(item).toString(),
        Urls.item(section, item.key()));
  }

  public static ItemReply of(SectionName section, ListedItem listed) {
    return of(section, listed.item(), listed.value());
  }
}
