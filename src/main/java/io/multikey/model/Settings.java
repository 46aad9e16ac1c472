package io.multikey.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rules that a section's owner has chosen for it.
 *
 * @param documents whether every value must be one that can be merged
 */
public record Settings(
    Case letterCase,
    int maxTagLength,
    TagSyntax tagSyntax,
    Guard guard,
    Values values,
    Retention history,
    Dimensions dimensions,
    boolean documents) {
  public static final Settings DEFAULT =
      new Settings(
          Case.SENSITIVE,
          Limits.TAG_LENGTH,
          TagSyntax.UNICODE,
          Guard.NONE,
          Values.MUTABLE,
          Retention.UNSET,
          Dimensions.NONE,
          false);

  private static final int STRICT_LENGTH = 64;

  /** Whether tags keep their case. */
  public enum Case {
    SENSITIVE,
    LOWER
  }

  /** Which characters a stored tag may have. */
  public enum TagSyntax {
    UNICODE,
    STRICT
  }

  /** Which items may not stand side by side. */
  public enum Guard {
    NONE,
    /** No two items have the same tags. */
    DISTINCT,
    /** No item's tags lie inside another's. */
    REACHABLE
  }

  /** Whether an item may be given other bytes. */
  public enum Values {
    MUTABLE,
    WRITE_ONCE
  }

  public Settings {
    if (maxTagLength < 1 || maxTagLength > Limits.TAG_LENGTH) {
      throw Refusal.badRequest("maxTagLength must be from 1 to " + Limits.TAG_LENGTH);
    }
    dimensions = letterCase == Case.LOWER ? dimensions.map(Text::lower) : dimensions;
  }

  public Settings with(Retention other) {
    return new Settings(
        letterCase, maxTagLength, tagSyntax, guard, values, other, dimensions, documents);
  }

  public Settings with(Dimensions other) {
    return new Settings(
        letterCase, maxTagLength, tagSyntax, guard, values, history, other, documents);
  }

  /** The order that a dimension has by declaration or by its name, as that was typed. */
  public @Nullable ValueOrder orderOf(String dimension) {
    ValueOrder declared = dimensions.orders().get(fold(dimension));
    return declared != null ? declared : ValueOrder.impliedBy(dimension);
  }

  /** The text in the case that this section keeps. */
  public String fold(String text) {
    return letterCase == Case.LOWER ? Text.lower(text) : text;
  }

  /** The prefixes, in this section's case, of which a tag that begins with this text has one. */
  public List<Query.Prefix> foldPrefix(String prefix) {
    String checked = new Query.Prefix(prefix).prefix();
    return (letterCase == Case.LOWER ? Text.lowerStarts(checked) : List.of(checked))
        .stream().map(Query.Prefix::new).toList();
  }

  public Tag fold(Tag tag) {
    return letterCase == Case.LOWER ? new Tag(fold(tag.name())) : tag;
  }

  public TagList fold(TagList tags) {
    return letterCase == Case.LOWER ? tags.map(this::fold) : tags;
  }

  /** Why an item of this section may not carry these tags, or null if it may. */
  public @Nullable String objection(TagList tags) {
    for (Tag tag : tags) {
      String name = tag.name();
      if (name.length() > maxTagLength && Text.length(name) > maxTagLength) {
        return "the tag " + Text.quote(name) + " is longer than maxTagLength, " + maxTagLength;
      }
      if (tagSyntax == TagSyntax.STRICT && !SectionName.isWord(name, STRICT_LENGTH)) {
        return "the tag " + Text.quote(name) + " does not match [A-Za-z][A-Za-z0-9._-]{0,63}";
      }
      if (!fold(name).equals(name)) {
        return "the tag " + Text.quote(name) + " is not in lower case";
      }
      String misfit = dimensions.objection(tag);
      if (misfit != null) {
        return misfit;
      }
    }
    return null;
  }
}
