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

  /** Details with nothing but these two. */
  public static Details titled(@Nullable String name, @Nullable String description) {
    return new Details(name, description, null);
  }

  /** These details, and the earlier ones where these have none. */
  public Details orElse(Details earlier) {
    return earlier.equals(NONE)
        ? this
        : new Details(
            either(name, earlier.name),
            either(description, earlier.description),
            either(type, earlier.type));
  }

  /** The name as the substring filter sees it. */
  public @Nullable String searchName() {
    return name == null ? null : Text.searchable(name);
  }

  /** How many characters there are in all, for estimates of memory. */
  public int length() {
    return (name == null ? 0 : name.length())
        + (description == null ? 0 : description.length())
        + (type == null ? 0 : type.length());
  }

  /** The size of the name and the description in UTF-8, which an index keeps to bound its pages. */
  public int textBytes() {
    return Text.utf8Length(name) + Text.utf8Length(description);
  }

  private static @Nullable String checked(String what, @Nullable String text, int limit) {
    if (text == null || text.isEmpty()) {
      return null;
    }
    Text.checkProse(what, text, limit);
    return text;
  }

  private static @Nullable String either(@Nullable String first, @Nullable String second) {
    return first != null ? first : second;
  }
}
