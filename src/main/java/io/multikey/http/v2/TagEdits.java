package io.multikey.http.v2;

import static java.util.Objects.requireNonNullElse;

import io.multikey.catalog.items.Retagging;
import io.multikey.model.TagList;
import io.quarkus.runtime.annotations.RegisterForReflection;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Changes to the tags that an item has. */
@Schema(
    example =
        """
        {"clearDimensions": ["stage"], "addTags": ["stage=stable"]}\
        """)
@RegisterForReflection
public record TagEdits(
    @Schema(ref = "TagsInput") @Nullable TagList addTags,
    @Schema(ref = "TagsInput") @Nullable TagList removeTags,
    @Schema(ref = "TagsInput") @Nullable TagList clearDimensions) {
  boolean isEmpty() {
    return addTags == null && removeTags == null && clearDimensions == null;
  }

  Retagging retagging() {
    return new Retagging(
        requireNonNullElse(addTags, TagList.EMPTY),
        requireNonNullElse(removeTags, TagList.EMPTY),
        requireNonNullElse(clearDimensions, TagList.EMPTY));
  }
}
