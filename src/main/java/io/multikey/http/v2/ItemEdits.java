package io.multikey.http.v2;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.multikey.catalog.items.ItemWrites;
import io.multikey.catalog.items.Target;
import io.multikey.catalog.items.Written;
import io.multikey.catalog.view.Content;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Precondition;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.model.TagList;
import io.multikey.transfer.json.Fields;
import io.multikey.transfer.json.ItemJson;
import java.util.List;
import java.util.function.Function;

/** Reads what a JSON body wants done to an item, the same for a route and for a batch. */
final class ItemEdits {
  static final List<String> PATCH_FIELDS =
      List.of("tags", "addTags", "removeTags", "name", "description", "type");

  private ItemEdits() {}

  /** Replaces all of an item. One that is named by its address keeps those tags. */
  static Function<Draft, Written> put(
      Fields fields, Target target, Precondition condition, int maxValueBytes) {
    Content content = ItemJson.read(fields);
    if (requireNonNull(content.value()).size() > maxValueBytes) {
      throw Limits.valueTooLarge(maxValueBytes);
    }
    if (target instanceof Target.ByKey) {
      return draft -> ItemWrites.put(draft, target, condition, before -> content);
    }
    if (fields.names("tags")) {
      throw Refusal.badRequest(
          "A put by address takes its tags from the address; leave out 'tags'");
    }
    return draft ->
        ItemWrites.put(
            draft,
            target,
            condition,
            before -> content.with(before.tags()).with(ItemJson.details(fields, before.details())));
  }

  static Function<Draft, Written> patch(Fields fields, Target target, Precondition condition) {
    TagList replacement = fields.tags("tags");
    TagList add = requireNonNullElse(fields.tags("addTags"), TagList.EMPTY);
    TagList remove = requireNonNullElse(fields.tags("removeTags"), TagList.EMPTY);
    if (replacement != null && (fields.names("addTags") || fields.names("removeTags"))) {
      throw Refusal.badRequest("Give 'tags', or 'addTags' and 'removeTags', not both");
    }
    return draft ->
        ItemWrites.patch(
            draft,
            target,
            condition,
            before ->
                before
                    .with(
                        replacement != null
                            ? replacement
                            : ItemWrites.retagged(draft.rules(), before.tags(), add, remove))
                    .with(ItemJson.details(fields, before.details())));
  }
}
