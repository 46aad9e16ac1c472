package io.multikey.http.v2;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.multikey.catalog.items.ItemWrites;
import io.multikey.catalog.items.Target;
import io.multikey.catalog.items.Written;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Precondition;
import io.multikey.catalog.view.Rules;
import io.multikey.model.Refusal;
import io.multikey.model.TagList;
import io.multikey.transfer.json.Fields;
import io.multikey.transfer.json.ItemJson;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Changes to an item's tags and details, the same for a route and for a batch. */
@Schema(
    description = "Either `tags`, or `addTags` and `removeTags`. A null clears a detail.",
    example =
        """
        {"addTags": ["vegan"], "removeTags": ["winter"]}\
        """)
@RegisterForReflection
public record ItemPatch(
    @Schema(ref = "TagsInput") @Nullable TagList tags,
    @Schema(ref = "TagsInput") @Nullable TagList addTags,
    @Schema(ref = "TagsInput") @Nullable TagList removeTags,
    @JsonUnwrapped ItemJson.DetailsJson details,
    @JsonIgnore Fields.Given given) {
  public ItemPatch {
    if (tags != null && (given.has("addTags") || given.has("removeTags"))) {
      throw Refusal.badRequest("Give 'tags', or 'addTags' and 'removeTags', not both");
    }
  }

  Function<Draft, Written> on(Target target, Precondition condition) {
    return draft ->
        ItemWrites.patch(
            draft,
            target,
            condition,
            before ->
                before
                    .with(tagsAfter(draft.rules(), before.tags()))
                    .with(details.over(before.details(), given)));
  }

  private TagList tagsAfter(Rules rules, TagList before) {
    return tags != null
        ? tags
        : ItemWrites.retagged(
            rules,
            before,
            requireNonNullElse(addTags, TagList.EMPTY),
            requireNonNullElse(removeTags, TagList.EMPTY));
  }
}
