package io.multikey.model;

import org.jspecify.annotations.Nullable;

/** What describes an item beside its tags. Empty text counts as absent. */
public record Details(@Nullable String name, @Nullable String description, @Nullable String type) {
  public static final Details NONE = new Details(null, null, null);

  public Details {
    name = checked("The name", name, Limits.NAME_LENGTH);
    description = checked("The description", description, Limits.DESCRIPTION_LENGTH);
    type = checked("The type", type, Limits.TYPE_LENGTH);
  }

  /** The name as the substring filter sees it. */
  public @Nullable String searchName() {
    return name == null ? null : Text.lower(name);
  }

  private static @Nullable String checked(String what, @Nullable String text, int limit) {
    if (text == null || text.isEmpty()) {
      return null;
    }
    Text.checkProse(what, text, limit);
    return text;
  }
}
