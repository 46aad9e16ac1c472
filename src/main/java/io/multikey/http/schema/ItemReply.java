package io.multikey.http.schema;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.multikey.catalog.history.Shown;
import io.multikey.catalog.search.ListedItem;
import io.multikey.model.At;
import io.multikey.model.EntityTag;
import io.multikey.model.Entry;
import io.multikey.model.Item;
import io.multikey.model.SectionName;
import io.multikey.transfer.json.ItemJson;
import io.multikey.transfer.json.LargeValue;
import io.quarkus.runtime.annotations.RegisterForReflection;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An item as the API shows it. */
@Schema(name = "Item")
@RegisterForReflection
public record ItemReply(
    @JsonUnwrapped ItemJson own,
    @Schema(description = "Of the value, in bytes.", example = "34") long size,
    @Schema(ref = "Revision") long revision,
    @Schema(
            description =
                "The ETag of the bytes, which also serves as `If-Match` on any write to the item.")
        String etag,
    @Schema(example = "/v2/sections/recipes/items/recipe:42") String url,
    @Schema(
            description =
                "With `include=value`, where to get a value of over 256 KiB. One above the limit"
                    + " for JSON has only this.")
        @Nullable String valueUrl,
    @Schema(
            description = "Marks an earlier state whose value, name and description were erased.",
            enumeration = "true")
        @Nullable Boolean erased) {
  public static ItemReply of(SectionName section, Item item, @Nullable Entry value) {
    return new ItemReply(
        ItemJson.of(section, item, value),
        item.size(),
        item.version().revision(),
        EntityTag.of(item).toString(),
        Urls.item(section, item.key()),
        value != null && LargeValue.isLarge(value) ? Urls.value(section, item.key()) : null,
        item.isErased() ? true : null);
  }

  /** Without a point of its own, a large value can be had only in this reply. */
  public static ItemReply of(SectionName section, Shown state) {
    return of(section, state.item(), state.entry()).at(state.at());
  }

  /** The item as it was read at this point, to which its {@code valueUrl} then leads too. */
  public ItemReply at(@Nullable At at) {
    return valueUrl == null
        ? this
        : new ItemReply(
            own, size, revision, etag, url, at == null ? null : Urls.at(at, valueUrl), erased);
  }

  public static ItemReply of(SectionName section, ListedItem listed) {
    return of(section, listed.item(), listed.entry());
  }
}
