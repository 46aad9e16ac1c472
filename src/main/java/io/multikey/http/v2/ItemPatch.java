package io.multikey.http.v2;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.multikey.catalog.items.ItemWrites;
import io.multikey.catalog.items.Retagging;
import io.multikey.catalog.items.Target;
import io.multikey.catalog.items.Written;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Precondition;
import io.multikey.model.Refusal;
import io.multikey.model.TagList;
import io.multikey.transfer.json.Fields;
import io.multikey.transfer.json.ItemJson;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.Instant;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Changes to an item's tags and details, the same for a route and for a batch. */
@Schema(
    description =
        "Either `tags`, or any of `addTags`, `removeTags` and `clearDimensions`, which takes off"
            + " every tag of those dimensions before `addTags` applies. A null clears a detail or"
            + " `expiresAt`.",
    example =
        """
        {"addTags": ["vegan"], "removeTags": ["winter"]}\
        """)
@RegisterForReflection
public record ItemPatch(
    @Schema(ref = "TagsInput") @Nullable TagList tags,
    @JsonUnwrapped TagEdits edits,
    @JsonUnwrapped ItemJson.DetailsJson details,
    @Schema(nullable = true, description = "When the item is to be deleted.")
        @Nullable Instant expiresAt,
    @JsonIgnore Fields.Given given) {
  public ItemPatch {
    if (tags != null
        && (given.has("addTags") || given.has("removeTags") || given.has("clearDimensions"))) {
      throw Refusal.badRequest(
          "Give 'tags', or 'addTags', 'removeTags' and 'clearDimensions', not both");
    }
  }

  Function<Draft, Written> on(Target target, Precondition condition) {
    Retagging retagging = edits.retagging();
    return draft ->
        ItemWrites.patch(
            draft,
            target,
            condition,
            before ->
                before
                    .with(tags != null ? tags : retagging.applyTo(draft.rules(), before.tags()))
                    .with(details.over(before.details(), given))
                    .expiring(given.has("expiresAt") ? expiresAt : before.expiresAt()));
  }
}
